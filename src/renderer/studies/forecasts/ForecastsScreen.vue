<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { api } from '../../ui/api/client.ts';
import { pickFiles } from '../../ui/api/files.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from '../../workbench/data/data-store.ts';
import ImportView from '../../workbench/data/ImportView.vue';
import GenerationResults from './GenerationResults.vue';
import GenerationSettings from './GenerationSettings.vue';
import InflowResults from './InflowResults.vue';
import InflowSettings from './InflowSettings.vue';
import { useForecasts } from './store.ts';
import SubjectForm from './SubjectForm.vue';

const [forecasts, project, data] = [useForecasts(), useProject(), useData()];
const { result: choices } = useLive(
  () => (forecasts.isLoaded ? forecasts.version : undefined),
  () => api.call('forecast.choices'),
);

const TABS = [
  { id: 'inflow', label: 'Inflow' },
  { id: 'generation', label: 'Generation from weather' },
] as const;
const TARGETS = {
  inflow: { quantities: ['flow', 'depthRate', 'number'], needs: 'a daily record of flow, two years long or more' },
  generation: {
    quantities: ['power', 'fraction', 'energy', 'number'],
    needs:
      'a daily record of a run-of-river plant’s power or capacity factor, with precipitation, temperature or snow for the same days',
  },
};

/** The likeliest first: by kind, real before synthetic, and then by size. Last, what has results but is gone. */
const targets = computed(() => {
  const records = choices.value?.series.filter(({ isRecord }) => isRecord) ?? [];
  const hasWeather = records.some(({ role }) => role !== 'other');
  const candidates = project.series
    .filter(({ name }) => records.some((record) => record.name === name && record.role === 'other'))
    // With no weather beside it, a series with no unit is more likely an index than a plant's output.
    .filter(({ quantity }) => quantity !== 'number' || hasWeather || forecasts.kind === 'inflow')
    .toSorted((a, b) => Number(a.synthetic) - Number(b.synthetic) || b.mean - a.mean);
  const names = TARGETS[forecasts.kind].quantities.flatMap((wanted) =>
    candidates.filter(({ quantity }) => quantity === wanted),
  );
  return [...new Set([...names.map(({ name }) => name), ...(choices.value?.[forecasts.kind] ?? [])])];
});
const target = computed(() => forecasts[forecasts.kind].target);

watchEffect(() => {
  if (!choices.value || (target.value !== undefined && targets.value.includes(target.value))) return;
  Object.assign(forecasts[forecasts.kind], {
    target: choices.value[forecasts.kind].at(-1) ?? targets.value[0],
    drivers: undefined,
  });
});

async function openFile(): Promise<void> {
  data.open(await pickFiles());
}
const isMonthly = computed(() =>
  project.series.some(({ step, quantity }) => step === 'month' && TARGETS[forecasts.kind].quantities[0] === quantity),
);

// What a comparison rests on is said by its own notices.
describeExports(() => ({
  of: { Series: target.value },
  series: project.series.filter(({ name }) => name === target.value),
}));
</script>

<template>
  <ImportView v-if="data.file" :key="data.opened" />
  <ScreenFrame
    v-else
    title="Forecasts"
    help="Compare models on years they have not seen, and put the best to use."
    side-width="270px"
  >
    <template #tools
      ><button v-if="target !== undefined" @click="openFile">Import a file…</button
      ><TabBar v-model="forecasts.kind" label="What to forecast" :tabs="TABS"
    /></template>
    <template v-if="choices && target !== undefined" #side>
      <SubjectForm :key="forecasts.kind" :kind="forecasts.kind" :choices="choices" :targets="targets" :target="target">
        <InflowSettings v-if="forecasts.kind === 'inflow'" />
        <GenerationSettings v-else />
      </SubjectForm>
    </template>
    <template v-if="choices">
      <EmptyState
        v-if="target === undefined"
        title="There is no series to model"
        :text="`This needs ${TARGETS[forecasts.kind].needs}.${isMonthly ? ' This project’s is monthly.' : ''}`"
      >
        <button class="primary" @click="openFile">Import a file…</button>
      </EmptyState>
      <InflowResults v-else-if="forecasts.kind === 'inflow'" :key="target" :target="target" />
      <GenerationResults v-else :key="target" :target="target" :choices="choices" />
    </template>
  </ScreenFrame>
</template>
