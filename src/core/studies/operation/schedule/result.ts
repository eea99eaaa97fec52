/** A schedule as it is saved and shown. Every number in it is the simulator's. */
import { z } from 'zod';
import { sum } from '../../../base/arrays.ts';

const steps = z.custom<Float64Array>((value) => value instanceof Float64Array);

/** A plant or a pump. Its power, and a unit's load, are negative while it pumps. */
const machineSchema = z.object({
  element: z.string(),
  power: steps,
  units: z.array(z.object({ unit: z.string(), load: steps, starts: z.number() })),
});
export type Machine = z.infer<typeof machineSchema>;

const courseSchema = z.object({
  /** Sales less purchases and starts. The two costs that follow are counted in it. */
  income: z.number(),
  pumpingCost: z.number(),
  startCosts: z.number(),
  /** What the water left is worth, over that at the start. */
  waterGain: z.number(),
  power: steps,
  machines: z.array(machineSchema),
  lakes: z.array(
    z.object({ reservoir: z.string(), level: steps, storage: steps, outflow: steps, pastTurbines: steps }),
  ),
});
export type ScheduleCourse = z.infer<typeof courseSchema>;

export const scheduleSchema = z.object({
  /** When each step begins, and then when the last ends. */
  instants: steps,
  timeZone: z.string().optional(),
  price: steps,
  /** Absent where there is none. */
  load: steps.optional(),
  plan: courseSchema,
  rules: courseSchema,
  /** The search found nothing better than the rules, so the plan is their course. */
  followsRules: z.boolean(),
  /** The share by which the programme's best plan may be better. Absent where the search has no plan or no bound. */
  gap: z.number().optional(),
  stoppedBy: z.enum(['gap', 'time', 'user']),
  /** How the water left is valued, in words. */
  valuation: z.string(),
  warnings: z.array(z.string()),
});
export type Schedule = z.infer<typeof scheduleSchema>;

export const withWaterLeft = ({ income, waterGain }: ScheduleCourse): number => income + waterGain;

export const countStarts = ({ machines }: ScheduleCourse): number =>
  sum(machines.flatMap(({ units }) => units.map(({ starts }) => starts)));
