<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import type { ECElementEvent } from 'echarts/core';
import { computed, useTemplateRef } from 'vue';
import VChart from 'vue-echarts';
import ExportChart from '../export/ExportChart.vue';
import { useTheme } from '../stores/theme.ts';
import { withAxisNameFitted } from './axis-name.ts';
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
      <span class="push"><ExportChart :name="name" :option="() => laidOut" :size="size" /></span>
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
