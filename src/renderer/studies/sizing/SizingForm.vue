<script setup lang="ts">
import { computed, type WritableComputedRef } from 'vue';
import { areaOfPrism, reshapeValley, type SizingRequest } from '../../../core/studies/sizing/index.ts';
import DateField from '../../ui/controls/DateField.vue';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSizing } from './store.ts';

const props = defineProps<{ request: SizingRequest }>();
const [project, sizing, navigation] = [useProject(), useSizing(), useNavigation()];

function setting<Key extends keyof SizingRequest>(key: Key): WritableComputedRef<SizingRequest[Key]> {
  return computed({
    get: () => props.request[key],
    set: (value) => sizing.change({ [key]: value }),
  });
}
const [yieldPercentile, steadyFlow, power] = [setting('yieldPercentile'), setting('yield'), setting('power')];
const [efficiency, floodPercentile, outletArea] = [
  setting('efficiency'),
  setting('floodPercentile'),
  setting('outletArea'),
];
const [lakeArea, valleyLevel, deadLevel] = [setting('lakeArea'), setting('valleyLevel'), setting('deadLevel')];
const [freeboard, member, from, to] = [setting('freeboard'), setting('member'), setting('from'), setting('to')];

const flowNames = computed(() => sizing.flows.map(({ name }) => name));
const members = computed(() => sizing.flows.find(({ name }) => name === props.request.inflow)?.members ?? 1);
const chooseFlow = (inflow: string | undefined): void =>
  sizing.change({ inflow, from: undefined, to: undefined, member: undefined, reservoir: undefined });

/** The valley of a reservoir with upright sides, which every alternative shares. */
const valley = computed(() => {
  const { name, table = [], deadLevel: dead } = sizing.reservoir ?? {};
  const area = areaOfPrism(table);
  if (name === undefined || area === undefined) return undefined;
  return { name, area, top: table[1][0], lowest: dead ?? table[0][0] };
});
function reshape(changes: { area?: number; top?: number }): void {
  if (!valley.value) return;
  const { name, area, top } = { ...valley.value, ...changes };
  project.edit('Change the valley', (draft) => reshapeValley(draft, name, area, top));
}
function showTable(): void {
  navigation.goTo([
    'elements',
    project.model.elements.findIndex(({ name }) => name === sizing.reservoir?.name),
    'table',
  ]);
}
</script>

<template>
  <PanelCard title="River and target">
    <NameField label="Inflow" :names="flowNames" :model-value="request.inflow" @update:model-value="chooseFlow" />
    <NumberField v-if="members > 1" v-model="member" label="Member" whole :min="1" :max="members" />
    <div class="pairs">
      <NumberField v-model="power" label="Power target" quantity="power" :min="0" above-min />
      <NumberField v-model="efficiency" label="Efficiency" quantity="fraction" :min="0" above-min :max="1" />
      <NumberField
        v-model="yieldPercentile"
        label="Yield percentile"
        :min="0"
        :max="100"
        :disabled="steadyFlow !== undefined"
      />
      <NumberField v-model="steadyFlow" label="Or a set yield" quantity="flow" :min="0" above-min absent="none" />
      <NumberField v-model="floodPercentile" label="Flood percentile" :min="0" :max="100" />
      <NumberField v-model="outletArea" label="Area of an outlet" quantity="opening" :min="0" above-min />
    </div>
    <details :open="request.from !== undefined || request.to !== undefined">
      <summary>Part of the record</summary>
      <div class="pairs">
        <DateField v-model="from" label="From" absent="the first day" />
        <DateField v-model="to" label="To" absent="the last day" />
      </div>
    </details>
  </PanelCard>

  <PanelCard title="Valley">
    <NameField
      v-if="sizing.reservoirs.length > (sizing.reservoir ? 1 : 0)"
      label="Site"
      :names="sizing.reservoirs"
      :absent="sizing.reservoir && request.reservoir === undefined ? undefined : 'Where the inflow goes'"
      :model-value="sizing.reservoir?.name"
      @update:model-value="sizing.change({ reservoir: $event })"
    />
    <div class="pairs">
      <template v-if="valley">
        <NumberField
          label="Lake area"
          quantity="area"
          :min="0"
          above-min
          :model-value="valley.area"
          @update:model-value="reshape({ area: $event })"
        />
        <NumberField
          label="Highest crest"
          quantity="level"
          :min="valley.lowest"
          above-min
          :model-value="valley.top"
          @update:model-value="reshape({ top: $event })"
        />
      </template>
      <template v-else-if="!sizing.reservoir">
        <NumberField v-model="lakeArea" label="Lake area" quantity="area" :min="0" above-min absent="unknown" />
        <NumberField v-model="valleyLevel" label="Highest crest" quantity="level" :min="0" above-min absent="unknown" />
        <NumberField v-model="deadLevel" label="Dead level" quantity="level" :min="0" absent="the bed" />
      </template>
      <NumberField v-model="freeboard" label="Freeboard" quantity="level" :min="0" />
    </div>
    <p v-if="sizing.reservoir" class="help">
      The valley is <button class="link" @click="showTable">the table of {{ sizing.reservoir.name }}</button>, which
      every alternative shares.
      {{ sizing.reservoir.note }}
    </p>
    <p v-else class="help">Levels are heights above the river bed, and the lake has upright sides.</p>
  </PanelCard>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 8px;
}
.pairs :deep(input) {
  /* An empty field asks for the room of its placeholder, which half a column may not have. */
  width: 100% !important;
  min-width: 0 !important;
}
</style>
