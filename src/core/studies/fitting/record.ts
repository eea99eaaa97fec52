import { z } from 'zod';
import { seriesSchema } from '../../base/series.ts';
import { nameSchema } from '../../engine/model.ts';

/**
 * What one reservoir did. The series have one member each and one step, a day or a month. They may have gaps, and need
 * not begin together. A storage or a level is that at the END of its step: one that was read at the start begins a
 * step earlier.
 */
export const operationRecordSchema = z.object({
  /** Of the reservoir. */
  name: nameSchema.min(1),
  /** In which the rules' numbers are round, and the project shows its values. */
  units: z.enum(['si', 'us']).default('si'),
  inflow: seriesSchema,
  /** All that went down the river or to users, spill included. */
  release: seriesSchema,
  storage: seriesSchema,
  level: seriesSchema.optional(),
  power: seriesSchema.optional(),
  /** As a flow. */
  evaporation: seriesSchema.optional(),
});
export type OperationRecord = z.infer<typeof operationRecordSchema>;
