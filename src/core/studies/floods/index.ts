export {
  analyseFrequency,
  describeMeasure,
  RETURN_PERIODS,
  type DurationFrequency,
  type Frequency,
} from './frequency/analysis.ts';
export { PROBABILITY_PAPER, returnPeriodAt } from './frequency/paper.ts';
export { floodRecordOfFile } from './frequency/record.ts';
export { frequencyRequestSchema, type FrequencyRequest } from './frequency/request.ts';
export { frequencySettings, frequencyStudy } from './frequency/study.ts';
export { frequencyChart, frequencyTables, maximaTable, parameterTable, quantileTable } from './frequency/tables.ts';
export { batchFloods, planLevelFrequency, resolvePolicy, type LevelPlan } from './levels/plan.ts';
export { FLOOD_COUNTS, levelRequestSchema, type LevelRequest } from './levels/request.ts';
export { policyLabel, summariseLevels, type LevelFrequency } from './levels/result.ts';
export { routeSampled, type RoutedFloods } from './levels/sample.ts';
export { levelFrequencyStudy, levelSettings } from './levels/study.ts';
export { describeSampling, levelChart, levelTable, overtoppingTable } from './levels/tables.ts';
export { explainFlood } from './routing/explain.ts';
export { readFlood, type ColumnChoice, type FloodReading } from './routing/from-file.ts';
export type { FloodLine } from './routing/hydrographs.ts';
export { findLimits } from './routing/limits.ts';
export { floodBeginning } from './routing/new-flood.ts';
export { describeFlood } from './routing/notes.ts';
export { greatestSavedPath } from './routing/path.ts';
export { largestFloods, type RecordedFloods } from './routing/record.ts';
export { floodReport } from './routing/report.ts';
export { floodRequestSchema, resolveFlood, type FloodRequest } from './routing/request.ts';
export type { FloodResult, Passage } from './routing/result.ts';
export { routeFlood, type RoutedFlood } from './routing/route.ts';
export { scaleFlood, scalingSchema, type Scaled, type Scaling } from './routing/scaling.ts';
export { floodStudy } from './routing/study.ts';
export {
  describeLine,
  downstreamTable,
  floodsTable,
  floodTables,
  freeboardLeft,
  groupLines,
  limitsTable,
  peaksTable,
  stepsTable,
} from './routing/tables.ts';
