import { lastDay, type Series } from '../../base/series.ts';
import { civilDate, dayOf, type Day } from '../../base/time.ts';

export const CALENDAR_DAYS = 365;
/** 29 February, counted from 0 on 1 January. */
const LEAP_DAY = 59;

/** The dates that a record's values stand on. */
export interface Calendar {
  readonly dates: Int32Array;
  readonly years: Int16Array;
  /** From 0 on 1 January to 364. 29 February counts as the 28th. */
  readonly days: Int16Array;
}

/** Every day from `first` to `last`, with or without 29 February. */
export function createCalendar(first: Day, last: Day, leapDays = true): Calendar {
  const [dates, years, days]: number[][] = [[], [], []];
  for (let year = civilDate(first).year, date = first; date <= last; year++) {
    const [newYear, next] = [dayOf(year, 1, 1), dayOf(year + 1, 1, 1)];
    const isLeap = next - newYear > CALENDAR_DAYS;
    for (; date <= last && date < next; date++) {
      const day = date - newYear;
      if (isLeap && day === LEAP_DAY && !leapDays) continue;
      dates.push(date);
      years.push(year);
      days.push(isLeap && day >= LEAP_DAY ? day - 1 : day);
    }
  }
  return { dates: Int32Array.from(dates), years: Int16Array.from(years), days: Int16Array.from(days) };
}

/** Many records and climate models keep years of 365 days. Their 1 March follows 28 February, with no gap. */
export function skipsLeapDays(series: Series): boolean {
  let skipped = false;
  for (let year = civilDate(series.start).year; dayOf(year, 3, 0) <= lastDay(series); year++) {
    if (civilDate(dayOf(year, 3, 0)).day !== 29) continue;
    const has = (day: number): boolean => Number.isFinite(series.members[0][dayOf(year, 2, day) - series.start]);
    if (has(29)) return false;
    skipped ||= has(28) && has(30);
  }
  return skipped;
}

/** A daily series' values on the calendar's dates, with gaps wherever it has none. */
export function aligned(series: Series, { dates }: Calendar, member = 0): Float64Array {
  return Float64Array.from(dates, (date) => {
    const value = series.members[member][date - series.start];
    return Number.isFinite(value) ? value : NaN;
  });
}

/** A value for every day from the calendar's first. A skipped 29 February repeats the day before. */
export function onEveryDay(values: Float64Array, { dates }: Calendar): Float64Array {
  const daily = new Float64Array(dates[values.length - 1] - dates[0] + 1);
  values.forEach((value, index) =>
    daily.fill(value, dates[index] - dates[0], (dates[index + 1] ?? Infinity) - dates[0]),
  );
  return daily;
}

/** The part of the calendar from index `from` up to, but not including, `to`. */
export function sliceCalendar({ dates, years, days }: Calendar, from: number, to: number): Calendar {
  return { dates: dates.slice(from, to), years: years.slice(from, to), days: days.slice(from, to) };
}
