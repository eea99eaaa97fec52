/** Given what was known at a time, the flows that may come. */
export { changesAnything } from './ensembles/adjustments.ts';
export { earlierStarts, isWhole } from './ensembles/earlier-years.ts';
export {
  describeOrigins,
  memberAtShare,
  weightedMean,
  withSharedStart,
  type Ensemble,
  type ForecastOrigin,
} from './ensembles/ensemble.ts';
export { percentileFan, type PercentileFan } from './ensembles/fan.ts';
export { hindcast, type HindcastPlan } from './ensembles/hindcast.ts';
export { summariseOutlook, type FlowOutlook, type InflowOutlook } from './ensembles/inflow-outlook.ts';
export { issuesKnownOn, measuredBefore, recordOnMorning, type MorningRecord } from './ensembles/known.ts';
export { anomalies, daysOfYear, seasonalNormals } from './ensembles/normals.ts';
export {
  adjustmentSchema,
  LONGEST_DELAY_HOURS,
  predictionOptionsSchema,
  skillSchema,
  SOURCE_CHOICES,
  SOURCES,
  USUAL_SKILL,
  type Adjustment,
  type PredictionOptions,
  type SourceKind,
} from './ensembles/options.ts';
export { createPredictor, requireSource, type Predictor } from './ensembles/prediction.ts';
export type { ForecastInputs } from './ensembles/source.ts';
export { archiveRecipeSchema, syntheticArchive } from './ensembles/synthetic-archive.ts';
export {
  diagnose,
  diagnosticsSchema,
  forecastsOfSkill,
  LOG_FLOOR,
  resampleErrors,
  type Diagnostics,
  type PairedArchive,
} from './ensembles/synthetic-forecasts.ts';
export { describeLead } from './ensembles/track-record.ts';
export { verify, type GroupBias, type Verification } from './ensembles/verification.ts';
