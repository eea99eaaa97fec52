<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { nameKey } from '../../../core/base/series.ts';
import {
  asFields,
  catchmentFields,
  catchmentSchema,
  DISPATCH_FIELD_GROUPS,
  markGuessed,
  dispatchSettings,
} from '../../../core/engine/model.ts';
import { isUncalibrated } from '../../../core/inflows/catchments.ts';
import { api } from '../../ui/api/client.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import CalibrationPanel from './CalibrationPanel.vue';
import { useCatchments } from './catchment-store.ts';
import { useDispatch } from './store.ts';
import VerificationPanel from './VerificationPanel.vue';

const { flow: flowField, ...CATCHMENT_FIELDS } = asFields(catchmentFields);
const FORECAST_FIELDS = { forecasts: DISPATCH_FIELD_GROUPS.forecasts.forecasts };

const project = useProject();
const dispatch = useDispatch();
const store = useCatchments();
const catchments = computed(() => project.model.dispatch?.catchments ?? []);
/** With rain to drive it, a model can be fitted to any gauge, before that feeds the network. */
const gauges = computed(() =>
  project.series.some(({ quantity }) => quantity === 'depthRate')
    ? project.series.flatMap(({ name, quantity, isArchive }) => (quantity === 'flow' && !isArchive ? name : []))
    : [],
);
const names = computed(() => [
  ...new Map(
    [...(dispatch.record?.flows ?? []), ...catchments.value.map((each) => each.flow), ...gauges.value].map((name) => [
      nameKey(name),
      name,
    ]),
  ).values(),
]);
const flow = computed(() => names.value.find((name) => name === store.flow) ?? names.value.at(0));
watchEffect(() => (store.shownFlow = flow.value));
const isForFlow = (catchment: { flow: string }): boolean => nameKey(catchment.flow) === nameKey(flow.value ?? '');
const index = computed(() => catchments.value.findIndex(isForFlow));

function add(): void {
  const firstOf = (quantity: string): string | undefined =>
    project.series.find((series) => series.quantity === quantity)?.name;
  const catchment = catchmentSchema.parse({
    flow: flow.value,
    area: 1000,
    precipitation: firstOf('depthRate') ?? '',
    temperature: firstOf('temperature'),
  });
  markGuessed(catchment, 'area', []);
  project.edit('Add a catchment', (model) => (model.dispatch = dispatchSettings(model)).catchments.push(catchment));
}
const remove = (): void =>
  project.edit('Remove the catchment', (model) => model.dispatch?.catchments.splice(index.value, 1));
const allowImports = (): void =>
  project.edit('Use imported forecasts', (model) => (model.dispatch = dispatchSettings(model)));

async function useModelled(): Promise<void> {
  await project.saved();
  await api.call('dispatch.useModelledFlow', { flow: flow.value });
  useMessages().tell(`${flow.value} is now the model’s flow. Undo brings back the series as it was.`);
}
</script>

<template>
  <EmptyState
    v-if="flow === undefined"
    title="Nothing to forecast"
    text="No inflow of the network takes its flow from a series."
  />
  <div v-else class="layout">
    <div class="stack">
      <PanelCard
        title="Catchment model"
        help="GR4J with snow turns each earlier year’s weather into a member of the forecast."
      >
        <label class="field"
          ><span>{{ flowField.label }}</span
          ><NameSelect :model-value="flow" label="Flow" :names="names" @update:model-value="store.flow = $event"
        /></label>
        <template v-if="index >= 0">
          <p v-if="catchments.filter(isForFlow).length > 1" class="notice warning">
            This flow has more than one model, and only this one is used. Remove it to use the next.
          </p>
          <p v-if="isUncalibrated(catchments[index])" class="notice warning">
            This model has never been calibrated. Today uses it only if it happens to fit the measured flow.
          </p>
          <FieldForm :fields="CATCHMENT_FIELDS" :owner="catchments[index]" :path="['dispatch', 'catchments', index]" />
          <div class="row">
            <button @click="remove">Remove the model</button>
            <button title="For a test bed in which the model makes no error" @click="useModelled">
              Replace the series with the model’s flow
            </button>
          </div>
        </template>
        <template v-else>
          <p class="muted">
            This flow is forecast by its own earlier years. With daily precipitation and temperature, a model can start
            from today’s snow and soil.
          </p>
          <div><button @click="add">Add a catchment model</button></div>
        </template>
      </PanelCard>
      <PanelCard
        title="Forecasts from elsewhere"
        help="An imported ensemble takes the place of both, on the days that it covers."
      >
        <FieldForm
          v-if="project.model.dispatch"
          :fields="FORECAST_FIELDS"
          :owner="project.model.dispatch"
          :path="['dispatch']"
        />
        <div v-else><button @click="allowImports">Use imported forecasts</button></div>
      </PanelCard>
    </div>
    <div class="stack">
      <CalibrationPanel v-if="index >= 0" :flow="flow" :index="index" />
      <VerificationPanel :flow="flow" />
    </div>
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template-columns: 390px minmax(0, 1fr);
  gap: var(--gap);
  align-items: start;
}
</style>
