export { chooseArchive, isArchive } from './archive.ts';
export { notesOnBaseline } from './baseline-notes.ts';
export {
  candidateId,
  describeCandidate,
  isLead,
  listCandidates,
  MOST_STEPS_AHEAD,
  parseCandidate,
  selectionProblem,
  type Candidate,
} from './candidates.ts';
export { candidateSeries, selectedInputs } from './choices.ts';
export { studyDocument } from './document.ts';
export {
  ensembleLeads,
  ensembleSetting,
  flowsAbove,
  type EnsembleLeads,
  type EnsembleOrder,
} from './ensemble-leads.ts';
export {
  chosenSeason,
  informedGain,
  meansByMonth,
  perfectGain,
  PLOTTED,
  POLICY_NAMES,
  policyRuns,
  timelineOfCeiling,
} from './figures.ts';
export {
  assessmentFindings,
  ceilingFindings,
  climateNotes,
  curveFindings,
  headlineFindings,
  listFindings,
  selectionFindings,
  studyNotes,
  studyWarnings,
} from './findings.ts';
export { curveTable, gainTable, seasonTable, yearTable } from './gain-tables.ts';
export { gainOverBaseline, middleSeed, monthsBetween, wetSeason } from './gains.ts';
export { openInformation, standardisedInputs, type Information, type OpenedInformation } from './information.ts';
export { isolate, type Isolated, type SiteChoices } from './isolate.ts';
export { OBSTACLES } from './limits.ts';
export { baselineModel, type Design } from './policies.ts';
export type { Assessment, Ceiling, Climate, Curve, Policies, Selection, Study } from './results.ts';
export {
  FORECAST_SOURCES,
  isEnsembleSource,
  MOST_INPUTS,
  presentationSchema,
  readsArchive,
  searchBudget,
  settingsSchema,
  STEPS,
  usualEvaluations,
  type Budget,
  type ForecastChoice,
  type Settings,
  type StepName,
} from './settings.ts';
export { siteTimeline, type Site } from './site.ts';
export { climateSettings, climateTableSchema, valueStudy } from './study.ts';
export { chooseReservoir, chooseReservoirWithPlant, reservoirsWithPlants, seriesInUse } from './subject.ts';
export {
  ceilingTable,
  climateTable,
  diagnosticsTable,
  inflowFactorsTable,
  namedDiagnostics,
  policyTable,
  selectionTable,
  valueTables,
} from './tables.ts';
export type { Trajectory } from './trajectory.ts';
export { testPerfect, tunePolicy, type Tested, type Tuning } from './tuning.ts';
