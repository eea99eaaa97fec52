<script setup lang="ts">
/** A category for each step, as a band of colour under a time chart. */
import { computed, useTemplateRef, watchEffect } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import type { Table } from '../../../core/base/tables.ts';
import ExportTable from '../controls/ExportTable.vue';
import { seriesColour } from '../stores/palette.ts';
import { useProject } from '../stores/project.ts';
import { useTheme } from '../stores/theme.ts';
import { MARGINS, stepAt, type DayRange } from './time-lines.ts';
import { stepNumbers } from './time-numbers.ts';

export interface Strip {
  readonly name: string;
  readonly edges: ArrayLike<number>;
  /** For each step, an index into `categories`. */
  readonly steps: ArrayLike<number>;
  readonly categories: readonly string[];
  /** For each category, an index into the palette. By default, its place among those that occur. */
  readonly hues?: readonly number[];
}

const props = defineProps<{ strip: Strip; range: DayRange; width: number; day?: number }>();
const [project, theme] = [useProject(), useTheme()];
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const HEIGHT = 20;

const present = computed(() => [...new Set(Array.from(props.strip.steps))].sort((a, b) => a - b));
const colours = computed(
  () =>
    new Map(
      present.value.map((category, index) => [
        category,
        seriesColour(theme.palette, props.strip.hues?.[category] ?? index),
      ]),
    ),
);
const current = computed(() =>
  props.day === undefined ? undefined : props.strip.steps[stepAt(props.strip.edges, props.day)],
);

function table(): Table {
  const { name, edges, steps, categories } = props.strip;
  return {
    name,
    ...stepNumbers([{ label: name, edges, cell: (step) => categories[steps[step]] }], project.model.timeZone),
  };
}

// Where a pixel holds many steps, each category gets its share of the height.
watchEffect(
  () => {
    const context = canvas.value?.getContext('2d');
    if (!context) return;
    const { edges, steps } = props.strip;
    const [from, to] = props.range;
    const pixels = (context.canvas.width = Math.max(1, props.width - MARGINS.left - MARGINS.right));
    for (let pixel = 0; pixel < pixels; pixel++) {
      const [first, last] = [pixel, pixel + 0.999].map((at) => stepAt(edges, from + (at / pixels) * (to - from)));
      const shares = new Map<number, number>();
      const share = (step: number): number => clamp(((edges[step] - from) / (to - from)) * pixels - pixel, 0, 1);
      for (let step = first; step <= last; step++)
        shares.set(steps[step], (shares.get(steps[step]) ?? 0) + share(step + 1) - share(step));
      let top = 0;
      for (const [category, colour] of colours.value) {
        const height = HEIGHT * (shares.get(category) ?? 0);
        if (height === 0) continue;
        context.fillStyle = colour;
        context.fillRect(pixel, top, 1, height);
        top += height;
      }
    }
  },
  { flush: 'post' },
);
</script>

<template>
  <figure class="stack tight">
    <figcaption class="row">
      <h3>{{ strip.name }}</h3>
      <span
        v-for="[category, colour] in colours"
        :key="category"
        class="inline key"
        :class="{ current: category === current }"
      >
        <i :style="{ background: colour }" />{{ strip.categories[category] }}
      </span>
      <ExportTable class="push" :label="`Export “${strip.name}”`" :table="table" />
    </figcaption>
    <div class="plot" role="img" :aria-label="strip.name">
      <canvas ref="canvas" :height="HEIGHT" :style="{ left: `${MARGINS.left}px` }" />
      <slot />
    </div>
  </figure>
</template>

<style scoped>
figcaption {
  --control-height: 24px;
  gap: 2px 10px;
}
.key {
  color: var(--muted);
  font-size: 12px;
}
.current {
  color: var(--text);
  text-decoration: underline;
}
i {
  width: 10px;
  height: 10px;
  border-radius: 2px;
}
.plot {
  position: relative;
  height: 20px;
  overflow: hidden;
}
canvas {
  position: absolute;
}
</style>
