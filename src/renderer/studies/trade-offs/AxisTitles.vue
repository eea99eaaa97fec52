<script setup lang="ts">
/** The titles on one side of the parallel plot. Crowded ones take turns above and below it, for twice the room. */
import { computed } from 'vue';
import { useProject } from '../../ui/stores/project.ts';
import type { Axis } from './axes.ts';

const { axes, first, spacing, side } = defineProps<{
  axes: readonly Axis[];
  /** Pixels from the edge to the first axis, and between two. */
  first: number;
  spacing: number;
  side: 'above' | 'below';
}>();
const project = useProject();
const [LONG_WORD, GAP] = [90, 8];

const isCrowded = computed(() => spacing < LONG_WORD && axes.length >= 8);
const sideOf = (index: number): typeof side => (isCrowded.value && index % 2 === 1 ? 'below' : 'above');
function roomOf(index: number): number {
  if (!isCrowded.value) return Math.min(spacing - GAP, 2 * first);
  return (index === 0 || index === axes.length - 1 ? 1.5 : 2) * spacing - GAP;
}
</script>

<template>
  <div
    v-if="side === 'above' || isCrowded"
    class="titles"
    :class="[side, { crowded: isCrowded }]"
    :style="{ marginInline: `${first - spacing / 2}px` }"
  >
    <span v-for="(axis, index) in axes" :key="axis.key" :class="{ muted: axis.kind === 'test' }">
      <span v-if="sideOf(index) === side" :style="{ maxWidth: `${roomOf(index)}px` }">{{
        project.withUnit(axis.label, axis.quantity)
      }}</span>
    </span>
  </div>
</template>

<style scoped>
.titles {
  display: flex;
  font-size: 11px;
  line-height: 1.2;
  text-align: center;
}
.above {
  align-items: end;
  margin-top: 4px;
}
.titles > span {
  display: flex;
  flex: 1;
  justify-content: center;
  min-width: 0;
  overflow-wrap: anywhere;
}
.crowded > span > span {
  flex: none;
  min-width: 100%;
}
.crowded > :first-child {
  justify-content: start;
}
.crowded > :last-child {
  justify-content: end;
}
</style>
