/** What can be asked of a schedule. */
import { z } from 'zod';
import { parseIsoTime } from '../../../base/time.ts';
import { nameSchema } from '../../../engine/model.ts';
import { namedFlowSchema, startSchema, todayRequestSchema } from '../requests.ts';

export const MOST_HOURS = 168;
export const SCHEDULE_STEPS = { '1h': 'An hour', '15min': '15 minutes' };

const timeSchema = z
  .string()
  .refine((text) => parseIsoTime(text) !== undefined, 'Expected a date, or a time such as 2024-03-01T14:00');

/** The power of a plant or a pump in the step that begins at `time`. It is negative for pumping. */
const pinSchema = z.object({ element: nameSchema, time: timeSchema, power: z.number() });
export type Pin = z.infer<typeof pinSchema>;

export const scheduleRequestSchema = z.object({
  from: timeSchema,
  hours: z.int().min(1).max(MOST_HOURS, `A schedule is for at most ${MOST_HOURS} hours`).default(48),
  /** By default an hour, or 15 minutes where the price or the load is finer than an hour. */
  step: z.enum(['1h', '15min']).optional(),
  /** Series. With neither, the project's market holds. */
  price: nameSchema.optional(),
  load: nameSchema.optional(),
  starts: z.array(startSchema).default([]),
  lastReleases: z.array(namedFlowSchema).default([]),
  /** The other reservoirs end on the value of their water. */
  ends: z.array(startSchema).default([]),
  endValue: todayRequestSchema.shape.endValue,
  pins: z.array(pinSchema).max(20_000).default([]),
  /** The search stops after so many seconds, or at this gap. */
  timeLimit: z.number().positive().max(3600).default(20),
  gap: z.number().min(0).max(1).default(1e-4),
});
export type ScheduleRequest = z.infer<typeof scheduleRequestSchema>;
