<script setup lang="ts">
import { computed } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { isoDate } from '../../../core/base/time.ts';
import { INFLOW_MODELS, type LatestForecast } from '../../../core/inflows/learned.ts';
import { comingDaysTable } from '../../../core/studies/forecasts/index.ts';
import { dailyEdges, type TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{
  latest: LatestForecast;
  /** Where its ensemble is drawn instead. */ hideChart?: boolean;
}>();
const project = useProject();
const target = computed(() => props.latest.origin.channels[0]);
const next = computed(() => props.latest.days[0]);
const show = (value: number): string => project.format(value, target.value.quantity, 3);

const panels = computed((): TimePanel[] => {
  const { issued, recent, days, usesFutureInputs } = props.latest;
  const lines = [
    {
      name: 'Observed',
      hue: 'text' as const,
      edges: dailyEdges(issued + 1 - recent.length, recent.length),
      values: recent,
    },
    {
      name: `Forecast${usesFutureInputs ? ', weather known,' : ''} and 90 % band`,
      hue: HUES.blue,
      edges: [...days.map(({ day }) => day), days[days.length - 1].day + 1],
      values: days.map(({ value }) => value),
      low: days.map(({ lower }) => lower),
      high: days.map(({ upper }) => upper),
    },
  ];
  return [{ name: target.value.name, quantity: target.value.quantity, lines, height: 170 }];
});
</script>

<template>
  <PanelCard
    title="Latest forecast"
    :help="`${INFLOW_MODELS[latest.model].label}, from the values up to ${localDate(isoDate(latest.issued))}.`"
  >
    <p v-if="latest.warnings.length > 0" class="notice warning">{{ latest.warnings.join('\n') }}</p>
    <p v-if="Number.isFinite(next.upper)" class="next">
      {{ localDate(isoDate(next.day)) }}: <strong>{{ show(next.value) }}</strong>, and nine times in ten between
      {{ project.formatBare(next.lower, target.quantity, 3) }} and {{ show(next.upper) }}.
    </p>
    <TimeChart v-if="!hideChart" :panels="panels" />
    <DataTable v-bind="comingDaysTable(latest)" />
  </PanelCard>
</template>

<style scoped>
.next {
  font-size: 15px;
}
.next strong {
  color: var(--accent);
}
</style>
