<script setup lang="ts">
import { computed } from 'vue';
import { usualAggregation, countsInstants, firstTick, PROVENANCE, tickIndex } from '../../../core/base/series.ts';
import { instantAtPosition, positionAt, positionsAt } from '../../../core/base/time.ts';
import type { SeriesDetails } from '../../../core/numerics/statistics.ts';
import type { TimeLine } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import { HUES } from '../../ui/stores/palette.ts';

const props = defineProps<{ details: SeriesDetails; marked?: number }>();
const emit = defineEmits<{ pick: [tick: number] }>();
const isTimed = computed(() => countsInstants(props.details));
const edges = computed(() => {
  const { details } = props;
  const ticks = new Float64Array(details.values.length + 1).map((_, index) => firstTick(details, index));
  return isTimed.value ? positionsAt(ticks, details.timeZone) : ticks;
});
const markedPosition = computed(() =>
  isTimed.value && props.marked !== undefined ? positionAt(props.marked, props.details.timeZone) : props.marked,
);
const pick = (position: number): void =>
  emit('pick', isTimed.value ? instantAtPosition(position, props.details.timeZone) : position);

/** In the order of the codes of `PROVENANCE`. */
const KINDS = [
  { name: 'Gap', hue: HUES.grey },
  { name: 'Observed', hue: HUES.blue },
  { name: 'Filled', hue: HUES.orange },
  { name: 'Corrected', hue: HUES.green },
  { name: 'Synthetic', hue: HUES.purple },
];
const codes = computed(() => [...new Set(props.details.provenance)].sort());

function lineOfKind(code: number): TimeLine {
  const { values, provenance, quantity, sampling } = props.details;
  const isPoint = sampling ? sampling === 'reading' : usualAggregation(quantity) === 'last';
  const style = code === PROVENANCE.corrected ? 'points' : 'solid';
  // A level is a point, and shows only when joined to its neighbours.
  const reach = style === 'solid' && code !== PROVENANCE.real && isPoint ? [-1, 0, 1] : [0];
  const own = values.map((value, index) => (reach.some((offset) => provenance[index + offset] === code) ? value : NaN));
  return { ...KINDS[code], edges: edges.value, values: own, style };
}

const valueLines = computed((): TimeLine[] => {
  const { values, range, statistics, issues } = props.details;
  const common = { edges: edges.value, hue: HUES.blue, values };
  if (range)
    return [
      { ...common, name: `Median and range of ${statistics.membersUsed} members`, low: range[0], high: range[1] },
    ];
  const kinds = codes.value.filter((code) => code !== PROVENANCE.missing);
  if (kinds.length <= 1) return [{ ...common, name: issues ? 'Latest forecast' : 'Values' }];
  return kinds.map(lineOfKind).filter((line) => Array.from(line.values).some(Number.isFinite));
});

const lines = computed((): TimeLine[] => {
  const { details } = props;
  if (details.suspects.length === 0) return valueLines.value;
  const values = details.values.map(() => NaN);
  for (const { first, last, value } of details.suspects) {
    // Of an ensemble, the values at hand are its median.
    for (let index = tickIndex(details, first); index <= tickIndex(details, last); index++)
      values[index] = details.range ? value : details.values[index];
  }
  return [...valueLines.value, { name: 'Suspect', edges: edges.value, values, hue: HUES.vermilion, style: 'points' }];
});

const strip = computed(() => {
  if (codes.value.length < 2) return undefined;
  const [categories, hues] = [KINDS.map(({ name }) => name), KINDS.map(({ hue }) => hue)];
  return { name: 'Record', edges: edges.value, steps: props.details.provenance, categories, hues };
});
</script>

<template>
  <TimeChart
    :panels="[{ name: details.name, quantity: details.quantity, sampling: details.sampling, lines, height: 210 }]"
    :strip="strip"
    :marked="markedPosition"
    pickable
    pick-hint="Click to find a value."
    @pick="pick"
  />
</template>
