<script setup lang="ts">
/** The standard plot of a run. A click on a day asks why. */
import { computed } from 'vue';
import { isoDate } from '../../core/calendar/dates.ts';
import type { RunRequest } from '../../core/runs/request.ts';
import { BAND_PERCENTILE } from '../../core/runs/spread.ts';
import type { RunView } from '../../core/runs/view.ts';
import type { TimePanel } from '../charts/time-lines.ts';
import TimeChart from '../charts/TimeChart.vue';
import { useNavigation } from '../stores/navigation.ts';
import { governingStrip, standardPanels } from './panels.ts';

const props = defineProps<{
  view: RunView;
  /** The request that gave the view. */
  run: RunRequest;
  /** In place of the standard ones. */
  panels?: readonly TimePanel[];
  height?: number;
}>();
const navigation = useNavigation();
const drawn = computed(() => props.panels ?? standardPanels(props.view, props.height));
const strip = computed(() => governingStrip(props.view));

function ask(day: number): void {
  const reservoir = props.view.governing && props.view.element;
  navigation.question = { date: isoDate(day), reservoir, run: { ...props.run, period: props.view.period } };
}
</script>

<template>
  <div class="stack tight">
    <TimeChart :panels="drawn" :strip="strip" :marked="navigation.askedDay" pickable @pick="ask">
      <template #tools><slot name="tools" /></template>
    </TimeChart>
    <p v-if="view.memberCount > 1" class="help">
      Lines are the median of {{ view.memberCount }} members. Bands run from their {{ BAND_PERCENTILE }}th to their
      {{ 100 - BAND_PERCENTILE }}th percentile.
    </p>
  </div>
</template>
