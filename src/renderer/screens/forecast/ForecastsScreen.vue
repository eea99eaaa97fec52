<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { api } from '../../api/client.ts';
import EmptyState from '../../controls/EmptyState.vue';
import ScreenFrame from '../../controls/ScreenFrame.vue';
import TabBar from '../../controls/TabBar.vue';
import { useLive } from '../../stores/calls.ts';
import { useNavigation } from '../../stores/navigation.ts';
import GenerationResults from './GenerationResults.vue';
import GenerationSettings from './GenerationSettings.vue';
import InflowResults from './InflowResults.vue';
import InflowSettings from './InflowSettings.vue';
import { useForecasts } from './store.ts';
import SubjectForm from './SubjectForm.vue';

const [forecasts, navigation] = [useForecasts(), useNavigation()];
const { result: choices } = useLive(
  () => forecasts.version,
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

/** The likeliest kinds first, and then whatever has a comparison although its series is gone. */
const targets = computed(() => {
  const records = choices.value?.series.filter(({ isRecord, role }) => isRecord && role === 'other') ?? [];
  const names = TARGETS[forecasts.kind].quantities.flatMap((wanted) =>
    records.filter(({ quantity }) => quantity === wanted),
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
</script>

<template>
  <ScreenFrame
    title="Forecasts"
    help="Compare models on years they have not seen, and put the best to use."
    side-width="270px"
  >
    <template #tools><TabBar v-model="forecasts.kind" label="What to forecast" :tabs="TABS" /></template>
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
        :text="`This needs ${TARGETS[forecasts.kind].needs}.`"
      >
        <button class="primary" @click="navigation.go('data')">Import data</button>
      </EmptyState>
      <InflowResults v-else-if="forecasts.kind === 'inflow'" :key="target" :target="target" />
      <GenerationResults v-else :key="target" :target="target" :choices="choices" />
    </template>
  </ScreenFrame>
</template>
