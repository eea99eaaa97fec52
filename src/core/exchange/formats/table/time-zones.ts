// What a table says of its clock outside the times themselves.
import { InputError } from '../../../base/errors.ts';
import { calendarIn, parseIsoTime } from '../../../base/time.ts';
import { wholeNumber } from '../cells/number-text.ts';
import { offsetOfZoneName, toStandardTime } from '../cells/offsets.ts';
import { cellText, type Row } from '../cells/sheet.ts';
import { fold } from '../cells/words.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { mayChangeClocks } from '../file-step.ts';
import type { ReadingContext } from '../hints.ts';
import type { Times } from './date-column.ts';

/** A zone may be named after each time, in the column beside it as the USGS does, or in the heading. */
export function withNamedZone(rows: readonly Row[], dates: Times, column: number, { hints }: ReadingContext): Times {
  const first = dates.times.findIndex((time) => !Number.isNaN(time));
  if (dates.clock || first < 0 || hints.timeZone !== undefined) return dates;
  const isNamed = (text: string): boolean => !Number.isNaN(offsetOfZoneName(text));
  const beside = cellText(rows[first][column + 1]);
  const holder = isNamed(cellText(rows[first][column]))
    ? column
    : beside.length < 10 && isNamed(beside)
      ? column + 1
      : -1;
  if (holder < 0) {
    const headings = rows.slice(Math.max(first - 3, 0), first).map((row) => cellText(row[column]));
    const name = headings.find(isNamed);
    return name === undefined ? dates : { ...dates, clock: { offset: offsetOfZoneName(name), shifts: [], name } };
  }
  let offset = NaN;
  const offsets = dates.times.map((time, row) => {
    const own = Number.isNaN(time) ? NaN : offsetOfZoneName(cellText(rows[row][holder]).slice(-12));
    return (offset = Number.isNaN(own) ? offset : own);
  });
  const clock = toStandardTime(dates.times, offsets);
  const name = cellText(rows[first][holder]).split(' ').at(-1);
  return { ...dates, clock: clock && { ...clock, name, nameOffset: offsets[first] } };
}

/**
 * Markets number the hours of a day up to 23 or 25 when the clocks change. Gives the hour that the clocks show at the
 * end of each, as if they changed at two. An hour 25 that follows a small hour is that hour again.
 */
export function hoursOnTheClock(rows: readonly Row[], days: Float64Array, column: number): (row: number) => number {
  const hourIn = (row: number): number => wholeNumber(rows[row]?.[column]);
  const numbers = new Map<number, Set<number>>();
  const markedAgain = new Set<number>();
  let [day, changes] = [NaN, false];
  const dayIn = days.map((time, row) => {
    const own = Math.floor(time / SECONDS_PER_DAY);
    if (own !== day && !Number.isNaN(own)) [day, changes] = [own, mayChangeClocks(own)];
    if (changes && hourIn(row) >= 0) numbers.set(day, (numbers.get(day) ?? new Set<number>()).add(hourIn(row)));
    if (changes && hourIn(row) === 25 && hourIn(row - 1) <= 3) markedAgain.add(day);
    return day;
  });
  const has25 = [...numbers.values()].some((hours) => hours.has(25));
  return (row) => {
    const [hour, hours] = [hourIn(row), numbers.get(dayIn[row])];
    if (!hours || hours.has(0)) return hour;
    if (markedAgain.has(dayIn[row])) return hour === 25 ? 2 : hour;
    if (hours.has(25)) return hour > 2 ? hour - 1 : hour;
    const isShort = hours.size === 23 && !hours.has(24) && (has25 || dayIn[row] !== day);
    return isShort && hour >= 2 ? hour + 1 : hour;
  };
}

const ELAPSED_UNITS: readonly [RegExp, number][] = [
  [/\b(min|mins|minutes?)\b/, 60],
  [/\b(h|hr|hrs|hours?)\b/, 3600],
  [/\b(d|days?)\b/, SECONDS_PER_DAY],
];

/** The seconds in one of what a heading such as "Time (hr)" counts. */
export function elapsedUnit(heading: string): number | undefined {
  return ELAPSED_UNITS.find(([words]) => words.test(fold(heading)))?.[1];
}

/** Hours and minutes, and perhaps seconds, of any length: 36:30. */
export const DURATION = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/;

/** Times of day start again at midnight, and would put a whole event into its first day. */
function refuseTimesOfDay(rows: readonly Row[], column: number, seconds: Float64Array): void {
  const written = [...seconds.keys()].filter((row) => DURATION.test(cellText(rows[row][column])));
  const steps = written.slice(1).map((row, at) => seconds[row] - seconds[written[at]]);
  const back = steps.findIndex((step) => step < 0);
  if (back >= 0 && steps.some((step) => step > 0))
    throw new InputError(
      `The time goes back to ${cellText(rows[written[back + 1]][column])} in row ${written[back + 1] + 1}. Count the hours on past 24, as in 25:30, or give each time its date.`,
    );
}

/** Times counted from the start of an event. They are of true length, whatever the clocks do. */
export function readElapsed(rows: readonly Row[], column: number, heading: string, { hints }: ReadingContext): Times {
  const zone = hints.timeZone ?? hints.projectZone;
  const origin = parseIsoTime(hints.startsAt ?? '', zone);
  if (origin === undefined) throw new InputError('Write the start like 2024-10-31 or 2024-10-31T06:00 (--starts-at).');
  const { offset } = calendarIn(zone).offsetAt(origin);
  const unit = elapsedUnit(heading) ?? 3600;
  const isInMinutes = /(?<![hH]:)\b(mm?|min):(ss?|sec)\b/i.test(heading);
  const seconds = Float64Array.from(rows, (row) => {
    const text = cellText(row[column]);
    const parts = DURATION.exec(text);
    if (!parts) return unit * Number(text.replace(',', '.') || NaN);
    return (3600 * Number(parts[1]) + 60 * Number(parts[2]) + Number(parts[3] ?? 0)) / (isInMinutes ? 60 : 1);
  });
  refuseTimesOfDay(rows, column, seconds);
  // Ten minutes are written as 0.167 hours.
  const times = seconds.map((elapsed) => (origin + offset) / 1000 + 60 * Math.round(elapsed / 60));
  const clock = zone === undefined ? undefined : { offset: offset / 1000, shifts: [] };
  return { times, precision: 'day', format: `counted from ${hints.startsAt}`, endStamped: false, clock };
}
