<script setup lang="ts">
/** Lies over a plot of days: shows the pointer's day and the picked one, and turns gestures into days. */
import { clamp } from '../../../core/base/arrays.ts';
import { MARGINS, type DayRange } from './time-lines.ts';

const props = defineProps<{ range: DayRange; hovered?: number; marked?: number; dragged?: DayRange }>();
const emit = defineEmits<{
  hover: [day: number | undefined];
  press: [day: number];
  lift: [day: number, isDrag: boolean];
  zoom: [factor: number, about: number];
}>();

function dayAt(event: MouseEvent): number {
  const { left, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const [from, to] = props.range;
  return from + clamp((event.clientX - left) / width, 0, 0.9999) * (to - from);
}

const LEAST_DRAG = 5;
let pressedAt: number | undefined;
function press(event: PointerEvent): void {
  if (event.button !== 0) return;
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  pressedAt = event.clientX;
  emit('press', dayAt(event));
}
function lift(event: PointerEvent): void {
  if (pressedAt !== undefined) emit('lift', dayAt(event), Math.abs(event.clientX - pressedAt) >= LEAST_DRAG);
  pressedAt = undefined;
}
function wheel(event: WheelEvent): void {
  if (!event.ctrlKey) return;
  event.preventDefault();
  emit('zoom', event.deltaY > 0 ? 1.3 : 1 / 1.3, dayAt(event));
}

const share = (day: number): number => (day - props.range[0]) / (props.range[1] - props.range[0]);
const place = (from: number, to = from): Record<string, string> => ({
  left: `${100 * share(from)}%`,
  width: `${100 * (share(to) - share(from))}%`,
});
</script>

<template>
  <div
    class="cursor"
    :style="{ left: `${MARGINS.left}px`, right: `${MARGINS.right}px` }"
    @pointermove="emit('hover', dayAt($event))"
    @pointerleave="emit('hover', undefined)"
    @pointerdown="press"
    @pointerup="lift"
    @wheel="wheel"
  >
    <span v-if="dragged" class="dragged" :style="place(...dragged)" />
    <span v-else-if="hovered !== undefined" :style="place(hovered)" />
    <span v-if="marked !== undefined" class="marked" :style="place(marked)" />
  </div>
</template>

<style scoped>
.cursor {
  position: absolute;
  inset-block: 0;
  overflow: hidden;
  cursor: crosshair;
  user-select: none;
}
span {
  position: absolute;
  inset-block: 0;
  border-left: 1px solid var(--muted);
}
.marked {
  border-left: 2px solid var(--accent);
}
.dragged {
  border: 0;
  background: color-mix(in srgb, var(--accent) 18%, transparent);
}
</style>
