import { dayOf, splitMonthDay, type CivilDate, type Day } from './dates.ts';

/** The same dates every year, both included. `from` may be later than `to`, across New Year. */
export interface Season {
  readonly from: string;
  readonly to: string;
}

function ordinal(month: number, day: number): number {
  return 100 * month + day;
}

export function seasonTest(season: Season): (date: CivilDate) => boolean {
  const from = ordinal(...splitMonthDay(season.from));
  // Someone who writes "to 28 February" means the end of that month.
  const to = season.to === '02-28' && season.from !== '02-29' ? 229 : ordinal(...splitMonthDay(season.to));
  return ({ month, day }) => {
    const today = ordinal(month, day);
    return from <= to ? today >= from && today <= to : today >= from || today <= to;
  };
}

/** Gives the year in which a date's season began, or nothing out of season. */
export function seasonYear(season: Season): (date: CivilDate) => number | undefined {
  const [test, from] = [seasonTest(season), ordinal(...splitMonthDay(season.from))];
  return (date) => (test(date) ? date.year - Number(ordinal(date.month, date.day) < from) : undefined);
}

export interface BetweenDates {
  readonly before: number;
  readonly after: number;
  /** 0 on the date before, rising towards 1 on the date after. */
  readonly fraction: number;
}

/** For each day from `first` to `last`, the two of some yearly dates, in any order, that it lies between. */
export function placeBetweenDates(
  monthDays: readonly string[],
  first: Day,
  last: Day,
  firstYear: number,
): BetweenDates[] {
  const order = monthDays
    .map((monthDay, index) => ({ monthDay, index }))
    .sort((a, b) => (a.monthDay < b.monthDay ? -1 : 1));
  const occurrence = (count: number): { day: Day; index: number } => {
    const { monthDay, index } = order[count % order.length];
    return { day: dayOf(firstYear - 2 + Math.floor(count / order.length), ...splitMonthDay(monthDay)), index };
  };
  const places: BetweenDates[] = [];
  let count = 1;
  let [before, after] = [occurrence(0), occurrence(1)];
  for (let day = first; day <= last; day++) {
    while (after.day <= day) [before, after] = [after, occurrence(++count)];
    places.push({ before: before.index, after: after.index, fraction: (day - before.day) / (after.day - before.day) });
  }
  return places;
}
