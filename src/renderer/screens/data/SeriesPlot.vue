<script setup lang="ts">
import { computed } from 'vue';
import type { SeriesDetails } from '../../../core/series/details.ts';
import { firstDayOfStep } from '../../../core/series/series.ts';
import { aggregationOf } from '../../../core/series/steps.ts';
import { HUES } from '../../charts/palette.ts';
import type { TimeLine } from '../../charts/time-lines.ts';
import TimeChart from '../../charts/TimeChart.vue';

const props = defineProps<{ details: SeriesDetails }>();
const edges = computed(() =>
  Float64Array.from({ length: props.details.values.length + 1 }, (_, index) => firstDayOfStep(props.details, index)),
);

const lines = computed((): TimeLine[] => {
  const { values, observed, range, statistics, quantity, issues } = props.details;
  const common = { edges: edges.value, hue: HUES.blue };
  if (range)
    return [
      {
        ...common,
        name: `Median and range of ${statistics.membersUsed} members`,
        values,
        low: range[0],
        high: range[1],
      },
    ];
  if (!observed) return [{ ...common, name: issues ? 'Latest forecast' : 'Values', values }];
  // A level is a point, and shows only when joined to its neighbours.
  const reach = aggregationOf(quantity) === 'last' ? [-1, 0, 1] : [0];
  const filled = values.map((value, index) =>
    reach.some((offset) => Number.isNaN(observed[index + offset]) && !Number.isNaN(values[index + offset]))
      ? value
      : NaN,
  );
  return [
    { ...common, name: 'Observed', values: observed },
    { ...common, name: 'Filled', values: filled, hue: HUES.orange },
  ];
});

const strip = computed(() => {
  const { values, observed, range } = props.details;
  if (range || !(observed ?? values).includes(NaN)) return undefined;
  const codes = values.map((value, index) => (Number.isNaN(value) ? 2 : Number.isNaN(observed?.[index]) ? 1 : 0));
  return { name: 'Record', edges: edges.value, steps: codes, categories: ['Observed', 'Filled', 'Gap'] };
});
</script>

<template>
  <TimeChart :panels="[{ name: details.name, quantity: details.quantity, lines, height: 210 }]" :strip="strip" />
</template>
