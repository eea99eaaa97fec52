<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import type { ECElementEvent } from 'echarts/core';
import { computed, useTemplateRef } from 'vue';
import VChart from 'vue-echarts';
import type { PictureKey } from './caption.ts';
import ExportChart from './ExportChart.vue';
import type { ExportSubject } from '../export/subject.ts';
import { useTheme } from '../stores/theme.ts';
import { withAxisNameFitted } from './axis-name.ts';
import { chartNumbers, type ChartNumbers } from './chart-numbers.ts';
import { chartTheme, GRID } from './echarts.ts';
import { LEGEND_LINE, legendLines, plotTop } from './legend.ts';
import { useWidth } from './size.ts';

const { option, height = 260 } = defineProps<{
  /** What it shows: its caption, its accessible name and the name of its exported file. */
  name: string;
  option: EChartsOption;
  height?: number;
  /** Where a heading above says the same already. */
  hideName?: boolean;
  /** What to export, where the option does not hold it, as when colour stands for a number. */
  numbers?: () => ChartNumbers;
  pictureKey?: () => PictureKey;
  /** What its exports should say, beyond what the screen around it does. */
  subject?: ExportSubject;
}>();
const emit = defineEmits<{ pick: [event: ECElementEvent] }>();

const theme = useTheme();
const look = computed(() => chartTheme(theme.palette));
const chart = useTemplateRef<InstanceType<typeof VChart>>('chart');
const width = useWidth(useTemplateRef<HTMLElement>('root'));
const lines = computed(() => legendLines(option, width.value));
const fullHeight = computed(() => height + LEGEND_LINE * Math.max(0, lines.value - 1));
const size = (): [number, number] => [width.value, fullHeight.value];
const BELOW_PLOT = 44;
const laidOut = computed(() => {
  const fitted = withAxisNameFitted(option, height - plotTop(1) - BELOW_PLOT);
  // A theme cannot set the grid's margins.
  return option.xAxis && !option.grid ? { ...fitted, grid: { ...GRID, top: plotTop(lines.value) } } : fitted;
});
const REPLACE = { notMerge: true };
defineExpose({ chart });
</script>

<template>
  <figure ref="root" class="chart">
    <figcaption class="row">
      <h3 v-if="!hideName">{{ name }}</h3>
      <slot name="tools" />
      <span class="push"
        ><ExportChart
          :name="name"
          :option="() => laidOut"
          :numbers="numbers ?? (() => chartNumbers(option))"
          v-bind="{ size, pictureKey, subject }"
      /></span>
    </figcaption>
    <div role="img" :aria-label="name" :style="{ height: `${fullHeight}px` }">
      <VChart
        ref="chart"
        :option="laidOut"
        :theme="look"
        :update-options="REPLACE"
        autoresize
        @click="emit('pick', $event)"
      />
    </div>
  </figure>
</template>

<style scoped>
.chart {
  min-width: 0;
}
</style>
