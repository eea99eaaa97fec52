export { compareWithRecord } from './comparison/compare.ts';
export {
  comparisonRequestSchema,
  type Comparison,
  type ComparisonRequest,
  type JudgedReservoir,
} from './comparison/result.ts';
export { comparisonSettings, comparisonStudy } from './comparison/study.ts';
export {
  agreementTable,
  comparisonTables,
  departuresTable,
  describeCompared,
  seasonsTable,
  variablesTable,
  yearsTable,
} from './comparison/tables.ts';
export { finishFit, planFit, type FitPlan, type FittedProject } from './fit.ts';
export {
  recordChoicesSchema,
  reviewRecord,
  type CheckedRecord,
  type RecordChoices,
  type RecordReview,
} from './record-review.ts';
export { operationRecordSchema, type OperationRecord } from './record.ts';
export { fitSettingsSchema, type FitSettings } from './request.ts';
export { AS_OPERATED, FIT_PERIODS, fitSchema, type Fit, type FitTraces } from './result.ts';
export { selectDesign, type RunTunings, type Selection } from './selection.ts';
export { fitStudy } from './study.ts';
export { fitTables } from './tables.ts';
export { tuneDesign, type TrainingSet, type Tuned, type Tuning } from './tuning.ts';
