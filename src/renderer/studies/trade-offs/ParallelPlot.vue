<script setup lang="ts">
/** A line for each policy across some axes. Better is always up. */
import { computed, useTemplateRef } from 'vue';
import { clamp, range } from '../../../core/base/arrays.ts';
import { countPolicies } from '../../../core/engine/search.ts';
import ExportChart from '../../ui/charts/ExportChart.vue';
import { useWidth } from '../../ui/charts/size.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { rangeOf, shareOn, type Axis } from './axes.ts';
import AxisTitles from './AxisTitles.vue';
import { useExploring } from './exploring.ts';
import LineLayer from './LineLayer.vue';
import { lookOf, rampOf, rgbOf } from './looks.ts';
import { parallelOption } from './parallel-option.ts';
import ParallelAxis from './ParallelAxis.vue';
import { policyNumbers } from './policy-numbers.ts';
import type { Lines } from './raster.ts';
import { useSearches } from './searches.ts';

const { axes, height = 210 } = defineProps<{ name: string; axes: readonly Axis[]; height?: number }>();
const [project, theme, searches, exploring] = [useProject(), useTheme(), useSearches(), useExploring()];
const width = useWidth(useTemplateRef<HTMLElement>('root'));
const [top, bottom] = [20, height - 20];

const spacing = computed(() => width.value / (axes.length > 1 ? axes.length - 1 + Math.min(1, axes.length / 8) : 1));
const xs = computed(() => axes.map((_, index) => width.value / 2 + (index - (axes.length - 1) / 2) * spacing.value));
const ranges = computed(() => axes.map((axis) => rangeOf(axis, exploring.marks, searches.other)));
const yOf = (axis: number, value: number): number =>
  bottom - (bottom - top) * shareOn(axes[axis], ranges.value[axis], value);
const placed = (columns: (Float64Array | undefined)[]): Float32Array[] =>
  columns.map((column, axis) => Float32Array.from(column ?? [], (value) => yOf(axis, value)));
const ys = computed(() => placed(axes.map(({ column }) => column)));

function layer(policies: number[], rest: Pick<Lines, 'ramp' | 'mostOpaque'> & Partial<Lines>): Lines {
  const opacity = clamp(8 / Math.sqrt(policies.length), 0.12, 0.8);
  return { xs: xs.value, ys: ys.value, policies, opacity, ...rest };
}
const all = computed(() => layer(range(axes[0].column.length), { ramp: [rgbOf(theme.palette.edge)], mostOpaque: 0.3 }));
const beside = computed(() => {
  const { other } = searches;
  if (!other) return undefined;
  const ramp = [rgbOf(theme.palette.series[HUES.orange])];
  return layer(range(countPolicies(other)), {
    ys: placed(axes.map((axis) => axis.columnIn(other))),
    ramp,
    mostOpaque: 0.7,
  });
});
/** Beside another front, colour tells the two apart and nothing else. */
const shades = computed(() => {
  const axis = searches.other ? undefined : exploring.channels.colour;
  const ends = axis && rangeOf(axis);
  return axis && ends && Float32Array.from(axis.column, (value) => shareOn(axis, ends, value));
});
const shown = computed(() => {
  const ramp = shades.value ? rampOf(theme.palette.sequential, 64) : [rgbOf(theme.palette.series[HUES.blue])];
  return layer(exploring.visible, { shades: shades.value, ramp, mostOpaque: searches.other ? 0.7 : 0.92 });
});

const paths = computed(() =>
  exploring.drawnMarks.map((mark) => {
    const points = axes.map((axis, index) => [xs.value[index], clamp(yOf(index, axis.read(mark)), 0, height)]);
    const known = (index: number): boolean => Number.isFinite(points[index]?.[1]);
    const path = points.map((point, index) => (known(index) ? `${known(index - 1) ? 'L' : 'M'}${point}` : '')).join('');
    return { ...lookOf(mark.kind, theme.palette), path, points: points.filter((_, index) => known(index)) };
  }),
);

const PICKING_DISTANCE = 12;
function pickNearest(event: MouseEvent): void {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const position = clamp((event.clientX - box.left - xs.value[0]) / spacing.value, 0, axes.length - 1);
  const [from, to] = [ys.value[Math.floor(position)], ys.value[Math.ceil(position)]];
  let [nearest, least] = [-1, PICKING_DISTANCE];
  for (const policy of exploring.visible) {
    const apart = Math.abs(from[policy] + (to[policy] - from[policy]) * (position % 1) - (event.clientY - box.top));
    if (apart < least) [nearest, least] = [policy, apart];
  }
  if (nearest >= 0) exploring.pick(nearest);
}
const exported = (): ReturnType<typeof parallelOption> =>
  parallelOption(axes, ranges.value, exploring.visible, exploring.drawnMarks, theme.palette, project.units);
</script>

<template>
  <figure ref="root">
    <figcaption class="row">
      <h3>{{ name }}</h3>
      <slot />
      <span class="push"
        ><ExportChart
          :name="name"
          :option="exported"
          :numbers="() => policyNumbers(axes, exploring.visible, exploring.drawnMarks, searches.other)"
          :size="() => [Math.max(900, width), 400]"
      /></span>
    </figcaption>
    <AxisTitles :axes="axes" :first="xs[0]" :spacing="spacing" side="above" />
    <div class="plot" :style="{ height: `${height}px` }">
      <LineLayer v-if="exploring.visible.length < axes[0].column.length" :width="width" :height="height" :lines="all" />
      <LineLayer v-if="beside" :width="width" :height="height" :lines="beside" />
      <LineLayer :width="width" :height="height" :lines="shown" />
      <svg
        :width="width"
        :height="height"
        role="img"
        :aria-label="`${name} as parallel coordinates`"
        @click="pickNearest"
      >
        <g v-for="(mark, index) in paths" :key="index">
          <path :d="mark.path" class="halo" />
          <path :d="mark.path" :stroke="mark.colour" :stroke-dasharray="mark.dashes" />
          <circle v-for="[x, y] in mark.points" :key="x" :cx="x" :cy="y" r="3" :fill="mark.colour" />
        </g>
        <ParallelAxis
          v-for="(axis, index) in axes"
          :key="axis.key"
          v-bind="{ axis, top, bottom }"
          :range="ranges[index]"
          :x="xs[index]"
        />
      </svg>
    </div>
    <AxisTitles :axes="axes" :first="xs[0]" :spacing="spacing" side="below" />
  </figure>
</template>

<style scoped>
figure {
  overflow: hidden;
}
.plot {
  position: relative;
  user-select: none;
}
svg {
  position: absolute;
  inset: 0;
  cursor: pointer;
}
path {
  fill: none;
  stroke-width: 2;
}
.halo {
  stroke: var(--surface);
  stroke-width: 4.5;
}
</style>
