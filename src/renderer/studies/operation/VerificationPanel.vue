<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { nameKey } from '../../../core/base/series.ts';
import { formatNumber } from '../../../core/base/units.ts';
import { describeOrigins, type GroupBias } from '../../../core/inflows/ensembles.ts';
import type { VerificationRequest } from '../../../core/studies/operation/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DateField from '../../ui/controls/DateField.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import BiasField from './BiasField.vue';
import { useCatchments } from './catchment-store.ts';
import EnsembleFields from './EnsembleFields.vue';

const props = defineProps<{ flow: string }>();
const project = useProject();
const theme = useTheme();
const store = useCatchments();
const result = computed(() => {
  const { flow = '', quantity = 'flow', scores } = store.verification?.result ?? {};
  return scores && nameKey(flow) === nameKey(props.flow) ? { ...scores, quantity } : undefined;
});
const change = (more: Partial<VerificationRequest>): void => void (store.verifying = { ...store.verifying, ...more });

const summary = computed(() => {
  if (!result.value) return '';
  const { forecasts, days, from, to, fewestMembers, mostMembers, crps, climatologyCrps, skill, bias, quantity } =
    result.value;
  const origin = describeOrigins([{ ...result.value, series: props.flow }]);
  const members = fewestMembers < mostMembers ? `${fewestMembers} to ${mostMembers}` : mostMembers;
  const sample = `${forecasts} forecasts of the ${days}-day mean, from ${from} to ${to}, with ${members} members from ${origin}.`;
  const score = `CRPS is ${project.format(crps, quantity, 3)} against climatology’s ${project.format(climatologyCrps, quantity, 3)}: a skill of ${formatNumber(skill, 2)}.`;
  return `${sample} ${score} The bias is ${project.format(bias, 'fraction', 2)}.`;
});

const percent = (share: number): number => Math.round(1000 * share) / 10;
const guide = (data: object[]): object => ({
  silent: true,
  symbol: 'none',
  label: { show: false },
  lineStyle: { color: theme.palette.muted, type: 'dashed' },
  data,
});

function bars(
  x: string,
  y: string,
  names: readonly (string | number)[],
  shares: readonly number[],
  even?: number,
): EChartsOption {
  return {
    grid: { top: 12 },
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', name: x, data: [...names], axisLabel: { interval: 0 } },
    yAxis: { type: 'value', name: y, nameGap: 36 },
    series: [
      {
        type: 'bar',
        data: shares.map(percent),
        markLine: even === undefined ? undefined : guide([{ yAxis: percent(even) }]),
      },
    ],
  };
}
const biasBars = (x: string, groups: readonly GroupBias[], shorten: (name: string) => string): EChartsOption =>
  bars(
    x,
    'Relative bias (%)',
    groups.map(({ name }) => shorten(name)),
    groups.map(({ bias }) => bias),
  );

const charts = computed((): [string, EChartsOption][] => {
  if (!result.value) return [];
  const { bySeason, byFlow, rankHistogram, reliability, byLead, quantity } = result.value;
  const diagonal = guide([[{ coord: [0, 0] }, { coord: [100, 100] }]]);
  const points = reliability.map(({ chance, frequency }) => [percent(chance), percent(frequency)]);
  return [
    [
      'Bias by season',
      biasBars('Season of the forecast', bySeason, (name) => name.replace(/^(...).* to (...).*/, '$1–$2')),
    ],
    ['Bias by flow', biasBars('Fifth of the measured flows', byFlow, (name) => name.split(' ')[0])],
    [
      'Rank histogram: flat is reliable',
      bars(
        'Tenth of the members’ ranks',
        'Measured flows (%)',
        rankHistogram.map((_, bin) => bin + 1),
        rankHistogram,
        0.1,
      ),
    ],
    [
      'Reliability of passing a tercile',
      {
        grid: { top: 12 },
        tooltip: { trigger: 'axis' },
        xAxis: { type: 'value', name: 'Chance given (%)', min: 0, max: 100 },
        yAxis: { type: 'value', name: 'Came true (%)', nameGap: 36, min: 0, max: 100 },
        series: [{ type: 'line', showSymbol: true, symbol: 'circle', data: points, markLine: diagonal }],
      },
    ],
    [
      'CRPS of each day',
      {
        grid: { top: 12 },
        tooltip: { trigger: 'axis' },
        xAxis: { type: 'value', name: 'Lead (days)', min: 1, minInterval: 1 },
        yAxis: { type: 'value', name: project.withUnit('CRPS', quantity), nameGap: 44 },
        series: [
          {
            type: 'line',
            showSymbol: byLead.length < 20,
            data: byLead.map(({ lead, crps }) => [lead, project.shown(crps, quantity)]),
          },
        ],
      },
    ],
  ];
});

describeExports(() => ({
  of: { Catchment: props.flow },
  facts: { Forecasts: summary.value },
  warnings: result.value?.warnings,
}));
</script>

<template>
  <PanelCard
    title="Verification"
    help="Forecasts as they would have been made on past dates, against the flows that came. CRPS is their mean error, and a skill above 0 beats the flows of earlier years. By default, over the later half of the record."
  >
    <template #tools>
      <button class="primary" :disabled="store.verificationJob.isRunning" @click="store.verify(flow)">Verify</button>
    </template>
    <details>
      <summary>Settings</summary>
      <div class="row">
        <DateField
          label="First forecast"
          absent="automatic"
          :model-value="store.verifying.from"
          @update:model-value="change({ from: $event })"
        />
        <DateField
          label="Last forecast"
          absent="automatic"
          :model-value="store.verifying.to"
          @update:model-value="change({ to: $event })"
        />
        <NumberField
          label="Mean flow over"
          quantity="days"
          absent="the horizon"
          whole
          :model-value="store.verifying.days"
          :min="1"
          :max="366"
          @update:model-value="change({ days: $event })"
        />
        <NumberField
          label="A forecast every"
          quantity="days"
          whole
          :model-value="store.verifying.every"
          :min="1"
          :max="366"
          @update:model-value="change({ every: $event })"
        />
        <BiasField :model-value="store.verifying.bias" @update:model-value="change({ bias: $event })" />
        <EnsembleFields :options="store.verifying" @change="change" />
      </div>
    </details>
    <JobProgress :job="store.verificationJob" label="Verifying" />
    <template v-if="result">
      <MadeFrom :provenance="store.verification?.provenance" />
      <p>{{ summary }}</p>
      <WarningList :warnings="result.warnings" />
      <div class="columns" style="--column: 290px">
        <BaseChart v-for="[name, option] in charts" :key="name" :name="name" :option="option" :height="200" />
      </div>
    </template>
  </PanelCard>
</template>
