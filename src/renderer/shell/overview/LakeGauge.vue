<script setup lang="ts">
/** A lake filled to its level, from its dead level to the top of its dam, beside a scale of its zones. */
import { computed } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import { lakeGeometry, type Reservoir } from '../../../core/engine/model.ts';
import { zoneHue } from '../../ui/runs/panels.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import type { Water } from '../../workbench/network/section.ts';

const props = defineProps<{ reservoir: Reservoir; water: Water; full: number }>();
const theme = useTheme();
const HEIGHT = 44;

const geometry = computed(() => lakeGeometry(props.reservoir));
function y(level: number): number {
  const { deadLevel, topLevel } = geometry.value;
  return HEIGHT * (1 - clamp((level - deadLevel) / ((props.reservoir.crestLevel ?? topLevel) - deadLevel), 0, 1));
}
/** The bank leans, so the water's edge moves with its level. */
const shore = (level: number): number => (12 * y(level)) / HEIGHT;
</script>

<template>
  <svg :viewBox="`0 0 36 ${HEIGHT}`" aria-hidden="true">
    <path class="basin" :d="`M0,0 L12,${HEIGHT} H30 V0 Z`" />
    <path class="water" :d="`M${shore(water.level)},${y(water.level)} L12,${HEIGHT} H30 V${y(water.level)} Z`" />
    <g v-for="({ level }, index) in water.zones" :key="index" :fill="seriesColour(theme.palette, zoneHue(index))">
      <rect x="31" :y="y(level)" width="5" :height="HEIGHT - y(level)" />
      <rect :x="shore(level)" :y="y(level)" :width="31 - shore(level)" height="1" />
    </g>
    <path class="full" :d="`M${shore(full)},${y(full)} H30`" />
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  width: 36px;
}
.basin {
  fill: var(--sunken);
}
.full {
  stroke: var(--text);
  stroke-dasharray: 2 2;
}
.water {
  fill: var(--accent);
}
</style>
