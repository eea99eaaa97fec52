/** Searches for one objective and for several. */
export { maximiseByCmaEs } from './optimisers/cma-es.ts';
export { maximiseByDds } from './optimisers/dds.ts';
export {
  measureConvergence,
  recordHistory,
  scaledVolume,
  scaleTo,
  takeSnapshot,
  type Indicators,
  type Snapshot,
} from './optimisers/indicators.ts';
export type { Found } from './optimisers/maximiser.ts';
export { mergeSeeds } from './optimisers/merge.ts';
export {
  toCost,
  decode,
  dominates,
  geneCount,
  shortfall,
  type Direction,
  type Goal,
  type SearchProblem,
  type Variable,
} from './optimisers/problem.ts';
export { searchSeed } from './optimisers/run.ts';
export { columnSchema, seedOutcomeSchema, suitsProblem, type SeedOutcome } from './optimisers/schema.ts';
export { ALGORITHM_NAMES, LAG, startSearch } from './optimisers/state.ts';
