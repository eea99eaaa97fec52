<script setup lang="ts">
/** What each morning foresaw and ordered, over what then happened. */
import { computed, ref } from 'vue';
import { isoDate, positionsAt, toDay } from '../../../../core/base/time.ts';
import type { Track } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import type { TimeLine, TimePanel } from '../../../ui/charts/time-lines.ts';
import TimeChart from '../../../ui/charts/TimeChart.vue';
import DataTable from '../../../ui/controls/DataTable.vue';
import DateField from '../../../ui/controls/DateField.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import { HUES } from '../../../ui/stores/palette.ts';
import { useProject } from '../../../ui/stores/project.ts';

const props = defineProps<{ lastDate?: string; latest: number }>();
const project = useProject();

const DAYS_SHOWN = 90;
const LEADS = new Map(
  [0, 1, 2, 4, 6, 13].map((days) => [
    days,
    days === 0 ? 'its own morning' : `${days} ${days > 1 ? 'days' : 'day'} before`,
  ]),
);
const from = ref(props.lastDate && isoDate(toDay(props.lastDate) - DAYS_SHOWN));
const [to, leadDays] = [ref<string>(), ref(0)];
const { result, error, isBusy } = useLive(
  () => ({ request: { from: from.value, to: to.value, leadDays: leadDays.value }, latest: props.latest }),
  ({ request }) => api.call('log.compare', request),
);

const LOOKS: Record<Track['role'], Pick<TimeLine, 'hue' | 'style'>> = {
  measured: { hue: 'text' },
  bridged: { hue: HUES.vermilion, style: 'points' },
  logged: { hue: HUES.green, style: 'points' },
  foreseen: { hue: HUES.blue },
};
const BAND_HEADINGS = {
  values: 'Forecast, median',
  low: 'Forecast, 5th percentile',
  high: 'Forecast, 95th percentile',
};

const panels = computed((): TimePanel[] =>
  (result.value?.panels ?? []).map(({ name, quantity, tracks }) => ({
    name,
    quantity,
    height: 150,
    lines: tracks.map(({ role, edges, ...track }) => ({
      ...track,
      ...LOOKS[role],
      ...(role === 'foreseen' && quantity === 'level' && { style: 'points' }),
      edges: positionsAt(edges, project.model.timeZone),
      headings: track.low && BAND_HEADINGS,
    })),
  })),
);
</script>

<template>
  <PanelCard
    title="The log against the record"
    help="Each order holds until the next. Amended values stand in for the first, and withdrawn entries are left out."
    :subject="{ of: { Mornings: result?.dates }, facts: { 'Forecast of': LEADS.get(leadDays) }, series: [] }"
  >
    <div class="row">
      <DateField v-model="from" label="From" absent="the first" />
      <DateField v-model="to" label="To" absent="the last" />
      <label class="field">
        <span>Forecast of</span>
        <select v-model="leadDays">
          <option v-for="[days, words] in LEADS" :key="days" :value="days">{{ words }}</option>
        </select>
      </label>
    </div>
    <p v-if="error" class="notice bad">{{ error }}</p>
    <div v-else-if="result" class="stack" :aria-busy="isBusy">
      <WarningList :warnings="result.warnings" />
      <TimeChart :panels="panels" />
      <DataTable v-if="result.errors.rows.length > 0" v-bind="result.errors" />
      <p v-else class="muted">The record does not reach these mornings yet.</p>
    </div>
  </PanelCard>
</template>
