import { z } from 'zod';
import { clamp } from '../../base/arrays.ts';
import { nameSchema } from '../../engine/model.ts';
import { skillSchema, SOURCE_CHOICES, USUAL_SKILL } from '../../inflows/ensembles.ts';
import { candidateSchema, MOST_STEPS_AHEAD } from './candidates.ts';

/** Fewer for a long run of short steps, so that a search takes seconds either way. */
export function usualEvaluations(steps: number): number {
  return 1000 * clamp(Math.round(20_000 / steps), 2, 20);
}

export const MOST_INPUTS = 6;

// A synthetic ensemble has its skill day by day. The study's own has it exactly over each lead, as its curve needs.
// A joined outlook is for a morning: the study values one source at a time.
const { synthetic, joined, ...ENSEMBLE_SOURCES } = SOURCE_CHOICES;

/** The ensembles' sources forecast the flows above the reservoir. The others are of its inflow as a whole. */
export const FORECAST_SOURCES = {
  perfect: 'Perfect forecasts',
  ...ENSEMBLE_SOURCES,
  skill: synthetic,
  archive: 'An archive of the reservoir’s inflow',
  resampled: 'Synthetic, with an archive’s errors',
} as const;
type SourceName = keyof typeof FORECAST_SOURCES;

export type EnsembleSource = keyof typeof ENSEMBLE_SOURCES;
export const isEnsembleSource = (source: SourceName): source is EnsembleSource => source in ENSEMBLE_SOURCES;
export const readsArchive = (source: SourceName): boolean => source === 'archive' || source === 'resampled';

export const forecastChoiceSchema = z.strictObject({
  source: z.enum(Object.keys(FORECAST_SOURCES) as [SourceName, ...SourceName[]]).default('perfect'),
  skill: skillSchema.default(USUAL_SKILL),
  archive: nameSchema.optional(),
  percentile: z.number().min(0).max(100).optional(),
  observed: nameSchema.optional(),
});
export type ForecastChoice = z.infer<typeof forecastChoiceSchema>;

const monthSchema = z.int().min(1).max(12);
/** These change how results read, and need no new search. */
export const presentationSchema = z.strictObject({
  price: z.number().min(0).optional(),
  /** By default, the four months with the most inflow. */
  season: z.strictObject({ from: monthSchema, to: monthSchema }).optional(),
});

const evaluationsSchema = z.int().min(1).max(1e8);
export const settingsSchema = presentationSchema.extend({
  reservoir: nameSchema.optional(),
  period: nameSchema.optional(),
  heldOutYears: z.int().min(0).optional(),
  limits: z.array(nameSchema).optional(),
  baseline: z.enum(['radial-basis', 'rules']).default('radial-basis'),
  /** In each search. */
  evaluations: evaluationsSchema.optional(),
  seed: z.int().min(0).default(1),
  seeds: z.int().min(1).max(50).default(4),

  horizon: z.int().min(1).max(MOST_STEPS_AHEAD).default(7),
  /** By default, every other series that covers the period. */
  otherSeries: z.array(nameSchema).max(50).optional(),
  selectionRuns: z.int().min(1).max(200).default(15),
  /** In place of those that the selection finds. */
  inputs: z.array(candidateSchema).min(1).max(MOST_INPUTS).optional(),

  forecast: forecastChoiceSchema.prefault({}),
  skills: z.array(skillSchema).min(1).max(21).default([0, 0.4, 0.6, 0.8, 1]),
  /** Sets of inflows. By default, all. */
  climates: z.array(nameSchema).optional(),
  /** In each search of the curve and of a climate, which are many. By default `evaluations`, up to its default. */
  repeatEvaluations: evaluationsSchema.optional(),
});
export type Settings = z.infer<typeof settingsSchema>;

export interface Budget {
  readonly evaluations: number;
  readonly repeatEvaluations: number;
}

export function searchBudget(settings: Settings, steps: number): Budget {
  const { evaluations = usualEvaluations(steps), repeatEvaluations = Math.min(evaluations, usualEvaluations(steps)) } =
    settings;
  return { evaluations, repeatEvaluations };
}

export const STEPS = ['ceiling', 'selection', 'assessment', 'curve', 'climates'] as const;
export type StepName = (typeof STEPS)[number];
