export { differingSentences, operationSentences } from './difference.ts';
export {
  CLIMATE_CHANGES,
  climateFactors,
  meanInClimate,
  runMembers,
  spreadOverMembers,
  wettestMonths,
  yearsInPeriod,
  type Climate,
  type Named,
  type PolicyRuns,
} from './stress.ts';
export { stressKey, stressSettings, stressStudy, TRADE_OFF_STUDIES, type StressTest } from './study.ts';
export {
  blackBoxTable,
  frontFacts,
  frontSampleTable,
  frontTable,
  generatorTable,
  stressTables,
  suggestedCompromise,
} from './tables.ts';
export { stressSummary } from './stress-summary.ts';
