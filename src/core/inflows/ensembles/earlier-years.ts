import { range } from '../../base/arrays.ts';
import { civilDate, dayOf, type Day } from '../../base/time.ts';

/** The same date in each earlier year whose `days` had passed by `first`, oldest first. */
export function earlierStarts(first: Day, days: number, since: Day): Day[] {
  const { year, month, day } = civilDate(first);
  return range(Math.max(0, year - civilDate(since).year))
    .map((back) => dayOf(year - 1 - back, month, day))
    .filter((start) => start >= since && start + days <= first)
    .reverse();
}

export const isWhole = (values: Float64Array): boolean => !values.some(Number.isNaN);
