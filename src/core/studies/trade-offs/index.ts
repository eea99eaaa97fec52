export { differingSentences, operationSentences } from './difference.ts';
export { frontFacts, frontTable } from './front-table.ts';
export {
  CLIMATE_CHANGES,
  climateFactors,
  meanInClimate,
  runMembers,
  spreadOf,
  wettestMonths,
  yearsInPeriod,
  type Climate,
  type Named,
  type PolicyRuns,
} from './stress.ts';
