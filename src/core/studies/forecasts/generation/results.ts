/** What a comparison of generation models and a trained one hold, as saved in a project. */
import { z } from 'zod';
import { importancesSchema, list, originSchema, scoreSchema } from '../../../inflows/learned.ts';
import { trainedModelSchema, valuesSchema } from '../../../numerics/learning.ts';
import type { GenerationModel } from './fitting.ts';
import { GENERATION_MODEL_IDS, LEARNER_IDS } from './models.ts';

export const MOST_YEARS_AHEAD = 50;
const idSchema = z.enum(GENERATION_MODEL_IDS);
const memberSchema = z.object({ id: z.enum(LEARNER_IDS), weight: z.number() });

export const generationSettingsSchema = z.object({
  /** By default, about the last third of the record is tested. */
  testFrom: z.iso.date().optional(),
  /** Train afresh for each test year, on a window that ends this many years before that year does. Without it, train once. */
  yearsAhead: z.int().min(1).max(MOST_YEARS_AHEAD).optional(),
  seed: z.int().min(0).default(1),
});

const measures = { r: scoreSchema, adjustedR2: scoreSchema, mape: scoreSchema, mspe: scoreSchema };

const generationScoresSchema = z.object({
  id: idSchema,
  ...measures,
  rmse: scoreSchema,
  bias: scoreSchema,
  /** 1 − MSE / MSE of the calendar mean, on the same days. */
  skill: scoreSchema,
  days: z.int(),
  /** Of the last training. */
  members: list(memberSchema),
  years: list(z.object({ from: z.iso.date(), days: z.int(), ...measures })),
  importances: importancesSchema,
});

export const generationComparisonSchema = z.object({
  origin: originSchema,
  settings: generationSettingsSchema.required({ testFrom: true }),
  /** Best first. */
  models: list(generationScoresSchema),
  rankedBy: z.enum(['mape', 'rmse']),
  /** Those of the last training, in words. */
  inputs: list(z.string()),
  warnings: list(z.string()),
  /** The first of the days that `observed` and the hindcasts run over. */
  start: z.int(),
  observed: valuesSchema,
  /** The calendar mean's is always among them. */
  hindcasts: list(z.object({ id: idSchema, forecasts: valuesSchema })),
});

const generationModelSchema: z.ZodType<GenerationModel> = z.object({
  id: idSchema,
  inputs: list(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('weather'), channels: list(z.int()), lag: z.int(), days: z.int() }),
      z.object({ kind: z.literal('season'), wave: z.enum(['sine', 'cosine']) }),
      z.object({ kind: z.literal('weekend') }),
    ]),
  ),
  ranges: list(z.tuple([z.number(), z.number()])),
  members: list(memberSchema.extend({ model: trainedModelSchema })),
  calendarMeans: valuesSchema,
  floor: z.number(),
  ceiling: scoreSchema,
});

/** One model, trained on the whole record. */
export const trainedGenerationSchema = z.object({ origin: originSchema, model: generationModelSchema });

export type GenerationSettings = z.infer<typeof generationSettingsSchema>;
export type GenerationScores = z.infer<typeof generationScoresSchema>;
export type GenerationComparison = z.infer<typeof generationComparisonSchema>;
export type TrainedGeneration = z.infer<typeof trainedGenerationSchema>;
