/** Synthetic years. */
export { fitGenerator } from './synthetic/fit.ts';
export { generateSeries } from './synthetic/generate.ts';
export {
  createScorer,
  fitProject,
  overMembers,
  runEveryMember,
  seriesFor,
  withSynthetic,
  type Scorer,
} from './synthetic/scoring.ts';
export { generatorStatisticsSchema, type GeneratorStatistics } from './synthetic/statistics.ts';
export { summariseSeries, SUMMARY_FIGURES, type RecordFigures } from './synthetic/summary.ts';
