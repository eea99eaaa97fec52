<script setup lang="ts">
/** A family of curves, with any limit that it runs up to and any path across it. */
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { computed } from 'vue';
import { describeMonthDay, monthDayOf, SHORT_MONTH_NAMES, toDay } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import type { CurveFamily, FamilyAxis, FamilyCurve } from '../../../core/engine/model.ts';
import { HUES, seriesColour } from '../stores/palette.ts';
import { useProject } from '../stores/project.ts';
import { useTheme } from '../stores/theme.ts';
import BaseChart from './BaseChart.vue';
import { exportedAs } from './chart-numbers.ts';

const { family, height = 260 } = defineProps<{ family: CurveFamily; height?: number }>();
const project = useProject();
const theme = useTheme();
const LAST_DAY = 365;

function describeDay(place: number): string {
  return describeMonthDay(monthDayOf(toDay('2000-01-01') + Math.min(Math.round(place), LAST_DAY)), SHORT_MONTH_NAMES);
}

function axisOption({ label, quantity, isDate }: FamilyAxis): object {
  const common = { type: 'value', axisLine: { onZero: false } };
  if (!isDate) return { ...common, name: capitalised(project.withUnit(label, quantity)), scale: true };
  const dates = { min: 0, max: LAST_DAY + 1, interval: 61, axisLabel: { formatter: describeDay } };
  return { ...common, name: 'Date', ...dates, ...exportedAs({ cell: describeDay }) };
}

function curveOption({ name, x, y, role }: FamilyCurve, index: number): LineSeriesOption {
  const shown = (value: number, { quantity, isDate }: FamilyAxis): number =>
    isDate ? value : project.shown(value, quantity);
  const { palette } = theme;
  // Vermilion is kept for the path.
  const member = seriesColour(palette, index < HUES.vermilion ? index : index + 1);
  return {
    type: 'line',
    name,
    color: role === 'path' ? palette.series[HUES.vermilion] : role ? palette.text : member,
    lineStyle: { width: role ? 2.5 : 1.3, type: role === 'limit' ? 'dashed' : 'solid' },
    data: x.map((place, at) => [shown(place, family.x), shown(y[at], family.y)]),
  };
}

const option = computed((): EChartsOption => ({
  legend: {},
  tooltip: { trigger: 'none', axisPointer: { type: 'cross' } },
  xAxis: axisOption(family.x),
  yAxis: axisOption(family.y),
  series: family.curves.map(curveOption),
}));
</script>

<template>
  <BaseChart :name="capitalised(family.title)" :option="option" :height="height" />
</template>
