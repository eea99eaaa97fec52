import { z } from 'zod';

/** A step of minutes has no `count`, so that nothing can take it for a number of days. */
export type Step =
  | { readonly unit: 'minute'; readonly minutes: number }
  | { readonly unit: 'day'; readonly count: number }
  | { readonly unit: 'month' };

export const MINUTES_PER_DAY = 1440;
export const DAILY = { unit: 'day', count: 1 } as const satisfies Step;
export const STEP_SPELLING =
  'A step is written like 15min, 1h, 6h, 1d or 1mo. One under a day must divide the day, and the longest is 31d or 1mo';

const LONGEST_IN_DAYS = 31;
const MINUTES_IN = { min: 1, h: 60, d: MINUTES_PER_DAY };

export function parseStep(text: string): Step | undefined {
  const match = /^(\d+) ?(min|h|d|mo)$/.exec(text.trim().toLowerCase());
  if (!match) return undefined;
  if (match[2] === 'mo') return Number(match[1]) === 1 ? { unit: 'month' } : undefined;
  const minutes = Number(match[1]) * MINUTES_IN[match[2] as keyof typeof MINUTES_IN];
  if (minutes < MINUTES_PER_DAY) return MINUTES_PER_DAY % minutes === 0 ? { unit: 'minute', minutes } : undefined;
  const count = minutes / MINUTES_PER_DAY;
  return Number.isInteger(count) && count <= LONGEST_IN_DAYS ? { unit: 'day', count } : undefined;
}

/** As `parseStep` reads it. */
export function writeStep(step: Step): string {
  if (step.unit !== 'minute') return step.unit === 'month' ? '1mo' : `${step.count}d`;
  return step.minutes % 60 === 0 ? `${step.minutes / 60}h` : `${step.minutes}min`;
}

/** Takes a step in either spelling: `"6h"`, or the object that is saved. */
export const stepSchema: z.ZodType<Step, Step | string> = z.preprocess(
  (given: Step | string) => (typeof given === 'string' ? (parseStep(given) ?? given) : given),
  z.discriminatedUnion(
    'unit',
    [
      z.strictObject({
        unit: z.literal('minute'),
        minutes: z.int().refine((minutes) => parseStep(`${minutes}min`)?.unit === 'minute', STEP_SPELLING),
      }),
      z.strictObject({ unit: z.literal('day'), count: z.int().min(1).max(LONGEST_IN_DAYS) }),
      z.strictObject({ unit: z.literal('month') }),
    ],
    STEP_SPELLING,
  ),
);

export function isUnderADay(step: Step): step is Extract<Step, { unit: 'minute' }> {
  return step.unit === 'minute';
}

/** The length of a step in days, at its shortest and its longest, but for changes of the clocks. */
export function stepLengths(step: Step): [shortest: number, longest: number] {
  if (step.unit === 'month') return [28, 31];
  const days = step.unit === 'day' ? step.count : step.minutes / MINUTES_PER_DAY;
  return [days, days];
}

/** To follow "each" or "every". */
export function describeStep(step: Step): string {
  if (step.unit === 'month') return 'month';
  const [count, unit] =
    step.unit === 'day'
      ? [step.count, 'day']
      : step.minutes % 60
        ? [step.minutes, 'minute']
        : [step.minutes / 60, 'hour'];
  return count === 1 ? unit : `${count} ${unit}s`;
}
