/** Amounts that the date alone settles, over the days of one year. */
import { createTimeline, dayOf, type Timeline } from '../../base/time.ts';
import { patternByStep } from '../physics/amounts.ts';
import { currentValue, isValue, valuesIn, type Amount, type Parameter } from '../schema/values.ts';

export const YEAR_DAYS = 365;

/** A year with no 29 February, from the first of a month. */
export function yearFrom(month: number): Timeline {
  const first = dayOf(2001, month, 1);
  return createTimeline(first, first + YEAR_DAYS - 1, { unit: 'day', count: 1 });
}

export const CALENDAR_YEAR = yearFrom(1);

/** Undefined for an amount that follows a series or the state of the system. */
export function valuesByDay(
  amount: Amount,
  parameters: readonly Parameter[],
  year = CALENDAR_YEAR,
): Float64Array | undefined {
  const values = valuesIn(amount).map((value) => currentValue(value, parameters));
  if (isValue(amount)) return year.days.map(() => values[0]);
  const isByDate = amount.kind === 'monthly' || amount.kind === 'seasonal';
  return isByDate && values.length > 0 ? patternByStep(amount, values, year, true) : undefined;
}
