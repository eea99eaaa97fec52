// What spreadsheets and their users do to a column of dates. Each changes the times in place.
import { civilDate } from '../../../base/time.ts';
import { midnight } from '../cells/date-text.ts';
import { SECONDS_PER_DAY } from '../column.ts';

/** Steps against the order of the others, whether that rises or falls. */
export function countReversals(times: Float64Array): number {
  const known = times.filter((time) => !Number.isNaN(time));
  const steps = known.subarray(1).map((time, index) => time - known[index]);
  return Math.min(steps.filter((step) => step < 0).length, steps.filter((step) => step > 0).length);
}

/**
 * A spreadsheet that expects the other order turns 02/01 into 1 February, and leaves 13/01 as text. `isText` tells the
 * rows that it left. Whether the others were swapped back.
 */
export function swapBack(times: Float64Array, isText: (row: number) => boolean): boolean {
  let possible = true;
  const swapped = times.map((time, row) => {
    if (!possible || Number.isNaN(time) || isText(row)) return time;
    const days = Math.floor(time / SECONDS_PER_DAY);
    const { year, month, day } = civilDate(days);
    possible = day <= 12;
    return midnight(year, day, month) + time - days * SECONDS_PER_DAY;
  });
  if (!possible || countReversals(swapped) >= countReversals(times)) return false;
  times.set(swapped);
  return true;
}

/** Among days, a row dated by its month alone is that month's total or mean, unless it stands where its first day would. */
export function dropSummaries(times: Float64Array, monthRows: readonly number[]): void {
  const isNear = (row: number, other: number): boolean => Math.abs(times[row] - times[other]) <= 7 * SECONDS_PER_DAY;
  const near = times.filter((time, row) => isNear(row, row - 1) && time !== times[row - 1]).length;
  if (near <= monthRows.length) return;
  for (const row of monthRows.filter((each) => !isNear(each, each - 1) && !isNear(each, each + 1))) times[row] = NaN;
}
