<script setup lang="ts">
/** Duration curves, or the band of each calendar month, for each variable of the element in view. */
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { computed, ref } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import { VARIABLES, type Variable } from '../../../core/engine/model.ts';
import { BAND_PERCENTILE, EXCEEDANCES, type Distribution } from '../../../core/engine/runs.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import type { Detailed } from './compared.ts';

const props = defineProps<{ scenarios: readonly Detailed[]; asDifferences: boolean; by: 'duration' | 'months' }>();
const [project, theme] = [useProject(), useTheme()];
const wantsLogarithm = ref(false);
const canBeLogarithmic = computed(() => props.by === 'duration' && !props.asDifferences);
const isLogarithmic = (variable: Variable): boolean =>
  wantsLogarithm.value && canBeLogarithmic.value && VARIABLES[variable].quantity === 'flow';
const months = computed(() => range(12).map((offset) => (project.model.waterYearStart - 1 + offset) % 12));

function seriesOf(
  { name, hue, distributions }: Detailed,
  variable: Variable,
  base: Distribution | undefined,
): LineSeriesOption[] {
  const own = distributions.get(variable);
  if (!own) return [];
  const shown = (value: number): number => project.shown(value, VARIABLES[variable].quantity);
  const line = { type: 'line', name, color: seriesColour(theme.palette, hue) } as const;
  if (props.by === 'duration') {
    const data = own.duration.map((value, at) => [100 * EXCEEDANCES[at], shown(value - (base?.duration[at] ?? 0))]);
    return [
      {
        ...line,
        data: isLogarithmic(variable) ? data.filter(([, flow]) => flow > 1e-6) : data,
        ...exportedAs({ data }),
      },
    ];
  }
  const ordered = months.value.map((month) => own.months[month]);
  const median = {
    ...line,
    data: ordered.map(([, value], at) => shown(value - (base?.months[months.value[at]][1] ?? 0))),
  };
  const edge = {
    ...line,
    stack: `band ${hue}`,
    stackStrategy: 'all',
    lineStyle: { opacity: 0 },
    tooltip: { show: false },
    silent: true,
  } as const;
  const percentile = (share: number): object => exportedAs({ name: `${name}, ${share}th percentile` });
  const band = [
    { ...edge, ...percentile(BAND_PERCENTILE), data: ordered.map(([low]) => shown(low)) },
    {
      ...edge,
      ...percentile(100 - BAND_PERCENTILE),
      areaStyle: { opacity: 0.14 },
      data: ordered.map(([low, , high]) => shown(high) - shown(low)),
    },
  ];
  return base ? [median] : [median, ...band];
}

const charts = computed(() => {
  const [first, ...others] = props.scenarios;
  const isSome = (variable: Variable): boolean =>
    props.scenarios.some((each) => each.distributions.get(variable)?.duration.some((value) => Math.abs(value) > 1e-9));
  // The first scenario may lack the element, and then only a difference from it cannot be drawn.
  const variables = (props.asDifferences ? [first] : props.scenarios).map(({ distributions }) => [
    ...distributions.keys(),
  ]);
  return [...new Set(variables.toSorted((a, b) => b.length - a.length).flat())].filter(isSome).map((variable) => {
    const { label, quantity } = VARIABLES[variable];
    const base = props.asDifferences ? first.distributions.get(variable) : undefined;
    const name = base ? `Difference in ${label}` : capitalised(label);
    const option: EChartsOption = {
      legend: {},
      tooltip: { trigger: 'axis' },
      xAxis:
        props.by === 'duration'
          ? { type: 'value', name: 'Time exceeded (%)', max: 100, axisLine: { onZero: false } }
          : {
              type: 'category',
              boundaryGap: false,
              data: months.value.map((month) => SHORT_MONTH_NAMES[month]),
              axisLine: { onZero: false },
            },
      yAxis: {
        name: project.withUnit(name, quantity),
        ...(isLogarithmic(variable) ? { type: 'log' } : { type: 'value', scale: quantity === 'level' }),
      },
      series: (base ? others : props.scenarios).flatMap((scenario) => seriesOf(scenario, variable, base)),
    };
    return { name, option };
  });
});

const BANDS = `Lines are medians, and bands run from the ${BAND_PERCENTILE}th to the ${100 - BAND_PERCENTILE}th percentile of each month’s steps.`;
const hasBands = computed(() => props.by === 'months' && !props.asDifferences);
describeExports(() => ({
  of: { Chart: props.by === 'duration' ? 'duration curve' : 'monthly medians' },
  facts: { Bands: hasBands.value ? BANDS : undefined },
}));
</script>

<template>
  <p v-if="hasBands" class="help">{{ BANDS }}</p>
  <div v-if="canBeLogarithmic" class="row">
    <span class="help">Each curve gives the value that is exceeded for a share of the time.</span>
    <label class="inline"><input v-model="wantsLogarithm" type="checkbox" />Flows on a logarithmic scale</label>
  </div>
  <div class="columns charts">
    <PanelCard v-for="chart in charts" :key="chart.name"><BaseChart v-bind="chart" :height="220" /></PanelCard>
  </div>
</template>

<style scoped>
.charts {
  --column: 340px;
}
</style>
