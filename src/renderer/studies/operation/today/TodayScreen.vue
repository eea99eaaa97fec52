<script setup lang="ts">
import { computed, type Component } from 'vue';
import EmptyState from '../../../ui/controls/EmptyState.vue';
import ScreenFrame from '../../../ui/controls/ScreenFrame.vue';
import TabBar from '../../../ui/controls/TabBar.vue';
import { useNavigation } from '../../../ui/stores/navigation.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useToday } from '../store.ts';
import LogStep from './LogStep.vue';
import { STEPS, useLoop, type StepId } from './loop.ts';
import OrderStep from './OrderStep.vue';
import OutlookStep from './OutlookStep.vue';
import PlanStep from './PlanStep.vue';
import PracticeTab from './PracticeTab.vue';
import ReadingsStep from './ReadingsStep.vue';

const VIEWS: Record<StepId, Component> = {
  readings: ReadingsStep,
  outlook: OutlookStep,
  plan: PlanStep,
  order: OrderStep,
  log: LogStep,
  practice: PracticeTab,
};
const TABS = [
  ...STEPS.map(({ id, title, page }, index) => ({ id, page, label: `${index + 1}. ${title}` })),
  { id: 'practice' as const, label: 'Practice', page: 'practice.md' },
];

const [project, navigation, today, loop] = [useProject(), useNavigation(), useToday(), useLoop()];
const hasReservoir = computed(() => project.model.elements.some(({ kind }) => kind === 'reservoir'));
</script>

<template>
  <ScreenFrame title="Today" help="From this morning’s readings to a release order.">
    <template #tools><TabBar v-model="loop.step" label="Part of the screen" :tabs="TABS" /></template>
    <p v-if="today.isReading" class="muted" role="status">Reading the record…</p>
    <EmptyState
      v-else-if="!hasReservoir"
      title="No reservoir yet"
      text="A morning needs a reservoir, and a forecast or an earlier year of its inflow."
    >
      <button class="primary" @click="navigation.go('network')">Draw the network</button>
    </EmptyState>
    <component :is="VIEWS[loop.step]" v-else />
  </ScreenFrame>
</template>
