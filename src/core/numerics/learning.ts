/** Learners, their scores, and the choice of their inputs. */
export {
  predict,
  train,
  type Learner,
  type SingleLearner,
  type TrainedModel,
  type Training,
} from './learning/learner.ts';
export { predictLinear, sampleMoments, trainLinear, unexplainedShare, type LinearModel } from './learning/linear.ts';
export { trainedModelSchema, valuesSchema } from './learning/model-schema.ts';
export { LEARNERS } from './learning/presets.ts';
export { completeRows, pick, withoutGaps, type Columns, type Heartbeat, type Samples } from './learning/samples.ts';
export {
  adjustedR2,
  completePairs,
  correlogram,
  kge,
  lowestFirst,
  mape,
  meanAbsoluteError,
  meanError,
  median,
  mspe,
  nse,
  pearson,
  relativeBias,
  relativeErrors,
  rmse,
  skillScore,
  undefinedScoreWarnings,
  type Pairs,
} from './learning/scores.ts';
export { LEAST_GAIN, selectInputs, type SelectionProblem, type SelectionRun } from './selection/iterative.ts';
export { tally, typicalRun } from './selection/tally.ts';
