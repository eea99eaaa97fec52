/** Given what was known at a time, the flows that may come. */
export {
  describeOrigins,
  memberAtShare,
  weightedMean,
  weightedQuantile,
  withSharedStart,
  type Ensemble,
  type ForecastOrigin,
} from './ensembles/ensemble.ts';
export { hindcast, type HindcastPlan } from './ensembles/hindcast.ts';
export { recordOnMorning, type MorningRecord } from './ensembles/known.ts';
export { anomalies, daysOfYear, oneStepBack, seasonalNormals } from './ensembles/normals.ts';
export {
  createPredictor,
  predictionOptionsSchema,
  sourcesFor,
  type PredictionOptions,
  type Predictor,
} from './ensembles/prediction.ts';
export {
  diagnose,
  diagnosticsSchema,
  forecastsOfSkill,
  LOG_FLOOR,
  resampleErrors,
  type Diagnostics,
  type Track,
} from './ensembles/synthetic-forecasts.ts';
export { verify, type GroupBias } from './ensembles/verification.ts';
