<script setup lang="ts">
import { computed, ref } from 'vue';
import { isoDate } from '../../../core/calendar/dates.ts';
import { INFLOW_MODELS } from '../../../core/forecast/inflow/models.ts';
import type { LatestForecast } from '../../../core/forecast/inflow/latest.ts';
import { plural } from '../../../core/units/format.ts';
import { api } from '../../api/client.ts';
import { HUES } from '../../charts/palette.ts';
import { dailyEdges, type TimePanel } from '../../charts/time-lines.ts';
import TimeChart from '../../charts/TimeChart.vue';
import DataTable, { type TableColumn } from '../../controls/DataTable.vue';
import PanelCard from '../../controls/PanelCard.vue';
import { useMessages } from '../../stores/messages.ts';
import { useProject } from '../../stores/project.ts';

const props = defineProps<{ latest: LatestForecast }>();
const [project, messages] = [useProject(), useMessages()];
const target = computed(() => props.latest.origin.channels[0]);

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
  return [{ name: target.value.name, quantity: target.value.quantity, lines, height: 200 }];
});

const columns = computed((): TableColumn[] => {
  const ofTarget = (label: string): TableColumn => ({ label, quantity: target.value.quantity, digits: 3 });
  return [
    { label: 'Date' },
    ...['Forecast', 'Low', 'High'].map(ofTarget),
    { label: 'Band holds', quantity: 'fraction', digits: 3 },
    ...['RMSE', 'Persistence’s'].map(ofTarget),
  ];
});
const rows = computed(() =>
  props.latest.days.map((day) => [
    isoDate(day.day),
    day.value,
    day.lower,
    day.upper,
    day.coverage,
    day.medianRmse,
    day.persistenceRmse,
  ]),
);

const lead = ref(1);
function describeLead(days: number): string {
  return `day ${days}: ${days === 1 ? 'the day itself' : `${plural(days - 1, 'day')} later`}`;
}

async function saveSeries(): Promise<void> {
  const { name, standIns } = await api.call('forecast.saveSeries', { target: target.value.name, lead: lead.value });
  const note =
    standIns > 0 ? ` On ${plural(standIns, 'day')} an input was missing, and the seasonal mean stands in.` : '';
  messages.tell(`Rules can now read the series “${name}”.${note}`);
}
</script>

<template>
  <PanelCard
    title="Latest forecast"
    :help="`${INFLOW_MODELS[latest.model].label}, from the values up to ${isoDate(latest.issued)}.`"
  >
    <p v-if="latest.warnings.length > 0" class="notice warning">{{ latest.warnings.join('\n') }}</p>
    <TimeChart :panels="panels" />
    <DataTable name="Coming days" :columns="columns" :rows="rows" />
    <div v-if="!latest.usesFutureInputs && !project.summary?.readOnly" class="row">
      <label class="inline">
        For rules: each morning’s out-of-sample forecast for
        <select v-model="lead" aria-label="Lead of the series">
          <option v-for="day in latest.days" :key="day.lead" :value="day.lead">{{ describeLead(day.lead) }}</option>
        </select>
      </label>
      <button @click="saveSeries">Save as a series</button>
    </div>
  </PanelCard>
</template>
