export { warnOfAlternative } from './alternative-warnings.ts';
export { withAlternative } from './alternative.ts';
export { choiceSchema, chooseFrom, withKept, withoutAlternative, type Choice } from './choice.ts';
export { designSchema, HEAD_MARGIN, MOST_OUTLETS, proposeDesign } from './design.ts';
export { findingsOf, refuseImpossible, warningsAmong, type Finding, type StepId } from './findings.ts';
export { flowOfFile } from './flow-file.ts';
export { headFor, outletFlow } from './hydraulics.ts';
export { flowNames, flowRecord, recordTimeline } from './record.ts';
export {
  recordRequestSchema,
  sizingRequestSchema,
  type RecordRequest,
  type SizingInput,
  type SizingRequest,
} from './request.ts';
export {
  scoreAlternative,
  scorecardOf,
  type Column,
  type Entrant,
  type Figure,
  type Row,
  type Scorecard,
} from './scorecard.ts';
export { areaOfPrism, lowestUsefulLevel, reservoirFor } from './site.ts';
export { sizeDam, type Sizing } from './size.ts';
export { reshapeValley, startingRequest } from './start.ts';
export { stepsOf, type SizingStep } from './steps.ts';
export { storageCurves, type StorageCurves } from './storage.ts';
export { alternativesSettings, describeSizing, sizingSettings } from './study.ts';
export { scorecardFacts, scorecardTable, storageCurveTable } from './tables.ts';
