<script setup lang="ts">
import { computed, ref, type Component } from 'vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { useProject } from '../../ui/stores/project.ts';
import ComparisonForm from './ComparisonForm.vue';
import ComparisonPanel from './ComparisonPanel.vue';
import SavedFit from './SavedFit.vue';

interface Tab {
  readonly id: string;
  readonly label: string;
  readonly main: Component;
  readonly side?: Component;
  readonly page?: string;
}

const TABS: readonly Tab[] = [
  { id: 'fit', label: 'Fitted rules', main: SavedFit },
  {
    id: 'compare',
    label: 'Compare with what happened',
    page: 'comparing.md',
    main: ComparisonPanel,
    side: ComparisonForm,
  },
];
/** A project with a record of operation can be compared with it at once. */
const chosen = ref<string | undefined>(useProject().model.observations.length > 0 ? 'compare' : 'fit');
const tab = computed(() => TABS.find(({ id }) => id === chosen.value));
</script>

<template>
  <ScreenFrame title="Record" help="Does the model do what was really done?">
    <template #tools><TabBar v-model="chosen" label="Part of the study" :tabs="TABS" /></template>
    <template v-if="tab?.side" #side><component :is="tab.side" /></template>
    <component :is="tab.main" v-if="tab" />
  </ScreenFrame>
</template>
