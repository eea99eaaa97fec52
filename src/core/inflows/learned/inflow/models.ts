import { LEARNERS, type Learner } from '../../../numerics/learning.ts';

export interface InflowModel {
  readonly label: string;
  /** Which inputs it is given: see `inputs.ts` and `orders.ts`. */
  readonly family: 'climatology' | 'persistence' | 'ar' | 'polynomial' | 'arx' | 'learner';
  readonly learner?: Learner;
  /** The weather that it takes as known up to the day it forecasts. */
  readonly known?: 'rain' | 'weather';
}

function learning(label: string, learner: Learner): InflowModel {
  return { label, family: 'learner', learner };
}

const MODELS = {
  climatology: { label: 'Climatology', family: 'climatology' },
  persistence: { label: 'Persistence', family: 'persistence' },
  ar: { label: 'AR', family: 'ar' },
  'polynomial-ar': { label: 'Polynomial AR', family: 'polynomial' },
  arx: { label: 'ARX', family: 'arx' },
  'arx-known-rain': { label: 'ARX, future rain known', family: 'arx', known: 'rain' },
  linear: learning('Least squares', LEARNERS.leastSquares),
  ridge: learning('Ridge', LEARNERS.ridge),
  tree: learning('Regression tree', LEARNERS.tree),
  boosting: learning('Gradient boosting', LEARNERS.boosting),
  network: learning('Shallow network', LEARNERS.network),
  'deep-network': learning('Deep network', LEARNERS.deepNetwork),
  blend: learning('Blend', LEARNERS.blend),
  bagging: learning('Bagged trees', LEARNERS.bagging),
  forest: learning('Random forest', LEARNERS.forest),
  'extra-trees': learning('Extremely randomised trees', LEARNERS.extraTrees),
  svr: learning('Support vectors', LEARNERS.supportVectors),
  'boosting-known-weather': { ...learning('Boosting, future weather known', LEARNERS.boosting), known: 'weather' },
} satisfies Record<string, InflowModel>;

export type InflowModelId = keyof typeof MODELS;
export const INFLOW_MODELS: Readonly<Record<InflowModelId, InflowModel>> = MODELS;
export const INFLOW_MODEL_IDS = Object.keys(MODELS) as [InflowModelId, ...InflowModelId[]];

export function usesFutureInputs(id: InflowModelId): boolean {
  return INFLOW_MODELS[id].known !== undefined;
}

/** The models in the order they are tried. A blend goes with its members, so that they are trained once. */
export function trainingBatches(ids: readonly InflowModelId[]): InflowModelId[][] {
  const members: readonly (Learner | undefined)[] = ids.includes('blend') ? LEARNERS.blend.members : [];
  const batchKey = (id: InflowModelId): string =>
    !usesFutureInputs(id) && members.includes(INFLOW_MODELS[id].learner) ? 'blend' : id;
  const ordered = INFLOW_MODEL_IDS.filter((id) => ids.includes(id));
  return [...Map.groupBy(ordered, batchKey).values()];
}

/** Roughly how long a model takes to train, for the progress bar. */
export function trainingEffort(id: InflowModelId): number {
  const kind = INFLOW_MODELS[id].learner?.kind ?? 'linear';
  return kind === 'linear' || id === 'tree' ? 1 : 8;
}
