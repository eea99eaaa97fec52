/** What the forecasts keep in a project, each for one target. */
import { z } from 'zod';
import { LONGEST_LEAD } from '../../base/series.ts';
import { INFLOW_MODEL_IDS, inflowComparisonSchema } from '../../inflows/learned.ts';
import { defineLearnt, format1Shape, outlookStudy } from '../learned.ts';
import { defineSettings } from '../study.ts';
import { GENERATION_MODEL_IDS } from './generation/models.ts';
import { generationComparisonSchema, trainedGenerationSchema } from './generation/results.ts';
import { generationModelsTable, inflowModelsTable } from './tables.ts';

const formSchema = z.object({
  target: z.string().optional(),
  /** Absent until the user changes those suggested. */
  drivers: z.array(z.string()).optional(),
  seed: z.number().default(1),
});

const FORM_NAMES = { target: 'series', drivers: 'series' } as const;

export const inflowSettings = defineSettings({
  kind: 'forecast.inflow-settings',
  schema: formSchema.extend({
    models: z.array(z.string()).default([...INFLOW_MODEL_IDS]),
    lead: z.number().max(LONGEST_LEAD).default(1),
    highFlowWeight: z.number().default(1),
    folds: z.number().optional(),
    orders: z.array(z.number().optional()).default([undefined, undefined, undefined]),
  }),
  names: FORM_NAMES,
});

export const generationSettings = defineSettings({
  kind: 'forecast.generation-settings',
  schema: formSchema.extend({
    models: z.array(z.string()).default([...GENERATION_MODEL_IDS]),
    testFrom: z.string().optional(),
    yearsAhead: z.number().optional(),
  }),
  names: FORM_NAMES,
});

export const inflowStudy = defineLearnt({
  kind: 'forecast.inflow',
  title: 'Inflow forecasts',
  schema: inflowComparisonSchema.extend(format1Shape),
  settings: inflowSettings,
  tables: ({ models, origin }) => [inflowModelsTable(models, origin.channels[0].quantity)],
  section: ({ warnings }) => ({ notices: warnings }),
});

export const generationStudy = defineLearnt({
  kind: 'forecast.generation',
  title: 'Generation from weather',
  schema: generationComparisonSchema.extend(format1Shape),
  settings: generationSettings,
  tables: (comparison) => [generationModelsTable(comparison)],
  section: ({ warnings }) => ({ notices: warnings }),
});

export const generationModelStudy = defineLearnt({
  kind: 'forecast.generation-model',
  title: 'Trained generation model',
  schema: trainedGenerationSchema.extend(format1Shape),
});

export const FORECAST_STUDIES = [inflowStudy, outlookStudy, generationStudy, generationModelStudy];
