<script setup lang="ts">
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { extent, mean } from '../../../core/base/arrays.ts';
import { toStored, unitOf } from '../../../core/base/units.ts';
import { freeName, namesOf } from '../../../core/engine/model.ts';
import type { Origin } from '../../../core/inflows/learned.ts';
import { GENERATION_LABELS, type GenerationModelId } from '../../../core/studies/forecasts/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { dailyEdges, type TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { maySaveSeries } from './save-series.ts';
import type { Choices } from './store.ts';

const props = defineProps<{
  origin: Origin;
  model: GenerationModelId;
  choices: Choices;
}>();
const [project, messages, job] = [useProject(), useMessages(), useJob<never>()];
const [target, drivers] = [computed(() => props.origin.channels[0]), computed(() => props.origin.channels.slice(1))];

/** By driver, the series that stands in for it. */
const standIns = reactive(new Map<string, string>());
const [warming, rainChange, name] = [ref(0), ref(0), ref('')];
const unusedName = computed(() => freeName(`Modelled ${target.value.name}`, namesOf(project.series)));
/** A change in temperature takes the unit's size, and not its offset. */
const degree = computed(() => {
  const unit = unitOf('temperature', project.units);
  return { symbol: unit.symbol, factor: toStored(1, unit) - toStored(0, unit) };
});
const has = (role: string): boolean => drivers.value.some((driver) => driver.role === role);
const namesLike = (quantity: string): string[] =>
  props.choices.series.filter((series) => series.quantity === quantity).map((series) => series.name);

const scenario = computed(() => ({
  target: target.value.name,
  model: props.model,
  weather: [...standIns].map(([driver, series]) => ({ driver, series })),
  warming: has('temperature') ? warming.value * degree.value.factor : 0,
  rainChange: has('rain') ? rainChange.value : 0,
}));
const result = shallowRef<Output<'forecast.generate'>>();
watch(
  () => JSON.stringify([scenario.value, props.origin]),
  () => (result.value = undefined),
);

async function generate(keep: boolean): Promise<void> {
  const input = { ...scenario.value, keep, name: name.value.trim() || unusedName.value };
  if (keep && !(await maySaveSeries(input.name))) return;
  result.value = await job.run((options) => api.call('forecast.generate', input, options));
  if (keep && result.value) messages.tell(`Saved the series “${result.value.series.name}”.`);
}

const panels = computed((): TimePanel[] => {
  if (!result.value) return [];
  const { start, members, quantity } = result.value.series;
  const across = (summarise: (values: number[]) => number): Float64Array =>
    members[0].map((_, day) => summarise(members.map((member) => member[day])));
  const band = members.length > 1 && {
    low: across((values) => extent(values)[0]),
    high: across((values) => extent(values)[1]),
  };
  const label = band ? `Mean and range of ${members.length} members` : 'Modelled';
  return [
    {
      name: target.value.name,
      quantity,
      lines: [{ name: label, edges: dailyEdges(start, members[0].length), values: across(mean), ...band }],
    },
  ];
});

describeExports(() => ({
  of: { Model: GENERATION_LABELS[props.model] },
  facts: {
    Weather: [...standIns].map(([driver, series]) => `${series} in place of ${driver}`).join('; '),
    Warming: has('temperature') ? `${warming.value} ${degree.value.symbol}` : undefined,
    'Change in precipitation': has('rain') ? project.format(rainChange.value, 'fraction') : undefined,
  },
}));
</script>

<template>
  <PanelCard
    title="Weather scenario"
    :help="`${GENERATION_LABELS[model]}, trained on the whole record, turns any weather into generation.`"
  >
    <div class="row choices">
      <label v-for="driver in drivers" :key="driver.name" class="field">
        <span>For {{ driver.name }}, use</span>
        <NameSelect
          :label="`For ${driver.name}, use`"
          :names="namesLike(driver.quantity)"
          :model-value="standIns.get(driver.name) ?? driver.name"
          @update:model-value="standIns.set(driver.name, $event ?? driver.name)"
        />
      </label>
      <NumberField
        v-if="has('temperature')"
        v-model="warming"
        :label="`Warmer by (${degree.symbol})`"
        :min="-50"
        :max="50"
      />
      <NumberField
        v-if="has('rain')"
        v-model="rainChange"
        label="Change in precipitation"
        quantity="fraction"
        :min="-1"
        :max="10"
      />
      <button :disabled="job.isRunning" @click="generate(false)">Work out generation</button>
    </div>
    <JobProgress :job="job" label="Working out generation" />
    <template v-if="result">
      <p v-if="result.warnings.length > 0" class="notice warning">{{ result.warnings.join('\n') }}</p>
      <p>
        The mean is {{ project.format(result.mean, target.quantity) }}.
        <template v-if="result.unchangedMean !== undefined">
          With the same weather unchanged it is {{ project.format(result.unchangedMean, target.quantity) }}.
        </template>
      </p>
      <TimeChart :panels="panels" />
    </template>
    <div v-if="(result || job.error) && !project.summary?.readOnly" class="row">
      <input v-model="name" aria-label="Name of the series" :placeholder="unusedName" maxlength="200" size="30" />
      <button :disabled="job.isRunning" @click="generate(true)">Save as a series</button>
    </div>
  </PanelCard>
</template>

<style scoped>
.choices {
  align-items: end;
}
</style>
