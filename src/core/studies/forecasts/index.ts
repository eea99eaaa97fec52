export { describeTest, errorByCalendarDay, gatherGeneration } from './generation/comparison.ts';
export { fitGeneration, type GenerationModel } from './generation/fitting.ts';
export { GENERATION_LABELS, GENERATION_MODEL_IDS, type GenerationModelId } from './generation/models.ts';
export {
  generationSettingsSchema,
  MOST_YEARS_AHEAD,
  trainedGenerationSchema,
  type GenerationComparison,
  type TrainedGeneration,
} from './generation/results.ts';
export {
  generateFromWeather,
  weatherScenarioSchema,
  type Generated,
  type WeatherScenario,
} from './generation/scenario.ts';
export { defaultTestFrom, planWindows, runWindow, type WindowResult, type WindowTask } from './generation/trials.ts';
export {
  FORECAST_STUDIES,
  generationModelStudy,
  generationSettings,
  generationStudy,
  inflowSettings,
  inflowStudy,
} from './study.ts';
export {
  comingDaysTable,
  generationModelsTable,
  generationYearsTable,
  inflowModelsTable,
  inflowYearsTable,
  withModelIds,
} from './tables.ts';
