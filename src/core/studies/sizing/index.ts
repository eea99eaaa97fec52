export { warnOfAlternative } from './alternative-warnings.ts';
export { withAlternative } from './alternative.ts';
export { choiceSchema, chosenPolicyIndex, withScenarioPolicy, withoutAlternative, type Choice } from './choice.ts';
export { designSchema, HEAD_MARGIN, MOST_OUTLETS, proposeDesign } from './design.ts';
export { reviewSizing, refuseImpossible, warningsAmong, type Finding, type StepId } from './findings.ts';
export { flowOfFile } from './flow-file.ts';
export { headFor, outletFlow } from './hydraulics.ts';
export { flowRecord } from './record.ts';
export {
  recordRequestSchema,
  sizingRequestSchema,
  type RecordRequest,
  type SizingInput,
  type SizingRequest,
} from './request.ts';
export {
  scoreAlternative,
  buildScorecard,
  type Column,
  type Entrant,
  type Figure,
  type Row,
  type Scorecard,
} from './scorecard.ts';
export { areaOfPrism, lowestUsefulLevel, reservoirFor } from './site.ts';
export { sizeDam, type Sizing } from './size.ts';
export { reshapeValley, startingRequest } from './start.ts';
export { explainSizing, type SizingStep } from './steps.ts';
export { storageCurves, type StorageCurves } from './storage.ts';
export { alternativesSettings, describeSizing, sizingSettings } from './study.ts';
export { scorecardFacts, scorecardTable, storageCurveTable } from './tables.ts';
