<script setup lang="ts">
/** One axis of the parallel plot. Dragging along it keeps a range; dragging that range moves it; a click clears it. */
import { computed } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import { useProject } from '../../ui/stores/project.ts';
import { digitsFor, shareOn, valueOn, type Axis, type Range } from './axes.ts';
import { useExploring } from './exploring.ts';

const props = defineProps<{ axis: Axis; range: Range; x: number; top: number; bottom: number }>();
const [project, exploring] = [useProject(), useExploring()];
const length = computed(() => props.bottom - props.top);
const within = (share: number): number => clamp(share, 0, 1);
const yOf = (value: number): number => props.bottom - length.value * within(shareOn(props.axis, props.range, value));
const textOf = (value: number): string => project.formatBare(value, props.axis.quantity, digitsFor(props.range));
const endText = (share: number): string => textOf(valueOn(props.axis, props.range, share));

const band = computed(() => {
  const ends = exploring.brushes.get(props.axis.key)?.map((value) => ({ y: yOf(value), text: textOf(value) }));
  return ends?.sort((a, b) => a.y - b.y);
});

let drag: { from: number; held?: number[]; hasMoved: boolean } | undefined;
function shareAt(event: PointerEvent): number {
  const { top } = (event.currentTarget as SVGElement).ownerSVGElement?.getBoundingClientRect() ?? { top: 0 };
  return (props.bottom - (event.clientY - top)) / length.value;
}
function begin(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  const [from, ends] = [shareAt(event), band.value?.map(({ y }) => (props.bottom - y) / length.value)];
  drag = { from, held: ends && from < ends[0] && from > ends[1] ? ends : undefined, hasMoved: false };
}
function move(event: PointerEvent): void {
  if (!drag) return;
  const [to, { from, held }] = [shareAt(event), drag];
  drag.hasMoved ||= Math.abs(to - from) * length.value > 2;
  if (!drag.hasMoved) return;
  const shift = held ? Math.min(1 - held[0], Math.max(-held[1], to - from)) : 0;
  // The ends reach a little past the axis, so that rounding never drops its best policy.
  const shares = (held ? held.map((end) => end + shift) : [from, to]).map((share) => within(share) * (1 + 2e-9) - 1e-9);
  const [first, second] = shares.map((share) => valueOn(props.axis, props.range, share));
  exploring.brush(props.axis.key, [first, second]);
}
function end(): void {
  if (drag && !drag.hasMoved) exploring.brush(props.axis.key);
  drag = undefined;
}
</script>

<template>
  <g :transform="`translate(${x} 0)`">
    <line :y1="top" :y2="bottom" class="axis" />
    <text :y="top - 6">{{ endText(1) }}</text>
    <text :y="bottom + 14">{{ endText(0) }}</text>
    <template v-if="band">
      <rect class="band" x="-7" width="14" :y="band[0].y" :height="Math.max(2, band[1].y - band[0].y)" rx="2" />
      <text v-for="(edge, index) in band" :key="index" class="edge" x="11" :y="edge.y + 9 * index">{{
        edge.text
      }}</text>
    </template>
    <rect
      class="grip"
      x="-12"
      width="24"
      :y="top - 6"
      :height="length + 12"
      :data-axis="axis.label"
      @pointerdown="begin"
      @pointermove="move"
      @pointerup="end"
      @pointercancel="end"
      @click.stop
    />
  </g>
</template>

<style scoped>
.axis {
  stroke: var(--muted);
}
text {
  fill: var(--muted);
  font-size: 11px;
  font-variant-numeric: tabular-nums;
  text-anchor: middle;
}
.edge {
  fill: var(--text);
  stroke: var(--surface);
  stroke-width: 3px;
  paint-order: stroke;
  text-anchor: start;
}
.band {
  fill: var(--accent);
  fill-opacity: 0.3;
  stroke: var(--accent);
}
.grip {
  fill: transparent;
  cursor: ns-resize;
  touch-action: none;
}
</style>
