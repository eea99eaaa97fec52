import { z } from 'zod';
import { QUANTITY_NAMES } from '../../base/units.ts';
import { dateSchema } from '../../engine/model.ts';
import { fitSettingsSchema } from './request.ts';

/** The names that a fitted project gives its periods and its policy. */
export const FIT_PERIODS = { training: 'Training', test: 'Test', whole: 'Whole record' } as const;
export type FitPeriod = keyof typeof FIT_PERIODS;
export const AS_OPERATED = 'As operated';

const score = z.union([z.number(), z.nan()]);
const efficiencies = z.object({ nse: score, kge: score });
const scoresSchema = z.object({ release: efficiencies, storage: efficiencies });
export type FitScores = z.infer<typeof scoresSchema>;

/** Each is a free run from the storage recorded at its start. */
const periodScoresSchema = scoresSchema.extend({
  start: dateSchema,
  end: dateSchema,
  benchmarks: z.object({ passInflow: scoresSchema, seasonalMean: scoresSchema }),
});
export type PeriodScores = z.infer<typeof periodScoresSchema>;

const estimateSchema = z.object({
  label: z.string(),
  /** NaN for a table. */
  value: score,
  quantity: z.enum(QUANTITY_NAMES),
  /** How it was found, as a sentence. */
  basis: z.string(),
});
export type Estimate = z.infer<typeof estimateSchema>;

/** Something that the rules could have had. `gain` is what it adds to the mean efficiency on the held-out years. */
const trialSchema = z.object({ label: z.string(), isKept: z.boolean(), gain: score });
export type Trial = z.infer<typeof trialSchema>;

const trace = z.instanceof(Float64Array<ArrayBufferLike>);

/** The training run and then the test run, at the record's step, to draw over the record. */
const tracesSchema = z.object({
  step: z.enum(['day', 'month']),
  /** The first day. */
  start: z.int(),
  release: z.object({ recorded: trace, fitted: trace }),
  storage: z.object({ recorded: trace, fitted: trace, guide: trace }),
});
export type FitTraces = z.infer<typeof tracesSchema>;

export const fitSchema = z.object({
  settings: fitSettingsSchema,
  reservoir: z.string(),
  /** The names of the series that were read. */
  recordSeries: z.array(z.string()),
  training: periodScoresSchema,
  test: periodScoresSchema,
  whole: periodScoresSchema,
  /** The rules, the highest first, and then the guide curve. */
  cards: z.array(z.object({ name: z.string(), sentence: z.string() })),
  estimates: z.array(estimateSchema),
  trials: z.array(trialSchema),
  /** Where the record shows a change of practice. A warning says it too. */
  change: z.object({ date: dateSchema, description: z.string() }).optional(),
  traces: tracesSchema,
  evaluations: z.number(),
  warnings: z.array(z.string()),
});
export type Fit = z.infer<typeof fitSchema>;
