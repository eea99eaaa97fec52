<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  describeMeasure,
  frequencyChart,
  maximaTable,
  parameterTable,
  quantileTable,
} from '../../../core/studies/floods/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useFrequency } from './frequency-store.ts';
import ProbabilityChart from './ProbabilityChart.vue';

const store = useFrequency();
const result = computed(() => store.saved?.result);
const wanted = ref(0);
const duration = computed(() => result.value?.durations.at(wanted.value) ?? result.value?.durations[0]);
const tabs = computed(
  () => result.value?.durations.map(({ days }, id) => ({ id, label: describeMeasure(days) })) ?? [],
);

describeExports(() => ({ of: { Study: 'Flood frequency', Series: result.value?.series } }));
</script>

<template>
  <div v-if="result && duration" class="stack">
    <MadeFrom :provenance="store.saved?.provenance">Fit it again.</MadeFrom>
    <WarningList :warnings="result.warnings" />
    <TabBar v-if="tabs.length > 1" v-model="wanted" label="Duration" :tabs="tabs" />
    <PanelCard
      :title="`Floods of ${result.series}`"
      help="Each dot is a year. The thin lines are the 5 % and 95 % confidence limits."
    >
      <ProbabilityChart :chart="frequencyChart(duration)" />
      <DataTable v-bind="quantileTable(result, duration)" />
    </PanelCard>
    <PanelCard title="The fit">
      <DataTable v-bind="parameterTable(result)" />
      <DataTable v-bind="maximaTable(duration)" />
    </PanelCard>
  </div>
  <EmptyState
    v-else
    title="How great is the 100-year flood?"
    :text="
      store.request
        ? 'Fit the record to see its annual peaks and volumes on probability paper, by log-Pearson III and the GEV, with confidence limits.'
        : 'Import ten years or more of flows, or of annual peaks, on the Data screen.'
    "
  />
</template>
