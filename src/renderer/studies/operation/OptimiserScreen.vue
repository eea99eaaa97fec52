<script setup lang="ts">
import { computed } from 'vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import CatchmentsView from './CatchmentsView.vue';
import MethodForm from './MethodForm.vue';
import ReleasesView from './ReleasesView.vue';
import ScheduleForm from './ScheduleForm.vue';
import ScheduleView from './ScheduleView.vue';
import SettingsView from './SettingsView.vue';
import { useDispatch, useToday, type Tab } from './store.ts';
import TestBedForm from './TestBedForm.vue';
import TestBedView from './TestBedView.vue';
import WaterValuesView from './WaterValuesView.vue';

const project = useProject();
const navigation = useNavigation();
const [dispatch, today] = [useDispatch(), useToday()];
const TABS: { id: Tab; label: string; page?: string }[] = [
  { id: 'today', label: 'Releases' },
  { id: 'schedule', label: 'Schedule', page: 'schedule.md' },
  { id: 'values', label: 'Water values', page: 'water-values.md' },
  { id: 'test', label: 'Test bed' },
  { id: 'catchments', label: 'Catchments' },
  { id: 'settings', label: 'Market and limits' },
];
const hasReservoir = computed(() => project.model.elements.some(({ kind }) => kind === 'reservoir'));
const hasSide = computed(
  () => hasReservoir.value && !today.isReading && ['today', 'schedule', 'test'].includes(dispatch.tab),
);
</script>

<template>
  <ScreenFrame title="Optimiser" help="What is the best use of the water?" side-width="290px">
    <template #tools><TabBar v-model="dispatch.tab" label="Part of the screen" :tabs="TABS" /></template>
    <template v-if="hasSide" #side>
      <MethodForm v-if="dispatch.tab === 'today'" />
      <ScheduleForm v-else-if="dispatch.tab === 'schedule'" />
      <TestBedForm v-else />
    </template>
    <p v-if="today.isReading" class="muted" role="status">Reading the record…</p>
    <CatchmentsView v-else-if="dispatch.tab === 'catchments'" />
    <SettingsView v-else-if="dispatch.tab === 'settings'" />
    <EmptyState
      v-else-if="!hasReservoir"
      title="No reservoir yet"
      text="Dispatch needs a reservoir, and some years of its inflow."
    >
      <button class="primary" @click="navigation.go('network')">Draw the network</button>
    </EmptyState>
    <ReleasesView v-else-if="dispatch.tab === 'today'" />
    <ScheduleView v-else-if="dispatch.tab === 'schedule'" />
    <WaterValuesView v-else-if="dispatch.tab === 'values'" />
    <TestBedView v-else />
  </ScreenFrame>
</template>
