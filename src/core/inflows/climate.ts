/** Inflows under other climates. */
export {
  climateModelSchema,
  monthRanges,
  projectClimate,
  treatmentSchema,
  type ClimateModel,
  type MonthRange,
} from './climate/deltas.ts';
