<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeOrigin } from '../../../core/inflows/learned.ts';
import {
  describeTest,
  errorByCalendarDay,
  GENERATION_LABELS,
  generationModelsTable,
  generationYearsTable,
  type GenerationModelId,
} from '../../../core/studies/forecasts/index.ts';
import { api } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { calendarErrorOption } from './chart-options.ts';
import HindcastCharts from './HindcastCharts.vue';
import { MODEL_HELP } from './model-help.ts';
import ResultNotices from './ResultNotices.vue';
import { useForecasts, type Choices } from './store.ts';
import WeatherScenario from './WeatherScenario.vue';

const props = defineProps<{ target: string; choices: Choices }>();
const [forecasts, theme] = [useForecasts(), useTheme()];
const saved = useLive(
  () => forecasts.version,
  () => api.call('forecast.savedGeneration', { target: props.target }),
);
const comparison = computed(() => saved.result.value?.comparison);
const models = computed(() => comparison.value?.models ?? []);
const picked = ref<GenerationModelId>();
const model = computed(() => models.value.find(({ id }) => id === picked.value) ?? models.value.at(0));
const hindcast = computed(() => comparison.value?.hindcasts.find(({ id }) => id === model.value?.id));

const calendarErrors = computed(() => {
  const { start = 0, observed = new Float64Array(), hindcasts = [] } = comparison.value ?? {};
  const shown = [...new Set([model.value?.id, 'calendar'])].flatMap((id) => hindcasts.filter((each) => each.id === id));
  const errors = shown.map(({ id, forecasts: modelled }) => ({
    name: GENERATION_LABELS[id],
    ...errorByCalendarDay(start, { observed, modelled }),
  }));
  return calendarErrorOption(errors, theme.palette);
});
</script>

<template>
  <JobProgress :job="forecasts.generationJob" label="Comparing models" />
  <p v-if="saved.error.value" class="notice bad" role="alert">{{ saved.error.value }}</p>
  <template v-if="comparison && model && hindcast">
    <ResultNotices
      :synthetic="comparison.origin.synthetic"
      :provenance="saved.result.value?.provenance"
      :warnings="comparison.warnings"
    />
    <PanelCard
      title="Leaderboard"
      :help="`${describeOrigin(comparison.origin)}: ${describeTest(comparison.settings)}. Best first, by ${comparison.rankedBy.toUpperCase()}. Click a model to look into it.`"
    >
      <DataTable
        v-bind="generationModelsTable(comparison)"
        hide-name
        pickable
        :selected="models.indexOf(model)"
        @pick="picked = models[$event].id"
      />
    </PanelCard>
    <PanelCard
      :title="`${GENERATION_LABELS[model.id]}, on years it had not seen`"
      :help="MODEL_HELP[model.id]"
      :subject="{ of: { Model: GENERATION_LABELS[model.id] }, facts: { Test: describeTest(comparison.settings) } }"
    >
      <HindcastCharts
        :study="comparison"
        :hindcast="hindcast"
        :importances="model.importances"
        label="Modelled"
        help="The error by calendar day is the mean of the test years, shaded by one standard deviation."
      >
        <BaseChart name="Error by calendar day" :option="calendarErrors" />
        <DataTable v-bind="generationYearsTable(comparison, model)" :max-height="260" />
      </HindcastCharts>
    </PanelCard>
    <WeatherScenario :origin="comparison.origin" :model="model.id" :choices="choices" />
  </template>
  <EmptyState
    v-else-if="saved.result.value && !forecasts.generationJob.isRunning"
    :title="`No model of ${target} yet`"
    text="Tick the weather of one region or several and press Compare models. They learn from the earlier years and are tested on the later ones. You can then turn any weather into generation."
  />
</template>
