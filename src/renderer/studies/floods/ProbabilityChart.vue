<script setup lang="ts">
import type { EChartsOption, SeriesOption } from 'echarts';
import { computed } from 'vue';
import { extent, toDigits } from '../../../core/base/arrays.ts';
import { formatNumber } from '../../../core/base/units.ts';
import type { SectionChart } from '../../../core/exchange/reports.ts';
import { PROBABILITY_PAPER, returnPeriodAt } from '../../../core/studies/floods/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import { tooltipLines } from '../../ui/charts/echarts.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';

const { chart } = defineProps<{ chart: SectionChart }>();
const [project, theme] = [useProject(), useTheme()];

const option = computed((): EChartsOption => {
  const { title, quantity, lines, logarithmic } = chart;
  const series = lines.flatMap((line, index): SeriesOption[] => {
    const { name, x, y, band } = line;
    const color = seriesColour(theme.palette, index);
    const points = (values: ArrayLike<number>): number[][] =>
      Array.from(values, (value, at) => [x[at], project.shown(value, quantity)]).filter(([, value]) =>
        Number.isFinite(value),
      );
    if (line.dots) return [{ type: 'scatter', name, color, symbolSize: 6, data: points(y) }];
    const curve = { type: 'line', name, color, symbolSize: 1, symbol: 'circle' } as const;
    const limits = Object.entries(band ?? {}).map(([side, values]) => ({
      ...curve,
      ...exportedAs({ name: `${name}, ${side} limit` }),
      lineStyle: { width: 1, type: 'dashed' as const },
      data: points(values),
    }));
    return [{ ...curve, lineStyle: { width: 2 }, data: points(y) }, ...limits];
  });
  const places = PROBABILITY_PAPER.ticks.map(({ at }) => at);
  const [min, max] = extent([...places, ...lines.flatMap(({ x }) => Array.from(x))]);
  const period = (place: number): string => formatNumber(toDigits(returnPeriodAt(place), 3));
  return {
    legend: {},
    tooltip: {
      trigger: 'item',
      formatter(point) {
        const { seriesName = '', value } = [point].flat()[0];
        const [place, shown] = value as number[];
        return tooltipLines([seriesName, `${period(place)} years: ${formatNumber(shown, 5)}`]);
      },
    },
    xAxis: {
      type: 'value',
      name: PROBABILITY_PAPER.name,
      ...{ min, max, axisLine: { onZero: false } },
      ...exportedAs({ cell: returnPeriodAt }),
      axisTick: { customValues: places },
      axisLabel: { customValues: places, formatter: period },
    },
    yAxis: {
      name: project.withUnit(title, quantity),
      axisLine: { onZero: false },
      ...(logarithmic
        ? { type: 'log', minorSplitLine: { show: true, lineStyle: { color: theme.palette.line, opacity: 0.5 } } }
        : { type: 'value', scale: true }),
    },
    series,
  };
});
</script>

<template>
  <BaseChart :name="`${chart.title} on probability paper`" hide-name :option="option" :height="380" />
</template>
