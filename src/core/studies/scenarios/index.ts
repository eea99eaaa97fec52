export { overlaidViews, thinnedOverlay, type OverlayRequest } from './overlay.ts';
export { comparisonReport, runForComparison, type ComparedScenario } from './report-comparison.ts';
export { reportScenario, type ScenarioReport } from './report.ts';
export { scenarioStudy } from './study.ts';
export {
  balanceTerms,
  describeDifferentSteps,
  keepEveryRule,
  objectivesTable,
  recipesTable,
  ruleTables,
  sourcesTable,
} from './tables.ts';
