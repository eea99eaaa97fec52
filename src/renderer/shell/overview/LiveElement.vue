<script setup lang="ts">
/** One element of the live network, with the figures that matter for its kind. */
import { computed } from 'vue';
import type { Quantity } from '../../../core/base/units.ts';
import { ELEMENT_KINDS, VARIABLES, wholePlant, type Element, type Variable } from '../../../core/engine/model.ts';
import { useProject } from '../../ui/stores/project.ts';
import ElementIcon from '../../workbench/network/ElementIcon.vue';
import { fullLevel, type Dams } from '../../workbench/network/section.ts';
import LakeGauge from './LakeGauge.vue';
import { missedLimits, readMoment, waterIn, type Moment } from './moment.ts';

const props = defineProps<{ model: Dams; element: Element; moment: Moment }>();
const project = useProject();
const read = (variable: Variable): number | undefined => readMoment(props.moment, props.element.name, variable);

function figure(variable: Variable, after = '', digits?: number): string[] {
  const [value, quantity]: [number | undefined, Quantity] = [read(variable), VARIABLES[variable].quantity];
  return value === undefined ? [] : [`${project.format(value, quantity, digits)}${after}`];
}
const figures = computed((): string[] => {
  const { kind } = props.element;
  if (kind === 'reservoir')
    return [
      ...figure('level'),
      ...(read('filling') === undefined ? figure('outflow', ' out', 3) : figure('filling', ' full', 2)),
    ];
  if (kind === 'plant') return read('pumpPower') ? figure('pumpPower', ' in', 3) : figure('power', '', 3);
  if (kind === 'diversion')
    return missed.value.length > 0
      ? [[...figure('delivered'), ...figure('demand')].join(' of ')]
      : figure('delivered', '', 3);
  return [...figure('outflow', '', 3), ...figure('stage')];
});
const water = computed(() => waterIn(props.moment, props.element.name));
const load = computed(() => {
  const power = read('power');
  return props.element.kind === 'plant' && power !== undefined ? power / wholePlant(props.element).capacity : undefined;
});
const missed = computed(() => missedLimits(props.moment, props.element.name));
const missedText = computed(() => (missed.value.length > 0 ? `Missed: ${missed.value.join(', ')}` : undefined));
</script>

<template>
  <button class="element" :class="[element.kind, { missed: missedText }]" :title="missedText ?? element.name">
    <LakeGauge
      v-if="element.kind === 'reservoir' && water"
      :reservoir="element"
      :water="water"
      :full="fullLevel(element, model)"
    />
    <span class="words">
      <strong>{{ element.name }}</strong>
      <template v-if="water">
        <span v-for="text in figures" :key="text">{{ text }}</span>
      </template>
      <span v-else class="inline" :class="{ muted: figures.length === 0 }">
        <ElementIcon :kind="element.kind" />{{ figures.join(', ') || ELEMENT_KINDS[element.kind].title }}
      </span>
    </span>
    <i v-if="load !== undefined" class="load" :style="{ width: `${100 * Math.min(1, load)}%` }" />
    <b v-if="missedText" class="flag" role="img" :aria-label="missedText">!</b>
  </button>
</template>

<style scoped>
.element {
  position: absolute;
  display: flex;
  gap: 5px;
  align-items: center;
  padding: 0 6px;
  border-color: var(--line);
  background: var(--surface);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  font-weight: 400;
  line-height: 1.25;
  text-align: left;
}
.reservoir {
  border-color: var(--edge);
}
.element[aria-pressed='true'] {
  outline: 2px solid var(--accent);
}
.missed {
  border-color: var(--bad);
}
.words {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  min-width: 0;
}
.words > * {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.element:not(.reservoir) strong {
  display: -webkit-box;
  line-height: 1.1;
  white-space: normal;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.inline {
  gap: 3px;
}
.inline > svg {
  width: 14px;
}
.load {
  position: absolute;
  bottom: 0;
  left: 0;
  height: 3px;
  border-radius: 3px;
  background: var(--warning);
}
.flag {
  position: absolute;
  top: -8px;
  right: -6px;
  width: 18px;
  border-radius: 50%;
  background: var(--bad);
  color: var(--surface);
  line-height: 18px;
  text-align: center;
}
</style>
