/** The sources of an ensemble, and what a user can ask of one. */
import { z } from 'zod';

interface SourceTraits {
  /** As it follows “from”. */
  readonly words: string;
  /** What a project needs for it, and where to get that. */
  readonly needs?: { readonly what: string; readonly advice: string };
  readonly readsFuture?: boolean;
}

const TRAITS = {
  imported: {
    words: 'an imported forecast',
    needs: { what: 'imported forecast', advice: 'Name one on the Optimiser screen, under Catchments.' },
  },
  catchment: {
    words: 'the catchment model, on the weather of earlier years',
    needs: { what: 'catchment model', advice: 'Add one on the Optimiser screen, under Catchments.' },
  },
  learned: {
    words: 'a learned forecast, with its past errors',
    needs: { what: 'learned forecast', advice: 'Train one on the Forecasts screen.' },
  },
  history: { words: 'the flows of earlier years' },
  persistence: { words: 'the latest measured flow, held steady (persistence)' },
  synthetic: { words: 'a synthetic forecast, made from the flows that came', readsFuture: true },
  record: { words: 'the record itself', readsFuture: true },
  schedule: { words: 'a series that is known ahead' },
} satisfies Record<string, SourceTraits>;
export type SourceKind = keyof typeof TRAITS;
export const SOURCES: Readonly<Record<SourceKind, SourceTraits>> = TRAITS;

/** What the window and the command line offer. */
export const SOURCE_CHOICES = {
  joined: 'The best source for each lead',
  best: 'One source for each flow, as it is',
  imported: 'An imported forecast',
  catchment: 'The catchment model',
  learned: 'A learned forecast',
  history: 'The flows of earlier years',
  synthetic: 'Synthetic, of a chosen skill',
};
export const USUAL_SKILL = 0.7;
export const skillSchema = z.number().min(0).max(1);

const factorSchema = z.number().gt(0, 'The bias is a factor above 0, such as 1.05').max(10).default(1);
export const LONGEST_DELAY_HOURS = 240;

/** An operator's change to the forecast of one flow, or of all where none is named. */
export const adjustmentSchema = z.object({
  flow: z.string().min(1).optional(),
  factor: factorSchema,
  delayHours: z.number().min(0, 'A delay cannot be negative').max(LONGEST_DELAY_HOURS).default(0),
  note: z.string().max(500).default(''),
});
export type Adjustment = z.infer<typeof adjustmentSchema>;

export const predictionOptionsSchema = z.object({
  /** `best` is an imported forecast, or else the catchment model, or else earlier years. `joined` goes on by the next. */
  source: z
    .enum([...(Object.keys(SOURCE_CHOICES) as (keyof typeof SOURCE_CHOICES)[]), 'record', 'persistence'])
    .default('best'),
  nudge: z.boolean().default(true),
  bias: factorSchema,
  spread: z.number().min(0).max(10).default(1),
  members: z.int().min(1).max(1000).optional(),
  /** These two are of a synthetic forecast. */
  skill: skillSchema.optional(),
  seed: z.int().min(0).optional(),
});
export type PredictionOptions = z.infer<typeof predictionOptionsSchema> & { adjustments?: readonly Adjustment[] };
