/** Time series, their gaps and their marks. */
export {
  aggregationOfSeries,
  allInDays,
  createSampler,
  inDays,
  onSameSteps,
  sampleSteps,
  valuesOnAxis,
  type Sampler,
} from './series/axis.ts';
export { changeZone } from './series/change-zone.ts';
export {
  correctSeries,
  gapEdits,
  isSameValue,
  refuseArchive,
  withoutCorrections,
  withoutFilled,
  type ValueEdit,
} from './series/correct.ts';
export {
  countFilledDays,
  describeDays,
  findGaps,
  findRuns,
  mergeMarks,
  missingRuns,
  trimmed,
  type Gap,
} from './series/gaps.ts';
export { extendedTo, joinLayers, splitLayers } from './series/layers.ts';
export { labelMarks, withLabelsRead } from './series/mark-labels.ts';
export { combineSeries, describeMismatch } from './series/merge.ts';
export {
  forecastSource,
  isModelled,
  isMorningForecast,
  LONGEST_LEAD,
  MODELLED,
  savedForecasts,
  withTargetRenamed,
} from './series/modelled.ts';
export { outlineSeries, type SeriesOutline } from './series/outline.ts';
export { overlapWarnings, PREFERENCES, type Overlap, type Preference } from './series/overlap.ts';
export {
  countProvenance,
  describeProvenance,
  describeShares,
  describeSource,
  markedSteps,
  marksOfMember,
  PROVENANCE,
  provenanceByStep,
  syntheticMarks,
  withShares,
  type ProvenanceCounts,
} from './series/provenance.ts';
export { rememberedReading, type ReadAs } from './series/read-as.ts';
export {
  dailyValues,
  findByName,
  firstDayOfStep,
  foldName,
  isTimed,
  lastDay,
  LOCAL_TIMES,
  memberName,
  minutesInStep,
  nameKey,
  SAMPLINGS,
  seriesSchema,
  stepIndex,
  timedSeriesSchema,
  timedStep,
  type AnySeries,
  type Correction,
  type Filled,
  type Forecast,
  type Mark,
  type Sampling,
  type Series,
  type Tick,
  type TimedSeries,
} from './series/series.ts';
export { atStep, usualAggregation, valuesBetween, type Aggregation } from './series/steps.ts';
export {
  closingTick,
  countsInstants,
  describeStretch,
  readTicks,
  showTick,
  writeBounds,
  writeTick,
} from './series/tick-text.ts';
export {
  describeResolution,
  describeTick,
  firstTick,
  instantOfTick,
  lastTick,
  placeAmong,
  tickAt,
  tickIndex,
  type Grid,
} from './series/ticks.ts';
