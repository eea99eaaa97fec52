<script setup lang="ts">
/** One canvas of a parallel-coordinates plot, redrawn at most once a frame. */
import { onBeforeUnmount, useTemplateRef, watch } from 'vue';
import { drawLines, type Lines } from './raster.ts';

const props = defineProps<{ width: number; height: number; lines: Lines }>();
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
/** More lines than this merge into a cloud, which gains nothing from a dense screen's pixels. */
const MOST_DRAWN_SHARP = 1000;
let frame = 0;

function draw(): void {
  const { width, height, lines } = props;
  const scale = lines.policies.length > MOST_DRAWN_SHARP ? 1 : Math.min(2, devicePixelRatio);
  const [xs, ys] = [lines.xs.map((x) => x * scale), lines.ys.map((column) => column.map((y) => y * scale))];
  if (canvas.value && width > 0)
    drawLines(canvas.value, Math.round(width * scale), Math.round(height * scale), { ...lines, xs, ys });
}
watch(
  () => [props.width, props.height, props.lines],
  () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  },
  { immediate: true },
);
onBeforeUnmount(() => cancelAnimationFrame(frame));
</script>

<template>
  <canvas ref="canvas" :style="{ width: `${width}px`, height: `${height}px` }" />
</template>

<style scoped>
canvas {
  position: absolute;
  inset: 0;
}
</style>
