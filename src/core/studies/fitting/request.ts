import { z } from 'zod';
import { dateSchema } from '../../engine/model.ts';

export const fitSettingsSchema = z.object({
  /** The years before it are left out, such as those before a change of practice. */
  from: dateSchema.optional(),
  /** By default, the last third is the test. */
  testFrom: dateSchema.optional(),
  /** Multiplies the number of runs. */
  effort: z.number().min(0.01).max(20).default(1),
  seed: z.int().min(0).default(1),
});
export type FitSettings = z.infer<typeof fitSettingsSchema>;
