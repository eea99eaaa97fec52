<script setup lang="ts">
import type { Element } from '../../../core/engine/model.ts';

defineProps<{ kind: Element['kind'] }>();
const SHAPES: Record<Element['kind'], string> = {
  reservoir: 'M8 2.5 14.5 13.5h-13z',
  plant: 'M9.5 1.5 3.5 9h4l-1 5.5 6-7.5h-4z',
  inflow: 'M8 2v11M4 9.5 8 13.5l4-4',
  junction: 'M8 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7',
  reach: 'M8 1.5c-5 3 5 4 0 6.5s5 3.5 0 6.5',
  channel: 'M5 2v12M11 2v12',
  diversion: 'M5 2v12M5 6.5h9M11 3.5l3 3-3 3',
  pump: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 11V5M5.5 7.5 8 5l2.5 2.5',
};
</script>

<template>
  <svg viewBox="0 0 16 16" :class="kind" aria-hidden="true"><path :d="SHAPES[kind]" /></svg>
</template>

<style scoped>
svg {
  flex: none;
  width: 18px;
  fill: none;
  stroke: var(--muted);
  stroke-linecap: round;
  stroke-linejoin: round;
  stroke-width: 1.4;
}
.reservoir {
  fill: var(--accent);
  stroke: var(--accent);
}
.plant {
  fill: var(--warning-wash);
  stroke: var(--warning);
}
.inflow {
  stroke: var(--accent);
}
</style>
