<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, ref } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { describeValues, valuesTable, waterValuesStudy } from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useSavedResult } from '../../ui/results/saved.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useToday, useWaterValues } from './store.ts';
import { valuesBySeason } from './value-chart.ts';

const [project, today, store] = [useProject(), useToday(), useWaterValues()];
const { result: saved } = useSavedResult(waterValuesStudy);
const values = computed(() => saved.value?.result);
const chosen = ref<string>();
const reservoir = computed(
  () => values.value?.reservoirs.find(({ name }) => name === chosen.value) ?? values.value?.reservoirs[0],
);
const chart = computed(
  (): EChartsOption | undefined =>
    values.value && reservoir.value && valuesBySeason(values.value.dates, reservoir.value, project.model),
);
const canAddRules = computed(
  () => !saved.value?.provenance.outOfDate && values.value?.reservoirs.some(({ breakEvenPrices }) => breakEvenPrices),
);

async function workOut(): Promise<void> {
  const { date, minimumGeneration } = today.request;
  store.added = undefined;
  await store.job.run((options) => api.call('dispatch.waterValues', { date, minimumGeneration }, options));
}

async function addRules(): Promise<void> {
  await project.saved();
  store.added = await api.call('dispatch.addValueRules');
}

describeExports(() => ({ of: { Date: values.value?.date }, warnings: values.value?.warnings }));
</script>

<template>
  <JobProgress :job="store.job" label="Valuing the stored water" />
  <EmptyState
    v-if="!values || !reservoir || !chart"
    title="What is the water worth?"
    text="One more unit of water is worth much in a low lake before the dry season, and nothing in a full one before a flood. This draws that value for each reservoir, by season and storage, from the years before the morning’s date."
  >
    <button class="primary" :disabled="store.job.isRunning" @click="workOut">Work out the values</button>
  </EmptyState>
  <template v-else>
    <MadeFrom :provenance="saved?.provenance" />
    <PanelCard
      title="Water values by season and storage"
      help="After normal inflow. Each line is a filling of the useful storage."
    >
      <template #tools>
        <NameSelect
          :model-value="reservoir.name"
          label="Reservoir"
          :names="values.reservoirs.map(({ name }) => name)"
          @update:model-value="chosen = $event"
        />
        <button :disabled="store.job.isRunning" @click="workOut">
          Work out for {{ localDate(today.request.date) }}
        </button>
        <button
          :disabled="!canAddRules"
          title="Each plant generates when the price is above the value of its water, in place of its strategies"
          @click="addRules"
        >
          Add as rules
        </button>
      </template>
      <p v-if="store.added" role="status">
        The rules are added. See them on the Rules screen, or take them back with Undo.
      </p>
      <WarningList :warnings="[...(store.added?.warnings ?? []), ...values.warnings]" />
      <BaseChart :name="`Water values of ${reservoir.name}`" hide-name :option="chart" />
      <p v-for="text in describeValues(values)" :key="text" class="help">{{ text }}</p>
    </PanelCard>
    <PanelCard :title="`On ${localDate(values.date)}`">
      <DataTable v-bind="valuesTable({ ...values, reservoirs: [reservoir] })" hide-name />
    </PanelCard>
  </template>
</template>
