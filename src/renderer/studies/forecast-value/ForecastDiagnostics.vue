<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  describeCandidate,
  diagnosticsTable,
  namedDiagnostics,
  type Assessment,
  type Ceiling,
} from '../../../core/studies/forecast-value/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import { histogramOption, pointsOption } from './chart-options.ts';

const props = defineProps<{ ceiling: Ceiling; assessment: Assessment }>();
const project = useProject();
const index = ref(0);

const drawn = computed(() => props.assessment.diagnostics[index.value] ?? props.assessment.diagnostics[0]);
const charts = computed(() => {
  const sets = namedDiagnostics(props.assessment.forecast, drawn.value);
  const flows = (values: Float64Array): Float64Array => values.map((value) => project.shown(value, 'flow'));
  const observed = project.withUnit('Observed', 'flow');
  const against = (yOf: (set: (typeof sets)[number]) => Float64Array): Parameters<typeof pointsOption>[0] =>
    sets.map((set) => ({ name: set.name, x: flows(set.observed), y: yOf(set) }));
  return [
    {
      name: 'Forecast against observed',
      option: pointsOption(
        against((set) => flows(set.forecast)),
        observed,
        project.withUnit('Forecast', 'flow'),
      ),
    },
    {
      name: 'Error against observed',
      option: pointsOption(
        against((set) => set.logErrors),
        observed,
        'Log error',
      ),
    },
    {
      name: 'Distribution of the errors',
      option: histogramOption(
        sets.map(({ name, logErrors }) => ({ name, values: logErrors })),
        'Log error',
      ),
    },
  ];
});

const subject = computed(() => ({ of: { Forecast: describeCandidate(drawn.value.input, props.ceiling.step) } }));
</script>

<template>
  <PanelCard title="The forecasts">
    <template v-if="assessment.diagnostics.length > 1" #tools>
      <select v-model="index" aria-label="Forecast to draw">
        <option v-for="({ input }, place) in assessment.diagnostics" :key="place" :value="place">
          {{ describeCandidate(input, ceiling.step) }}
        </option>
      </select>
    </template>
    <DataTable v-bind="diagnosticsTable(ceiling, assessment)" />
    <div class="columns" style="--column: 240px">
      <BaseChart v-for="{ name, option } in charts" :key="name" :name="name" :option="option" :subject="subject" />
    </div>
  </PanelCard>
</template>
