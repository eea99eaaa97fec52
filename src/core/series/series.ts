import { civilDate, dayOf, startOfMonth, type Day } from '../calendar/dates.ts';
import type { Quantity } from '../units/quantities.ts';

/**
 * Values by day or by month, in the stored unit of their quantity. A rate is its mean over the step; a
 * level or a storage is its value at the end of the step. NaN marks a gap.
 */
export interface Series {
  readonly name: string;
  readonly quantity: Quantity;
  readonly step: 'day' | 'month';
  /** The first day of the first step. */
  readonly start: Day;
  /** One array, or one of the same length for each member of an ensemble. */
  readonly members: readonly Float64Array[];
  /** Where the values come from, in words. */
  readonly source: string;
  readonly synthetic: boolean;
}

export function firstDayOfStep(series: Series, index: number): Day {
  return series.step === 'day' ? series.start + index : startOfMonth(series.start, index);
}

export function lastDay(series: Series): Day {
  return firstDayOfStep(series, series.members[0].length) - 1;
}

/** A member's value for every day from `start` to `lastDay`. */
export function dailyValues(series: Series, member = 0): Float64Array {
  const values = series.members[member];
  if (series.step === 'day') return values;
  const daily = new Float64Array(lastDay(series) - series.start + 1);
  const { year, month } = civilDate(series.start);
  values.forEach((value, index) => {
    const [from, to] = [dayOf(year, month + index, 1), dayOf(year, month + index + 1, 1)];
    daily.fill(value, from - series.start, to - series.start);
  });
  return daily;
}

/** Names are the same whatever their letter case, accents or bracketed unit. */
export function nameKey(name: string): string {
  const plain = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();
  return plain.replace(/ ?(\[[^\]]*\]|\([^)]*\))$/, '') || plain;
}

/** The item with exactly that name, or else the first whose name matches by `nameKey`. */
export function findByName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => nameKey(item.name) === nameKey(name));
}
