import { InputError } from '../../../base/errors.ts';
import { civilDate, startOfMonth } from '../../../base/time.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { quote } from '../hints.ts';
import { clockTime } from './midnights.ts';

/** Months have no fixed length, so they are kept apart. */
export interface Duration {
  readonly months: number;
  readonly seconds: number;
}

const ISO_DURATION = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** As ISO 8601 writes it: P1M, PT15M. */
export function parseDuration(text: string): Duration {
  const parts: (string | undefined)[] = ISO_DURATION.exec(text.trim())?.slice(1) ?? [];
  const [years, months, weeks, days, hours, minutes, seconds] = parts.map((part) => Number(part ?? 0));
  const duration = {
    months: 12 * years + months,
    seconds: 60 * (60 * (24 * (7 * weeks + days) + hours) + minutes) + seconds,
  };
  const roughDays = 31 * duration.months + duration.seconds / SECONDS_PER_DAY;
  if (!(roughDays > 0 && roughDays < 40_000))
    throw new InputError(`The XML has ${quote(text)} where a length of time, such as P1D, should be.`);
  return duration;
}

/** The time `count` durations after `start`. The last day of a month leads to the last days of the others. */
export function timeAfter(start: number, { months, seconds }: Duration, count: number): number {
  if (months === 0) return start + count * seconds;
  const day = Math.floor(start / SECONDS_PER_DAY);
  const last = startOfMonth(day, count * months + 1) - 1;
  const sameDate = startOfMonth(day, count * months) + civilDate(day).day - 1;
  const moved = civilDate(day + 1).day === 1 ? last : Math.min(sameDate, last);
  return moved * SECONDS_PER_DAY + clockTime(start) + count * seconds;
}
