/** Evenly spaced dates for a time axis. The library's own mix years and months once a plot is narrow. */
import { civilDate, dayOf, SHORT_MONTH_NAMES, type Day } from '../../../core/base/time.ts';
import type { DayRange } from './time-lines.ts';

export interface TimeTicks {
  readonly days: Day[];
  label(day: Day): string;
}

const DAYS_IN_A_MONTH = 30.44;
const DAY_STEPS = [1, 2, 7, 14];
const MONTH_STEPS = [1, 2, 3, 6];
const YEAR_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];
/** The pixels that a label needs, with the space beside it. */
const ROOM = { day: 86, month: 72, year: 50 };

function multiples(step: number, first: number, last: number): number[] {
  const found: number[] = [];
  for (let at = Math.ceil(first / step) * step; at <= last; at += step) found.push(at);
  return found;
}

export function timeTicks([from, to]: DayRange, pixels: number): TimeTicks {
  const daysToPixels = (days: number): number => (days * pixels) / (to - from);
  const monthAndYear = (day: Day): string => `${SHORT_MONTH_NAMES[civilDate(day).month - 1]} ${civilDate(day).year}`;
  const days = DAY_STEPS.find((step) => daysToPixels(step) >= ROOM.day);
  // The last day of the range is not drawn, and its label would not fit.
  if (days)
    return { days: multiples(days, from, to - 1), label: (day) => `${civilDate(day).day} ${monthAndYear(day)}` };

  const months = MONTH_STEPS.find((step) => daysToPixels(step * DAYS_IN_A_MONTH) >= ROOM.month);
  const years = YEAR_STEPS.find((step) => daysToPixels(12 * step * DAYS_IN_A_MONTH) >= ROOM.year) ?? 5000;
  const [first, last] = [from, to].map(civilDate).map(({ year, month }) => 12 * year + month - 1);
  const starts = multiples(months ?? 12 * years, first, last).map((month) => dayOf(0, month + 1, 1));
  return {
    days: starts.filter((day) => day >= from),
    label: months ? monthAndYear : (day) => String(civilDate(day).year),
  };
}
