<script setup lang="ts">
/** Computes a reservoir's inflow from series of its storage or level and of what left it. */
import { computed, ref } from 'vue';
import { plural, type Quantity } from '../../../core/base/units.ts';
import { ofKind } from '../../../core/engine/model.ts';
import type { StorageTiming } from '../../../core/inflows/balance.ts';
import { api } from '../../ui/api/client.ts';
import { seriesLine } from '../../ui/charts/series-line.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const emit = defineEmits<{ close: [] }>();
const [project, data, job] = [useProject(), useData(), useJob()];
const measuring = (...quantities: Quantity[]): string[] =>
  project.series.filter(({ quantity }) => quantities.includes(quantity)).map(({ name }) => name);
const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir').map(({ name }) => name));

const lake = ref(measuring('volume').at(0) ?? measuring('level').at(0));
const [releases, evaporation, reservoir] = [ref<string[]>([]), ref<string>(), ref<string>()];
const [storageAt, smooth, name] = [ref<StorageTiming>(), ref(true), ref('Computed inflow')];
const isLevel = computed(() => measuring('level').includes(lake.value ?? ''));
const readsTable = computed(() => isLevel.value || measuring('depthRate').includes(evaporation.value ?? ''));

const input = computed(() => {
  if (lake.value === undefined || releases.value.length === 0) return undefined;
  const request = {
    ...(isLevel.value ? { level: lake.value } : { storage: lake.value }),
    ...{ release: [...releases.value], evaporation: evaporation.value },
    ...{ storageAt: storageAt.value, smooth: smooth.value },
  };
  return { reservoir: reservoir.value, request };
});
const { result, error, isBusy } = useLive(
  () => input.value,
  (given) => api.call('data.previewInflow', given),
);
const panels = computed((): TimePanel[] => {
  if (!result.value) return [];
  const line = { ...seriesLine(result.value.series, project.model.timeZone), name: 'Computed', hue: 0 };
  const raw = { ...line, name: 'Before smoothing', values: result.value.raw, hue: 1, style: 'dotted' as const };
  return [{ name: 'Computed inflow', quantity: 'flow', lines: smooth.value ? [raw, line] : [line] }];
});

async function add(): Promise<void> {
  if (!input.value) return;
  const named = { ...input.value, request: { ...input.value.request, name: name.value } };
  const added = await job.run((options) => api.call('data.addInflow', named, options));
  if (!added) return;
  [data.selected, data.warnings] = [added.name, added.warnings];
  emit('close');
}
</script>

<template>
  <PanelCard title="Inflow from levels" help="The inflow is the change in storage plus all that left the lake.">
    <div class="row">
      <SelectField v-model="lake" label="Storage or level">
        <option :value="undefined" disabled>Choose a series…</option>
        <option v-for="each in measuring('volume', 'level', 'number')" :key="each" :value="each">{{ each }}</option>
      </SelectField>
      <SelectField
        v-model="storageAt"
        label="Read at"
        :choices="{ start: 'The start of its step', end: 'The end of its step' }"
      >
        <option :value="undefined">Work it out</option>
      </SelectField>
      <SelectField v-model="evaporation" label="Evaporation">
        <option :value="undefined">None</option>
        <option v-for="each in measuring('flow', 'depthRate', 'number')" :key="each" :value="each">{{ each }}</option>
      </SelectField>
      <SelectField v-if="readsTable && reservoirs.length > 1" v-model="reservoir" label="Table of">
        <option :value="undefined" disabled>Choose a reservoir…</option>
        <option v-for="each in reservoirs" :key="each" :value="each">{{ each }}</option>
      </SelectField>
      <label class="field"><span>Name</span><input v-model="name" /></label>
    </div>
    <TickList
      v-model="releases"
      label="Releases and spills, which are added up"
      :items="measuring('flow', 'number').map((name) => ({ id: name, name }))"
    />
    <label class="inline"><input v-model="smooth" type="checkbox" />Smooth it, keeping its volume</label>
    <div v-if="result" class="stack" :aria-busy="isBusy">
      <WarningList :warnings="result.warnings" label="Notes on the inflow" />
      <TimeChart :panels="panels" />
    </div>
    <JobProgress :job="job" label="Computing" />
    <div class="row">
      <span v-if="error" class="bad" role="alert">{{ error }}</span>
      <span v-else-if="result" role="status"
        >It averages {{ project.format(result.mean, 'flow') }}, and is negative in
        {{ plural(result.negative, 'step') }}.</span
      >
      <span v-else class="muted">Choose the storage or the level, and tick each release.</span>
      <button class="push" @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="isBusy || job.isRunning || !result || !name.trim()" @click="add">
        Add the series
      </button>
    </div>
  </PanelCard>
</template>
