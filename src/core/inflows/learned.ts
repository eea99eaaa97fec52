/** Forecasts learned from a record. */
export { aligned, CALENDAR_DAYS, createCalendar, onEveryDay, skipsLeapDays } from './learned/calendar.ts';
export { chooseModels } from './learned/catalogue.ts';
export { driverRole, findSeries, suggestDrivers, whyUnlearnable, type Role } from './learned/drivers.ts';
export { poolImportances, shuffledLosses, type Importance } from './learned/importance.ts';
export { assess, type Assessed } from './learned/inflow/assessment.ts';
export {
  describeInflowModel,
  describeValidation,
  gatherComparison,
  hindcastSeries,
  planComparison,
  type Plan,
} from './learned/inflow/comparison.ts';
export {
  crossValidationFolds,
  joinFolds,
  runFold,
  type FoldResult,
  type FoldTask,
  type Hindcast,
} from './learned/inflow/folds.ts';
export type { ForecastSamples } from './learned/inflow/forecaster.ts';
export {
  forecastName,
  forecastSeries,
  issuedForecasts,
  trainedUpTo,
  type IssuedForecasts,
} from './learned/inflow/issued.ts';
export { latestForecast, type LatestForecast } from './learned/inflow/latest.ts';
export {
  INFLOW_MODEL_IDS,
  INFLOW_MODELS,
  trainingBatches,
  trainingEffort,
  usesFutureInputs,
  type InflowModelId,
} from './learned/inflow/models.ts';
export { OUTLOOK_FOLDS, trainLead, type LeadTask } from './learned/inflow/outlook.ts';
export { rankModels } from './learned/inflow/ranking.ts';
export {
  inflowComparisonSchema,
  inflowSettingsSchema,
  leadSchema,
  LONGEST_ORDER,
  MOST_WEIGHT,
  outlookSchema,
  type InflowComparison,
  type InflowScores,
  type InflowSettings,
  type Outlook,
  type TrainedLead,
} from './learned/inflow/results.ts';
export { warnOfRecord, warnOfSyntheticOrigin } from './learned/record-warnings.ts';
export {
  checkLearnable,
  createRecord,
  describeOrigin,
  observedSpan,
  recordOrigin,
  targetAndDrivers,
  withhold,
  type Channel,
  type DailyRecord,
} from './learned/record.ts';
export { importancesSchema, list, originSchema, scoreSchema, type Origin } from './learned/schemas.ts';
export { fitSeasonal } from './learned/seasonal.ts';
export { lagged, seasonWave, trailingMeans } from './learned/windows.ts';
