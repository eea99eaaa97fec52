/** Summaries, seeded random numbers, and the statistics of a record. */
export { detailSeries, summariseSeries, type SeriesDetails, type SeriesSummary } from './records/details.ts';
export { fillSchema, fillSeries, refuseFarTicks, tickSchema, type Fill, type FillResult } from './records/fill.ts';
export { SUSPECT_LABELS, type Suspect } from './records/suspects.ts';
export { correctionsTable, fillsTable, gapsTable, statisticsTables, suspectsTable } from './records/tables.ts';
export { below, normal, seedRandom, shuffled, uniform, weightedIndex, type RandomState } from './statistics/random.ts';
export { observedValues, present, seriesStatistics } from './statistics/series.ts';
export {
  correlation,
  covariance,
  hasNonZeroMean,
  quantile,
  quantileOfSorted,
  ranks,
  sorted,
  standardDeviation,
  valueAtRank,
  varies,
} from './statistics/summary.ts';
