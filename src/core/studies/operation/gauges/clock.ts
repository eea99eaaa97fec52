/** When readings are taken, and how far one of them reaches. */
import { InputError } from '../../../base/errors.ts';
import {
  calendarIn,
  describeDuration,
  describeInstant,
  isoDate,
  isoTime,
  isUnderADay,
  MILLISECONDS_PER_DAY,
  MILLISECONDS_PER_HOUR,
  MILLISECONDS_PER_MINUTE,
  MINUTES_PER_DAY,
  parseIsoTime,
  stepLengths,
  type Instant,
  type Step,
} from '../../../base/time.ts';
import type { Model } from '../../../engine/model.ts';

/** A day on which the clocks change is an hour longer, and is still one day. */
const CLOCK_CHANGE = MILLISECONDS_PER_HOUR;
const BRIDGED_DAYS = 10;

/** Of the series that readings begin. An hour at most, since longer steps shift when the clocks change. */
export function readingStep({ step }: Model): Step {
  if (!isUnderADay(step)) return { unit: 'day', count: 1 };
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return { unit: 'minute', minutes: divisor(step.minutes, 60) };
}

/** The longest time that one typed mean stands for: a day, or the project's step. */
export function longestSpan({ step }: Model): number {
  return Math.max(1, stepLengths(step)[1]) * MILLISECONDS_PER_DAY + CLOCK_CHANGE;
}

/** Across a longer time with no reading, nothing is bridged or carried forward. */
export function longestBridge({ step }: Model): number {
  return Math.max(BRIDGED_DAYS, 2 * stepLengths(step)[1]) * MILLISECONDS_PER_DAY + CLOCK_CHANGE;
}

export function readTime(model: Model, text: string): Instant {
  const [time, step] = [parseIsoTime(text, model.timeZone), readingStep(model)];
  if (time === undefined) throw new InputError(`“${text}” is no date such as 2017-02-07, and no time.`);
  const { dayAt, startOfDay } = calendarIn(model.timeZone);
  const minutes = (time - startOfDay(dayAt(time))) / MILLISECONDS_PER_MINUTE;
  if (!isUnderADay(step) || minutes % step.minutes === 0) return time;
  throw new InputError(
    `This project keeps readings at steps of ${describeDuration(step.minutes / MINUTES_PER_DAY)}, and ${describeInstant(time, model.timeZone)} lies between two.`,
  );
}

/** The last time for which the record has a place. A daily one has none within a day. */
export function recordTime({ step, timeZone }: Model, time: Instant): Instant {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  return isUnderADay(step) ? time : startOfDay(dayAt(time));
}

/** The latest time, up to this one, for which the record takes readings. */
export function lastReadingTime(model: Model, time: Instant): Instant {
  const { dayAt, startOfDay } = calendarIn(model.timeZone);
  const [midnight, step] = [startOfDay(dayAt(time)), readingStep(model)];
  return isUnderADay(step) ? time - ((time - midnight) % (step.minutes * MILLISECONDS_PER_MINUTE)) : midnight;
}

function dateIfMidnight(time: Instant, { timeZone }: Pick<Model, 'timeZone'>): string | undefined {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  return time === startOfDay(dayAt(time)) ? isoDate(dayAt(time)) : undefined;
}

/** ISO 8601. Midnight is the date alone. */
export const writeTime = (time: Instant, model: Model): string =>
  dateIfMidnight(time, model) ?? isoTime(time, model.timeZone);

export function describeMoment(time: Instant, model: Model): string {
  const date = isUnderADay(model.step) ? undefined : dateIfMidnight(time, model);
  return date ? `the morning of ${date}` : describeInstant(time, model.timeZone);
}

/** "on 2017-02-06", "from 2017-02-05 to 2017-02-06", or the same with times. */
export function describeSpan(from: Instant, to: Instant, model: Model): string {
  const [first, isWhole] = [dateIfMidnight(from, model), dateIfMidnight(to, model) !== undefined];
  if (!first || !isWhole)
    return `from ${describeInstant(from, model.timeZone)} to ${describeInstant(to, model.timeZone)}`;
  const last = isoDate(calendarIn(model.timeZone).dayAt(to - 1));
  return first === last ? `on ${first}` : `from ${first} to ${last}`;
}
