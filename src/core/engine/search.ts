/** Searching a model: what is tuned, and the front that is found. */
export { freePolicyName, withAdopted, withOutgoingKept, withSavedPolicy } from './search/adoption.ts';
export { defaultInputs, tunableRules } from './search/black-box.ts';
export {
  beatsMark,
  bestCompromise,
  compareFronts,
  costRows,
  haveSameObjectives,
  type Comparison,
  type Standing,
} from './search/choice.ts';
export { warnOfFit } from './search/fit-warnings.ts';
export { createFloodLimit } from './search/flood-limit.ts';
export {
  countPolicies,
  describeFailures,
  describeInfeasible,
  failingLimits,
  findPolicy,
  frontSchema,
  isFinished,
  mergeSeedFronts,
  objectiveInfoSchema,
  policyDocument,
  policyOperation,
  policyRow,
  rowsToColumns,
  type Front,
} from './search/front.ts';
export { measureInfluence, type Effect } from './search/influence.ts';
export { differencesInScoring, warnOfPlainRuns, type Searched } from './search/likeness.ts';
export { differsFromRecord, warnOfOtherSystems } from './search/other-systems.ts';
export { describeCaveats, describeNotices } from './search/run-warnings.ts';
export {
  blackBoxSchema,
  describeSettings,
  ENSEMBLE_STATISTICS,
  listSeeds,
  SEARCH_LIMITS,
  settingsSchema,
  type BlackBox,
  type Settings,
} from './search/settings.ts';
export { parseSignal } from './search/signal-names.ts';
export { format1Basis, isGoal, objectiveGoal, planStudy, resolveSetting, type Study } from './search/study.ts';
export {
  breaksLimit,
  describeBrokenLimits,
  hasTestedLimits,
  limitsBrokenOnTest,
  warnOfTestLimits,
} from './search/test-limits.ts';
export {
  decisionVariables,
  parametersUsedBy,
  seriesToDraw,
  seriesToFit,
  seriesUsedBy,
  subjectOfSignal,
} from './search/usage.ts';
