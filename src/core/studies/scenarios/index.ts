export { comparisonReport, runForComparison, type ComparedScenario } from './report-comparison.ts';
export { inputsOf, reportScenario, scenarioReportSchema, type ScenarioReport } from './report.ts';
export { balanceTerms, keepEveryRule, objectivesTable, recipesTable, ruleTables, sourcesTable } from './tables.ts';
