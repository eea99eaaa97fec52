<script setup lang="ts">
import { computed } from 'vue';
import { localNumber } from '../../../core/base/notation.ts';
import { firstDayOfStep } from '../../../core/base/series.ts';
import { toDay } from '../../../core/base/time.ts';
import { fitTables, type Fit, type FitTraces } from '../../../core/studies/fitting/index.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';

const props = defineProps<{ fit: Fit }>();
const tables = computed(() => fitTables(props.fit));

const verdict = computed(() => {
  const { start, end, benchmarks, ...scores } = props.fit.test;
  const show = (score: number): string =>
    Number.isFinite(score) ? localNumber(Number(score.toFixed(2)).toFixed(2)).replace('-', '−') : 'nothing';
  const pair = ({ release, storage }: typeof scores): string => `${show(release.nse)} and ${show(storage.nse)}`;
  return `From ${start} to ${end}, which the fit never saw, the rules score a Nash–Sutcliffe efficiency of ${pair(scores)} for release and storage. Releasing the inflow scores ${pair(benchmarks.passInflow)}, and the seasonal mean ${pair(benchmarks.seasonalMean)}.`;
});

const panels = computed((): TimePanel[] => {
  const { traces, test } = props.fit;
  const edges = new Float64Array(traces.storage.fitted.length + 1).map((_, step) => firstDayOfStep(traces, step));
  const isTest = (step: number): boolean => edges[step] >= toDay(test.start);
  const lines = ({ recorded, fitted }: FitTraces['release']): TimeLine[] => [
    { name: 'Recorded', edges, values: recorded, hue: 'text' },
    { name: 'Rules, training years', edges, values: fitted.map((value, step) => (isTest(step) ? NaN : value)), hue: 0 },
    { name: 'Rules, unseen years', edges, values: fitted.map((value, step) => (isTest(step) ? value : NaN)), hue: 1 },
  ];
  const guide: TimeLine = { name: 'Guide curve', edges, values: traces.storage.guide, hue: 2, style: 'dotted' };
  return [
    { name: 'Storage', quantity: 'volume', lines: [...lines(traces.storage), guide], height: 180 },
    { name: 'Release', quantity: 'flow', lines: lines(traces.release), height: 150 },
  ];
});
</script>

<template>
  <PanelCard title="The rules against the record" :help="verdict">
    <TimeChart :panels="panels" />
    <DataTable v-bind="tables[0]" />
  </PanelCard>
  <PanelCard v-for="table in tables.slice(1)" :key="table.name"><DataTable v-bind="table" /></PanelCard>
</template>
