import { z } from 'zod';
import { DISTRIBUTIONS } from '../../../numerics/extremes.ts';
import { frequencyRequestSchema } from '../frequency/request.ts';

export const FLOOD_COUNTS = { least: 200, usual: 10_000, most: 200_000 };

export const levelRequestSchema = frequencyRequestSchema.omit({ days: true }).extend({
  /** By default, the first that the series reaches. */
  reservoir: z.string().optional(),
  scenario: z.string().optional(),
  /** Saved policies, routed beside the current rules. */
  policies: z.array(z.string()).max(20).default([]),
  /** The duration whose volume is sampled. A list of peaks has its peaks sampled. */
  days: z.int().min(1).max(120).default(3),
  distribution: z.enum(DISTRIBUTIONS).default('lp3'),
  /** Saved floods to take as shapes, in place of the record's. */
  shapes: z.array(z.string()).max(50).default([]),
  floods: z.int().min(FLOOD_COUNTS.least).max(FLOOD_COUNTS.most).default(FLOOD_COUNTS.usual),
});
export type LevelRequest = z.infer<typeof levelRequestSchema>;
