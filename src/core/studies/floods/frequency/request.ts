import { z } from 'zod';

export const frequencyRequestSchema = z.object({
  series: z.string(),
  /** Of an ensemble, counted from 1. */
  member: z.int().min(1).optional(),
  /** By default, the project's. */
  waterYearStart: z.int().min(1).max(12).optional(),
  /** The durations of the volumes. */
  days: z.array(z.int().min(1).max(365)).max(8).default([3, 7, 15]),
  regionalSkew: z.number().min(-3).max(3).optional(),
  regionalMse: z.number().positive().optional(),
  /** Peaks under it are censored. */
  lowThreshold: z.number().min(0).optional(),
  /** With no threshold, censor what the test finds. A record with years of no flow always does. */
  grubbsBeck: z.boolean().default(false),
  seed: z.int().min(0).default(1),
});
export type FrequencyRequest = z.infer<typeof frequencyRequestSchema>;
