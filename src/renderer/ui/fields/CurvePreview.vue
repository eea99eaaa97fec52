<script setup lang="ts">
/** A table's curve, small enough to stand beside it. */
import { computed } from 'vue';
import { extent } from '../../../core/base/arrays.ts';
import type { Quantity } from '../../../core/base/units.ts';
import { useProject } from '../stores/project.ts';

export interface Axis {
  readonly label: string;
  readonly quantity: Quantity;
  readonly values: readonly number[];
  /** For values that are not read as numbers. */
  readonly describe?: (value: number) => string;
}

const props = defineProps<{ x: Axis; y: Axis }>();
const project = useProject();
const BOX = { left: 46, right: 164, top: 20, bottom: 112 };

function scaled({ values, quantity, describe }: Axis, from: number, to: number): { places: number[]; ends: string[] } {
  const [lowest, highest] = extent(values);
  return {
    places: values.map(
      (value) => from + (to - from) * (highest > lowest ? (value - lowest) / (highest - lowest) : 0.5),
    ),
    ends: [lowest, highest].map((value) => describe?.(value) ?? project.formatBare(value, quantity, 3)),
  };
}
const across = computed(() => scaled(props.x, BOX.left, BOX.right));
const up = computed(() => scaled(props.y, BOX.bottom, BOX.top));
const points = computed(() => across.value.places.map((x, row) => [x, up.value.places[row]]));
</script>

<template>
  <svg
    v-if="points.length > 1"
    viewBox="0 0 170 146"
    role="img"
    :aria-label="`${y.label} against ${x.label.toLowerCase()}`"
  >
    <path class="axes" :d="`M${BOX.left} ${BOX.top}V${BOX.bottom}H${BOX.right}`" />
    <polyline :points="points.join(' ')" />
    <circle v-for="([cx, cy], row) in points.length <= 30 ? points : []" :key="row" :cx="cx" :cy="cy" r="2" />
    <text x="0" y="10">{{ project.withUnit(y.label, y.quantity) }}</text>
    <g text-anchor="end">
      <text :x="BOX.left - 4" :y="BOX.top + 5">{{ up.ends[1] }}</text>
      <text :x="BOX.left - 4" :y="BOX.bottom">{{ up.ends[0] }}</text>
      <text :x="BOX.right" :y="BOX.bottom + 13">{{ across.ends[1] }}</text>
      <text :x="BOX.right" :y="BOX.bottom + 28">{{ project.withUnit(x.label, x.quantity) }}</text>
    </g>
    <text :x="BOX.left" :y="BOX.bottom + 13">{{ across.ends[0] }}</text>
  </svg>
</template>

<style scoped>
svg {
  flex: 1 1 140px;
  max-width: 190px;
  font-size: 10.5px;
}
.axes {
  fill: none;
  stroke: var(--edge);
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
}
circle {
  fill: var(--accent);
}
text {
  fill: var(--muted);
}
</style>
