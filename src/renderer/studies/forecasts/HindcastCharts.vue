<script setup lang="ts">
/** One model against the observations: by date, as a scatter, and what it leans on. Its slot adds more charts. */
import { computed } from 'vue';
import type { Importance, Origin } from '../../../core/inflows/learned.ts';
import { completePairs } from '../../../core/numerics/learning.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { dailyEdges, type TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { importanceOption, scatterOption } from './chart-options.ts';

const props = defineProps<{
  study: { origin: Origin; start: number; observed: Float64Array };
  hindcast: { forecasts: Float64Array; lower?: Float64Array; upper?: Float64Array };
  importances: readonly Importance[];
  label: string;
  /** Of the charts in the slot. */
  help: string;
}>();
const [project, theme] = [useProject(), useTheme()];

const panels = computed((): TimePanel[] => {
  const [{ origin, start, observed }, { forecasts, lower, upper }] = [props.study, props.hindcast];
  const [{ name, quantity }, edges] = [origin.channels[0], dailyEdges(start, observed.length)];
  const residuals = observed.map((value, day) => value - forecasts[day]);
  return [
    {
      name,
      quantity,
      height: 220,
      lines: [
        { name: 'Observed', hue: 'text', edges, values: observed },
        { name: props.label, hue: HUES.blue, edges, values: forecasts, low: lower, high: upper },
      ],
    },
    {
      name: 'Residuals',
      quantity,
      height: 120,
      lines: [{ name: `Observed less ${props.label.toLowerCase()}`, hue: HUES.vermilion, edges, values: residuals }],
    },
  ];
});

const scatter = computed(() => {
  const { quantity } = props.study.origin.channels[0];
  const shown = (values: Float64Array): Float64Array => values.map((value) => project.shown(value, quantity));
  const names = [project.withUnit('Observed', quantity), project.withUnit(props.label, quantity)] as const;
  return scatterOption(
    completePairs(shown(props.study.observed), shown(props.hindcast.forecasts)),
    names,
    theme.palette,
  );
});
const importance = computed(() => importanceOption(props.importances));

describeExports(() => ({ facts: { Reading: props.help } }));
</script>

<template>
  <TimeChart :panels="panels" />
  <div class="columns">
    <BaseChart :name="`${label} against observed`" :option="scatter" :height="300" />
    <BaseChart v-if="importances.length > 0" name="Importance of each input" :option="importance" :height="300" />
    <slot />
  </div>
  <p class="help">
    <template v-if="importances.length > 0"
      >An input’s importance is how much the error grows when it is shuffled among the days.</template
    >
    {{ help }}
  </p>
</template>
