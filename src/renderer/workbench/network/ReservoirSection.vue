<script setup lang="ts">
/** A dam in section, upstream on the left. The lake's width at a level is in proportion to its area there. */
import { computed, useId } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import type { Path, Reservoir } from '../../../core/engine/model.ts';
import { startsWith } from '../../ui/fields/editing.ts';
import { zoneHue } from '../../ui/runs/panels.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { describeSection, spreadApart, type Dams, type Water } from './section.ts';

const props = defineProps<{
  model: Dams;
  reservoir: Reservoir;
  water: Water;
  /** A scenario's dam is not the project's, so its parts lead nowhere. */
  isReadOnly?: boolean;
}>();
const [project, navigation, theme] = [useProject(), useNavigation(), useTheme()];
const lakeShape = useId();

/** Across the drawing, of 100. */
const [FACE, CREST_END, TOE, RIVER_END] = [50, 56, 72, 90];
const LINE = 20;

const section = computed(() => describeSection(props.model, props.reservoir, props.water));
const height = computed(() => Math.max(210, LINE * section.value.parts.length + 10));
function y(level: number): number {
  const [low, high] = section.value.span;
  return clamp((height.value * (high - level)) / (high - low), 1, height.value - 12);
}
/** Where a level meets the downstream face. */
const downstreamFace = (level: number): number =>
  CREST_END + ((TOE - CREST_END) * (y(level) - y(section.value.damTop))) / (height.value - y(section.value.damTop));

const shore = computed(() => {
  const points = section.value.bank.map(([level, width]) => `${FACE - 3 - (FACE - 5) * width},${y(level)}`);
  return `M${FACE},${y(section.value.bed)} L${points.join(' ')}`;
});
const zones = computed(() =>
  props.water.zones.map(({ level }, index, all) => ({
    y: y(level),
    height: Math.max(0, y(all.at(index + 1)?.level ?? section.value.bed) - y(level)),
    fill: seriesColour(theme.palette, zoneHue(index)),
  })),
);
const tailwater = computed(() => section.value.parts.findLast(({ kind }) => kind === 'tailwater'));
const riverLevel = computed(() => tailwater.value?.level ?? section.value.span[0]);

const problemAt = (path?: Path): string | undefined =>
  path && !props.isReadOnly ? project.problems.find((each) => startsWith(each.path, path))?.message : undefined;
const parts = computed(() => {
  const { parts: all, span } = section.value;
  const tops = spreadApart(
    all.map(({ level }) => y(level) - LINE / 2),
    LINE,
    height.value - LINE,
  );
  return all.map((part, index) => ({
    ...part,
    y: y(part.level),
    top: tops[index],
    // Intakes stand side by side, the deepest nearest the dam.
    tower: Math.max(4, FACE - 8 - 6 * all.slice(index + 1).filter(({ kind }) => kind === 'intake').length),
    doubt: part.doubt ?? problemAt(part.path),
    isOffScale: part.level < span[0],
    edit: part.path && !props.isReadOnly ? () => navigation.goTo(part.path ?? []) : undefined,
  }));
});
</script>

<template>
  <figure class="section" :style="{ height: `${height}px` }" :aria-label="`Section of ${reservoir.name}`">
    <svg :viewBox="`0 0 100 ${height}`" preserveAspectRatio="none" aria-hidden="true">
      <clipPath :id="lakeShape"><path :d="`${shore} V0 H${FACE} Z`" /></clipPath>
      <path class="ground" :d="`${shore} H0 V${height} H${FACE} Z`" />
      <g :clip-path="`url(#${lakeShape})`">
        <rect v-for="(zone, index) in zones" :key="index" class="zone" :width="FACE" v-bind="zone" />
        <rect class="lake" :y="y(water.level)" :width="FACE" :height="height" />
      </g>
      <rect v-if="tailwater" class="lake" :x="FACE" :y="y(riverLevel)" :width="RIVER_END - FACE" :height="height" />
      <path class="dam" :d="`M${FACE},${height} V${y(section.damTop)} H${CREST_END} L${TOE},${height} Z`" />
      <g
        v-for="(part, index) in parts"
        :key="index"
        :class="[part.kind, { doubted: part.doubt, editable: part.edit }]"
        @click="part.edit"
      >
        <path
          class="leader"
          :d="`M${part.kind === 'tailwater' ? RIVER_END : FACE},${part.y} H${RIVER_END + 2} L100,${part.top + LINE / 2}`"
        />
        <path
          v-if="part.kind === 'outlet'"
          class="conduit"
          :d="`M${FACE},${part.y - 2} H${downstreamFace(part.level)}`"
        />
        <path
          v-if="part.kind === 'outlet'"
          class="gate"
          :d="`M${FACE},${part.y} V${Math.min(y(part.gateTop ?? part.level), part.y - 6)}`"
        />
        <path
          v-else-if="part.kind === 'spillway'"
          class="conduit"
          :d="`M${FACE},${part.y - 2} H${downstreamFace(part.level) + 1} l4,16`"
        />
        <path
          v-else-if="part.kind === 'penstock'"
          class="conduit"
          :d="`M${FACE},${part.y - 2} h4 L${downstreamFace(riverLevel) + 2},${y(riverLevel) + 3}`"
        />
        <path
          v-else-if="part.kind === 'intake'"
          class="conduit"
          :d="`M${part.tower + 3},${part.y} h-3 V${y(section.damTop)}`"
        />
        <path
          v-else-if="part.kind === 'tailwater'"
          class="level"
          :d="`M${downstreamFace(part.level)},${part.y} H${RIVER_END}`"
        />
        <path v-else class="level" :clip-path="`url(#${lakeShape})`" :d="`M0,${part.y} H${FACE}`" />
        <path v-if="part.isOffScale" class="break" :d="`M${FACE - 2},${part.y - 9} l${RIVER_END - FACE + 2},-5`" />
      </g>
    </svg>
    <ul class="bare">
      <li v-for="(part, index) in parts" :key="index" :style="{ top: `${part.top}px` }">
        <component
          :is="part.edit ? 'button' : 'span'"
          class="quiet part"
          :class="[part.kind, { bad: part.doubt }]"
          :title="part.doubt ?? `${part.label}${part.isOffScale ? '. It is lower than the drawing reaches.' : ''}`"
          @click="part.edit"
        >
          <b>{{ project.format(part.level, 'level') }}</b>
          <span>{{ part.doubt && '! ' }}{{ part.label }}</span>
        </component>
      </li>
    </ul>
  </figure>
</template>

<style scoped>
.section {
  display: grid;
  grid-template: 100% / minmax(0, 1fr) min(54%, 280px);
  margin: 0;
}
svg {
  width: 100%;
  height: 100%;
}
path {
  fill: none;
  vector-effect: non-scaling-stroke;
}
.ground {
  fill: var(--sunken);
}
.dam {
  fill: var(--edge);
}
rect.zone {
  opacity: 0.25;
}
.lake {
  fill: var(--accent);
  opacity: 0.4;
}
.leader {
  stroke: var(--edge);
  stroke-dasharray: 1 2;
}
.level {
  stroke: var(--muted);
  stroke-dasharray: 4 3;
}
:is(.water, .tailwater) .level {
  stroke: var(--accent);
  stroke-dasharray: none;
  stroke-width: 2;
}
.conduit {
  stroke: var(--muted);
  stroke-linejoin: round;
  stroke-width: 4;
}
.penstock .conduit {
  stroke: var(--warning);
}
.gate {
  stroke: var(--text);
  stroke-width: 4;
}
.break {
  stroke: var(--surface);
  stroke-width: 5;
}
g.doubted :is(.conduit, .level, .leader, .gate) {
  stroke: var(--bad);
}
.editable {
  cursor: pointer;
}
ul {
  position: relative;
}
li {
  position: absolute;
  inset-inline: 0;
}
.part {
  display: flex;
  gap: 6px;
  align-items: center;
  width: 100%;
  height: 20px;
  min-height: 0;
  padding: 0 4px;
  border: 0;
  font-size: 12px;
  font-weight: 400;
  white-space: nowrap;
}
.part:not(.bad) {
  color: var(--text);
}
.part.bad {
  color: var(--bad);
}
.part.water:not(.bad) {
  color: var(--accent);
}
.part b {
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}
.part span {
  overflow: hidden;
  text-overflow: ellipsis;
}
</style>
