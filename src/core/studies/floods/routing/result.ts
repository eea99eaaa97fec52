/** What is kept of a routed flood. Times are instants. */
import { z } from 'zod';
import { stepSchema } from '../../../base/time.ts';

const peakSchema = z.object({ value: z.number(), time: z.number() });
export type Peak = z.infer<typeof peakSchema>;

const lakeSchema = z.object({
  reservoir: z.string(),
  startLevel: z.number(),
  endLevel: z.number(),
  inflow: peakSchema,
  outflow: peakSchema,
  level: peakSchema,
  crest: z.number().optional(),
  /** hm³ that went over the crest. */
  overtopped: z.number(),
});
export type LakeResult = z.infer<typeof lakeSchema>;

/** `arrival` is when the flow is first half way up from where it began to its peak. A river that never rises has none. */
const passageSchema = z.object({ flow: peakSchema, stage: z.number().optional(), arrival: z.number().optional() });
export type Passage = z.infer<typeof passageSchema>;

const limitsSchema = z.object({
  reservoir: z.string(),
  /** The level that must not be passed. */
  limit: z.number(),
  /** Each is absent where there is none, and its note then says why. */
  multiple: z.number().optional(),
  multipleNote: z.string().optional(),
  startLevel: z.number().optional(),
  startNote: z.string().optional(),
});
export type LakeLimits = z.infer<typeof limitsSchema>;

export const floodResultSchema = z.object({
  flood: z.string(),
  scenario: z.string().optional(),
  start: z.number(),
  end: z.number(),
  step: stepSchema,
  /** The flood, the step and all that was assumed, in words. */
  notes: z.array(z.string()),
  lakes: z.array(lakeSchema),
  points: z.array(z.object({ element: z.string(), withDams: passageSchema, withoutDams: passageSchema.optional() })),
  limits: z.array(limitsSchema).optional(),
  warnings: z.array(z.string()),
});
export type FloodResult = z.infer<typeof floodResultSchema>;
