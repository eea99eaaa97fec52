/** Running a model, and explaining what it did. */
export { factsProbe, type EntryFacts } from './explanation/facts.ts';
export { causeNode, LIMIT_NAMES, listCauses, summaryProbe } from './explanation/governing.ts';
export { attemptRun, type Attempt } from './runs/attempt.ts';
export { runCaveats, SYNTHETIC_OPENING } from './runs/caveats.ts';
export { detailRun, EXCEEDANCES, type Distribution, type RunDetail } from './runs/detail.ts';
export { createEvaluator, type Evaluator } from './runs/evaluator.ts';
export { explain, periodHolding, type Explanation, type ReservoirExplanation } from './runs/explain.ts';
export { faultsProbe } from './runs/faults.ts';
export { largestFloodInView } from './runs/flood-path.ts';
export { groupLedger, type Grouping, type Ledger, type LedgerRow } from './runs/ledger.ts';
export { liftNumbers, viewRun } from './runs/live-view.ts';
export { SHORTER_STEP } from './runs/long-steps.ts';
export { tallyNotices, warningsOfScenarios } from './runs/notice-tally.ts';
export { noticesProbe } from './runs/notices.ts';
export { describeObjectives, type ObjectiveInfo } from './runs/objectives.ts';
export { partsTables } from './runs/part-traces.ts';
export { mapState, playRun, type Playback, type SystemState } from './runs/playback.ts';
export { noticesOfPolicies, scoreOnEveryMember, type CheckedScore, type PolicyScore } from './runs/policy-scores.ts';
export {
  compileProbe,
  currentParameters,
  prepare,
  runProbe,
  tryToPrepare,
  type Prepared,
  type RunOptions,
} from './runs/prepare.ts';
export { recordedStartingStorage } from './runs/recorded-starts.ts';
export { recordedValues } from './runs/recorded-values.ts';
export { assessRecord, scoreRecorded, type RecordedScores } from './runs/recorded.ts';
export { resolveRequest, runOptions, runRequestSchema, type RunRequest } from './runs/request.ts';
export { holdsState, readSavedState, writeSavedState, type SavedState } from './runs/saved-state.ts';
export { runChecked, simulate } from './runs/simulate.ts';
export { BAND_PERCENTILE, traceWithBand } from './runs/spread.ts';
export { stateProbe } from './runs/state-probe.ts';
export { governingTable, isPastLimit, scoreCell, scoresByRunTable, toneOfChange } from './runs/tables.ts';
export { thinTogether, thinView } from './runs/thinned-view.ts';
export { checkByTrial } from './runs/trial.ts';
export { compileView, meanSummary, scoreObjectives, type RunView } from './runs/view.ts';
