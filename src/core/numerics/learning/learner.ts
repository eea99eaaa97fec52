/** Every learner, behind `train` and `predict`. Settings and trained models are plain data. */
import { InputError } from '../../base/errors.ts';
import { seedRandom } from '../statistics/random.ts';
import { blend, fitPeakGuard, type PeakGuard } from './blend.ts';
import { predictLinear, trainLinear, type LinearModel, type LinearSettings } from './linear.ts';
import { predictNetwork, trainNetwork, type NetworkModel, type NetworkSettings } from './network.ts';
import type { Columns, Heartbeat, Samples } from './samples.ts';
import { predictSupportVectors, trainSupportVectors } from './support-vectors.ts';
import type { SupportVectorModel, SupportVectorSettings } from './support-vectors.ts';
import { predictTrees, trainBoosting, trainForest } from './trees/ensembles.ts';
import type { BoostingSettings, ForestSettings, TreesModel } from './trees/ensembles.ts';

export type SingleLearner =
  LinearSettings | ForestSettings | BoostingSettings | SupportVectorSettings | NetworkSettings;
export type Learner = SingleLearner | { readonly kind: 'blend'; readonly members: readonly SingleLearner[] };

type SingleModel = LinearModel | TreesModel | SupportVectorModel | NetworkModel;
export type TrainedModel =
  SingleModel | { readonly kind: 'blend'; readonly members: readonly SingleModel[]; readonly guard: PeakGuard };

export interface Training {
  readonly seed: number;
  readonly heartbeat?: Heartbeat;
  /** Models already trained on these same samples, with this seed. It spares a blend from training them again. */
  readonly trained?: Map<SingleLearner, SingleModel>;
}

function trainSingle(learner: SingleLearner, samples: Samples, { seed, heartbeat = () => {} }: Training): SingleModel {
  const random = seedRandom(seed);
  switch (learner.kind) {
    case 'linear':
      return trainLinear(learner, samples);
    case 'forest':
      return trainForest(learner, samples, random, heartbeat);
    case 'boosting':
      return trainBoosting(learner, samples, random, heartbeat);
    case 'support-vectors':
      return trainSupportVectors(learner, samples, random, heartbeat);
    case 'network':
      return trainNetwork(learner, samples, random, heartbeat);
  }
}

/** The same samples and seed always give the same model. A model of trees carries its inputs' `importances`. */
export function train(learner: ForestSettings | BoostingSettings, samples: Samples, training: Training): TreesModel;
export function train(learner: Learner, samples: Samples, training: Training): TrainedModel;
export function train(learner: Learner, samples: Samples, training: Training): TrainedModel {
  if (samples.target.length === 0) throw new InputError('There is no complete sample to learn from.');
  const once = (single: SingleLearner): SingleModel => {
    const model = training.trained?.get(single) ?? trainSingle(single, samples, training);
    training.trained?.set(single, model);
    return model;
  };
  if (learner.kind !== 'blend') return once(learner);
  return { kind: 'blend', members: learner.members.map(once), guard: fitPeakGuard(samples.target) };
}

/** A prediction for each of `count` rows, none of which may have a gap. */
export function predict(model: TrainedModel, columns: Columns, count = columns[0].length): Float64Array {
  switch (model.kind) {
    case 'linear':
      return predictLinear(model, columns, count);
    case 'trees':
      return predictTrees(model, columns, count);
    case 'support-vectors':
      return predictSupportVectors(model, columns, count);
    case 'network':
      return predictNetwork(model, columns, count);
    case 'blend':
      return blend(
        model.members.map((member) => predict(member, columns, count)),
        model.guard,
      );
  }
}
