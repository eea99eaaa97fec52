import { z } from 'zod';
import { dateSchema } from '../../engine/model.ts';

const positive = (what: string): z.ZodNumber => z.number().positive(`The ${what} must be above 0`);
const percentile = (what: string): z.ZodNumber => {
  const message = `The ${what} percentile must be from 0 to 100`;
  return z.number().min(0, message).max(100, message);
};

/** Which flows are used. */
export const recordRequestSchema = z.object({
  inflow: z.string().min(1, 'Name the series of flows'),
  from: dateSchema.optional(),
  to: dateSchema.optional(),
  /** Of an ensemble, counted from 1. */
  member: z.int().min(1).optional(),
});
export type RecordRequest = z.infer<typeof recordRequestSchema>;

export const sizingRequestSchema = recordRequestSchema.extend({
  /** The share of the record's flows, in %, that lie below the yield. */
  yieldPercentile: percentile('yield').default(45),
  /** In place of the percentile. */
  yield: positive('yield').optional(),
  power: positive('power target'),
  efficiency: positive('efficiency').max(1, 'The efficiency must be at most 1, which is 100 %').default(0.9),
  floodPercentile: percentile('flood').default(95),
  /** By default, a pipe 0.56 m across. */
  outletArea: positive('area of an outlet').default(0.2463),
  /** From the full level to the crest. */
  freeboard: z.number().min(0, 'The freeboard cannot be negative').default(4),
  /** Whose table describes the valley. By default, the first that the inflow reaches. */
  reservoir: z.string().optional(),
  /** These three describe the valley where no reservoir does, and otherwise overrule it. */
  lakeArea: positive('lake’s area').optional(),
  valleyLevel: z.number().optional(),
  deadLevel: z.number().optional(),
});
export type SizingRequest = z.infer<typeof sizingRequestSchema>;
export type SizingInput = z.input<typeof sizingRequestSchema>;
