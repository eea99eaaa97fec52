<script setup lang="ts">
import { computed } from 'vue';
import { describeSampling, levelChart, levelTable, overtoppingTable } from '../../../core/studies/floods/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useLevelFrequency } from './frequency-store.ts';
import ProbabilityChart from './ProbabilityChart.vue';

const store = useLevelFrequency();
const result = computed(() => store.saved?.result);

describeExports(() => ({
  of: {
    Study: 'How often the lake gets how high',
    Reservoir: result.value?.reservoir,
    Scenario: result.value?.scenario,
  },
}));
</script>

<template>
  <div v-if="result" class="stack">
    <MadeFrom :provenance="store.saved?.provenance">Route the floods again.</MadeFrom>
    <WarningList :warnings="result.warnings" />
    <PanelCard :title="`How often ${result.reservoir} gets how high`" :help="describeSampling(result)">
      <ProbabilityChart :chart="levelChart(result)" />
      <DataTable v-bind="overtoppingTable(result)" />
      <DataTable v-bind="levelTable(result)" />
    </PanelCard>
  </div>
  <EmptyState
    v-else
    title="How often does the lake get how high?"
    text="Route thousands of floods of every size, season and shape, from the levels at which each policy keeps the lake. It gives the level of each return period up to 10 000 years, and the chance of overtopping. It needs a record of ten years or more."
  />
</template>
