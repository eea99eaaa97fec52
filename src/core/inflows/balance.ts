/** A reservoir's water balance: its inflow from its levels, and whether a record adds up. */
export { measureAgreement, type Agreement } from './balance/agreement.ts';
export { checkClosure, CLOSING_TOLERANCE, type Closure } from './balance/closure.ts';
export { computeInflow, type ComputedInflow } from './balance/computed-inflow.ts';
export { evaporationAsFlow, storageFromLevels, tableFromRecord, type LakeTable } from './balance/lake-table.ts';
export {
  axisOfSeries,
  coarsest,
  flowOnAxis,
  impliedInflows,
  inUsualTiming,
  meanFlows,
  meanStepInDays,
  STORAGE_TIMINGS,
  storageChanges,
  type Operation,
  type StorageTiming,
} from './balance/terms.ts';
export { findTiming, type TimingFinding } from './balance/timing.ts';
