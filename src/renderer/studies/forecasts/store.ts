import { defineStore } from 'pinia';
import { reactive, ref, shallowRef, watch } from 'vue';
import { INFLOW_MODEL_IDS, type InflowScores } from '../../../core/inflows/learned.ts';
import { GENERATION_MODEL_IDS } from '../../../core/studies/forecasts/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

export type Kind = 'inflow' | 'generation';
export type Choices = Output<'forecast.choices'>;

/** What is to be modelled, and with what. */
interface SubjectChoice {
  target: string | undefined;
  /** Undefined until the user changes those suggested. */
  drivers: string[] | undefined;
  models: string[];
  seed: number;
}

interface InflowChoice extends SubjectChoice {
  lead: number;
  highFlowWeight: number;
  folds: number | undefined;
  orders: (number | undefined)[];
}

interface GenerationChoice extends SubjectChoice {
  testFrom: string | undefined;
  yearsAhead: number | undefined;
}

function subjectChoice(models: readonly string[]): SubjectChoice {
  return { target: undefined, drivers: undefined, models: [...models], seed: 1 };
}

function inflowChoice(): InflowChoice {
  return {
    ...subjectChoice(INFLOW_MODEL_IDS),
    lead: 1,
    highFlowWeight: 1,
    folds: undefined,
    orders: [undefined, undefined, undefined],
  };
}

function generationChoice(): GenerationChoice {
  return { ...subjectChoice(GENERATION_MODEL_IDS), testFrom: undefined, yearsAhead: undefined };
}

export const useForecasts = defineStore('forecasts', () => {
  const project = useProject();
  const kind = ref<Kind>('inflow');
  const [inflow, generation] = [reactive(inflowChoice()), reactive(generationChoice())];
  /** The leaderboard while a comparison is under way. */
  const scoresSoFar = shallowRef<InflowScores[]>();
  const [inflowJob, generationJob] = [
    useJob<InflowScores[]>((scores) => (scoresSoFar.value = scores)),
    useJob<never>(),
  ];
  /** What a read-only project could not keep. */
  const unsavedInflow = shallowRef<Output<'forecast.compare'>>();
  const unsavedGeneration = shallowRef<Output<'forecast.compareGeneration'>>();
  /** Rises whenever a saved result changes. */
  const version = ref(0);

  api.on('results.changed', (change) => {
    if (!change.kind.startsWith('forecast.')) return;
    if (change.kind === 'forecast.inflow') scoresSoFar.value = undefined;
    version.value++;
  });

  watch(
    () => project.summary?.path,
    () => {
      Object.assign(inflow, inflowChoice());
      Object.assign(generation, generationChoice());
      unsavedInflow.value = unsavedGeneration.value = inflowJob.error = generationJob.error = undefined;
    },
  );

  async function compareInflow(target: string, drivers: string[]): Promise<void> {
    const { lead, highFlowWeight, folds, seed } = inflow;
    const [flow, rain = 0, temperature = 0] = inflow.orders;
    const orders = flow === undefined ? undefined : ([flow, rain, temperature] as [number, number, number]);
    // With every model ticked, one that lacks a driver is left out rather than refused.
    const models = inflow.models.length < INFLOW_MODEL_IDS.length ? inflow.models : undefined;
    scoresSoFar.value = [];
    const input = { target, drivers, models, lead, highFlowWeight, folds, orders, seed };
    const result = await inflowJob.run((options) => api.call('forecast.compare', input, options));
    scoresSoFar.value = undefined;
    if (project.summary?.readOnly) unsavedInflow.value = result;
    inflowJob.error ??= result?.problem;
  }

  async function compareGeneration(target: string, drivers: string[]): Promise<void> {
    const { models, yearsAhead, seed, testFrom } = generation;
    const input = { target, drivers, models, yearsAhead, seed, testFrom };
    const result = await generationJob.run((options) => api.call('forecast.compareGeneration', input, options));
    if (project.summary?.readOnly) unsavedGeneration.value = result;
  }

  return {
    kind,
    inflow,
    generation,
    inflowJob,
    generationJob,
    scoresSoFar,
    unsavedInflow,
    unsavedGeneration,
    version,
    compareInflow,
    compareGeneration,
  };
});
