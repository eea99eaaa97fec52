/** What an inflow comparison and a trained outlook hold, as saved in a project. */
import { z } from 'zod';
import { LONGEST_LEAD } from '../../../base/series.ts';
import { trainedModelSchema, valuesSchema } from '../../../numerics/learning.ts';
import { importancesSchema, list, originSchema, scoreSchema, seasonalSchema } from '../schemas.ts';
import type { Forecaster } from './forecaster.ts';
import type { Spread } from './intervals.ts';
import { INFLOW_MODEL_IDS } from './models.ts';

export const LONGEST_ORDER = 60;
export const MOST_WEIGHT = 100;
export const leadSchema = z.int().min(1).max(LONGEST_LEAD);
const idSchema = z.enum(INFLOW_MODEL_IDS);
const orderSchema = z.int().min(0).max(LONGEST_ORDER);

export const inflowSettingsSchema = z.object({
  lead: leadSchema.default(1),
  seed: z.int().min(0).default(1),
  orders: z.tuple([orderSchema.min(1), orderSchema, orderSchema]).optional(),
  /** Leave the years out in this many groups, rather than one at a time. */
  folds: z.int().min(2).optional(),
  highFlowWeight: z.number().min(0).max(MOST_WEIGHT).default(1),
});

const medianErrorsSchema = z.object({
  medianRmse: scoreSchema,
  medianHighFlowRmse: scoreSchema,
  medianLowFlowRmse: scoreSchema,
});

const yearErrorsSchema = z.object({
  year: z.int(),
  days: z.int(),
  rmse: scoreSchema,
  highFlowRmse: scoreSchema,
  lowFlowRmse: scoreSchema,
});

const inflowScoresSchema = z.object({
  id: idSchema,
  usesFutureInputs: z.boolean(),
  ...medianErrorsSchema.shape,
  /** The same, on the days that every compared model forecast. The ranking uses these. */
  onSharedDays: medianErrorsSchema,
  /** This and the rest are over all held-out days together. */
  rmse: scoreSchema,
  nse: scoreSchema,
  kge: scoreSchema,
  highFlowBias: scoreSchema,
  coverage: scoreSchema,
  /** On the tenth of the days with the highest forecasts. */
  highForecastCoverage: scoreSchema,
  days: z.int(),
  orders: list(z.int()),
  years: list(yearErrorsSchema),
  correlogram: list(scoreSchema),
  importances: importancesSchema,
});

export const inflowComparisonSchema = z.object({
  origin: originSchema,
  settings: inflowSettingsSchema,
  years: z.int(),
  folds: z.int(),
  /** Best first. */
  models: list(inflowScoresSchema),
  warnings: list(z.string()),
  /** The first of the days that `observed` and the hindcasts run over. */
  start: z.int(),
  observed: valuesSchema,
  hindcasts: list(z.object({ id: idSchema, forecasts: valuesSchema, lower: valuesSchema, upper: valuesSchema })),
});

const forecasterSchema: z.ZodType<Forecaster> = z.object({
  id: idSchema,
  lead: leadSchema,
  statistics: z.object({ seasons: list(seasonalSchema), typical: z.number(), floor: z.number() }),
  inputs: list(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('anomaly'), channel: z.int(), lag: z.int(), power: z.int() }),
      z.object({ kind: z.literal('mean'), channel: z.int(), lag: z.int(), days: z.int() }),
      z.object({ kind: z.literal('change'), channel: z.literal(0), lag: z.int() }),
      z.object({ kind: z.literal('season'), wave: z.enum(['sine', 'cosine']) }),
    ]),
  ),
  orders: list(z.int()),
  model: trainedModelSchema,
});

const spreadSchema: z.ZodType<Spread> = z.object({
  base: z.number(),
  weights: valuesSchema,
  classes: list(z.object({ upTo: z.number(), lower: z.number(), upper: z.number() })),
  floor: scoreSchema,
});

const trainedLeadSchema = z.object({
  forecaster: forecasterSchema,
  spread: spreadSchema.optional(),
  skill: z.object({ medianRmse: scoreSchema, persistenceRmse: scoreSchema, nse: scoreSchema, coverage: scoreSchema }),
  /** Out of sample, by the day after each was issued: see `issued.ts`. */
  issued: z.object({ start: z.int(), values: valuesSchema, standIns: list(z.int()) }),
});

/** One model, trained on the whole record for each lead from 1 day on. */
export const outlookSchema = z.object({ origin: originSchema, id: idSchema, leads: z.array(trainedLeadSchema).min(1) });

export type InflowSettings = z.infer<typeof inflowSettingsSchema>;
export type MedianErrors = z.infer<typeof medianErrorsSchema>;
export type YearErrors = z.infer<typeof yearErrorsSchema>;
export type InflowScores = z.infer<typeof inflowScoresSchema>;
export type InflowComparison = z.infer<typeof inflowComparisonSchema>;
export type TrainedLead = z.infer<typeof trainedLeadSchema>;
export type Outlook = z.infer<typeof outlookSchema>;
