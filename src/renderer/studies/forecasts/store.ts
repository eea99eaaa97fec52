import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { INFLOW_MODEL_IDS, type InflowScores } from '../../../core/inflows/learned.ts';
import {
  FORECAST_STUDIES,
  generationSettings,
  inflowSettings,
  inflowStudy,
} from '../../../core/studies/forecasts/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useRemembered, useSaveCount } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';

export type Kind = 'inflow' | 'generation';
export type Choices = Output<'forecast.choices'>;

export const useForecasts = defineStore('forecasts', () => {
  const kind = ref<Kind>('inflow');
  const { settings: inflow, isLoaded: hasInflow } = useRemembered(inflowSettings, () =>
    inflowSettings.schema.parse({}),
  );
  const { settings: generation, isLoaded: hasGeneration } = useRemembered(generationSettings, () =>
    generationSettings.schema.parse({}),
  );
  /** The leaderboard while a comparison is under way. */
  const scoresSoFar = shallowRef<InflowScores[]>();
  const [inflowJob, generationJob] = [
    useJob<InflowScores[]>((scores) => (scoresSoFar.value = scores)),
    useJob<never>(),
  ];
  const version = useSaveCount(...FORECAST_STUDIES);
  watch(useSaveCount(inflowStudy), () => (scoresSoFar.value = undefined), { flush: 'sync' });

  async function compareInflow(target: string, drivers: string[]): Promise<void> {
    const { lead, highFlowWeight, folds, seed } = inflow.value;
    const [flow, rain = 0, temperature = 0] = inflow.value.orders;
    const orders = flow === undefined ? undefined : ([flow, rain, temperature] as [number, number, number]);
    // With every model ticked, one that lacks a driver is left out rather than refused.
    const models = inflow.value.models.length < INFLOW_MODEL_IDS.length ? inflow.value.models : undefined;
    scoresSoFar.value = [];
    const input = { target, drivers, models, lead, highFlowWeight, folds, orders, seed };
    const result = await inflowJob.run((options) => api.call('forecast.compare', input, options));
    scoresSoFar.value = undefined;
    inflowJob.error ??= result?.problem;
  }

  async function compareGeneration(target: string, drivers: string[]): Promise<void> {
    const { models, yearsAhead, seed, testFrom } = generation.value;
    const input = { target, drivers, models, yearsAhead, seed, testFrom };
    await generationJob.run((options) => api.call('forecast.compareGeneration', input, options));
  }

  return {
    kind,
    inflow,
    generation,
    inflowJob,
    generationJob,
    scoresSoFar,
    isLoaded: computed(() => hasInflow.value && hasGeneration.value),
    version,
    compareInflow,
    compareGeneration,
  };
});
