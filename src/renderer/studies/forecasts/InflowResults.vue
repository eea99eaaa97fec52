<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  describeInflowModel,
  describeOrigin,
  describeValidation,
  rankModels,
  type InflowModelId,
} from '../../../core/inflows/learned.ts';
import { inflowModelsTable, inflowYearsTable } from '../../../core/studies/forecasts/index.ts';
import { api } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import InflowOutlookView from '../../workbench/inflows/InflowOutlookView.vue';
import { correlogramOption } from './chart-options.ts';
import ForecastForRules from './ForecastForRules.vue';
import HindcastCharts from './HindcastCharts.vue';
import LatestForecast from './LatestForecast.vue';
import { MODEL_HELP } from './model-help.ts';
import ResultNotices from './ResultNotices.vue';
import { useForecasts } from './store.ts';

const props = defineProps<{ target: string }>();
const [forecasts, project, theme] = [useForecasts(), useProject(), useTheme()];
const job = forecasts.inflowJob;
const saved = useLive(
  () => forecasts.version,
  () => api.call('forecast.savedInflow', { target: props.target }),
);
const comparison = computed(() => saved.result.value?.comparison);
const latest = computed(() => saved.result.value?.latest);
const ensemble = computed(() => saved.result.value?.ensemble);
const outOfDate = computed(() => saved.result.value?.provenance?.outOfDate !== undefined);
const hasOnlyGrown = computed(() => outOfDate.value && saved.result.value?.hasOnlyGrown === true);
/** A record that has only grown has a gentler notice of its own. */
const provenance = computed(() => {
  const own = saved.result.value?.provenance;
  return own && hasOnlyGrown.value ? { ...own, outOfDate: undefined } : own;
});
const lagging = computed(() => saved.result.value?.series.filter(({ state }) => state !== 'current') ?? []);
const canWrite = computed(() => !project.summary?.readOnly);
const problem = computed(() => saved.error.value ?? saved.result.value?.problem);
const quantity = computed(() => comparison.value?.origin.channels[0].quantity ?? 'flow');
const runningQuantity = computed(() => project.series.find(({ name }) => name === props.target)?.quantity ?? 'flow');

const ranked = computed(() => rankModels(comparison.value?.models ?? [], forecasts.inflow.highFlowWeight));
const picked = ref<InflowModelId>();
const model = computed(() => ranked.value.find(({ id }) => id === picked.value) ?? ranked.value.at(0));
const hindcast = computed(() => comparison.value?.hindcasts.find(({ id }) => id === model.value?.id));

const correlogram = computed(() =>
  correlogramOption(model.value?.correlogram ?? [], model.value?.days ?? 1, theme.palette),
);

function putToUse(id: InflowModelId): void {
  void job.run((options) => api.call('forecast.train', { target: props.target, model: id }, options));
}
</script>

<template>
  <JobProgress :job="job" label="Comparing models" />
  <PanelCard
    v-if="forecasts.scoresSoFar"
    title="Leaderboard so far"
    help="Cancelling keeps the models that are listed."
  >
    <DataTable
      v-if="forecasts.scoresSoFar.length > 0"
      v-bind="inflowModelsTable(forecasts.scoresSoFar, runningQuantity)"
      hide-name
    />
  </PanelCard>
  <template v-else>
    <p v-if="problem" class="notice bad" role="alert">{{ problem }}</p>
    <p v-for="{ name, lead, state } in lagging" :key="name" class="notice warning">
      The series “{{ name }}” is from an earlier record or model, and rules that read it still get the old values.
      <button
        v-if="state === 'behind' && canWrite"
        class="link"
        @click="api.call('forecast.saveSeries', { target, lead, name })"
      >
        Bring it up to date
      </button>
      <template v-else>Compare the models again to renew it.</template>
    </p>
    <template v-if="comparison && model && hindcast">
      <ResultNotices
        :synthetic="comparison.origin.synthetic"
        :provenance="provenance"
        :warnings="comparison.warnings"
      />
      <template v-if="latest">
        <LatestForecast :latest="latest" :hide-chart="ensemble !== undefined" :aria-busy="saved.isBusy.value" />
        <InflowOutlookView v-if="ensemble" :outlook="ensemble" title="As an ensemble, for Today" />
        <ForecastForRules v-if="!latest.usesFutureInputs && canWrite" :latest="latest" />
      </template>
      <p v-else-if="saved.isBusy.value" class="muted" role="status">Looking for the latest forecast…</p>
      <p v-else-if="!job.isRunning && !outOfDate && canWrite" class="notice">
        No model is in use yet.
        <button class="link" @click="putToUse(model.id)">Forecast with {{ describeInflowModel(model) }}</button>
      </p>
      <PanelCard
        title="Leaderboard"
        :help="`${describeOrigin(comparison.origin)}: ${describeValidation(comparison)}. Click a model to look into it.`"
      >
        <DataTable
          v-bind="inflowModelsTable(ranked, quantity, latest?.model)"
          hide-name
          pickable
          :selected="ranked.indexOf(model)"
          @pick="picked = ranked[$event].id"
        />
        <p v-if="hasOnlyGrown" class="help">The record has gained days since this comparison.</p>
      </PanelCard>
      <PanelCard
        :title="`${describeInflowModel(model)}, on years it had not seen`"
        :help="MODEL_HELP[model.id]"
        :subject="{
          of: { Model: describeInflowModel(model) },
          facts: { Validation: describeValidation(comparison), Bands: '90 % of the days should fall within them.' },
        }"
      >
        <template #tools>
          <button
            :disabled="job.isRunning || outOfDate || !canWrite"
            :title="outOfDate ? 'The series have changed. Compare the models again first.' : undefined"
            @click="putToUse(model.id)"
          >
            Forecast with this model
          </button>
        </template>
        <p v-if="model.usesFutureInputs" class="notice warning">
          This model was given the true weather of the days it forecast. With a real weather forecast it will do worse.
        </p>
        <p>
          Its 90 % band held {{ project.format(model.coverage, 'fraction', 3) }} of the days, and
          {{ project.format(model.highForecastCoverage, 'fraction', 3) }} of those with the highest forecasts.
          <template v-if="!Number.isNaN(model.highFlowBias)">
            On high flows it was {{ project.format(Math.abs(model.highFlowBias), quantity, 3) }} too
            {{ model.highFlowBias < 0 ? 'low' : 'high' }} on average.
          </template>
        </p>
        <HindcastCharts
          :study="comparison"
          :hindcast="hindcast"
          :importances="model.importances"
          :label="model.usesFutureInputs ? 'Forecast, weather known' : 'Forecast'"
          help="Bars of the correlogram beyond the dashed lines are a pattern that the model leaves in its errors."
        >
          <BaseChart name="Correlogram of the residuals" :option="correlogram" />
          <DataTable v-bind="inflowYearsTable(model, quantity)" :max-height="260" />
        </HindcastCharts>
      </PanelCard>
    </template>
    <EmptyState
      v-else-if="saved.result.value"
      :title="`No forecast of ${target} yet`"
      text="Tick what drives it and press Compare models. Each year is forecast by models that never saw it, and the best then forecasts the coming week. It takes a few minutes, or less with fewer models."
    />
  </template>
</template>
