// Parts D and E of a pathname, which together date the values of a block.
import { civilDate, dayOf, SHORT_MONTH_NAMES, startOfMonth, validDay, type Day } from '../../../base/time.ts';
import { SECONDS_PER_DAY, type FileStep } from '../column.ts';
import { check, Uncertainty } from './records.ts';

export const WEEK = 7 * SECONDS_PER_DAY;
/** HEC counts days from 31 December 1899. */
export const JULIAN_ZERO = dayOf(1899, 12, 31);

/** The months in a block. 0 stands for a day. */
const BLOCKS = { DAY: 0, MONTH: 1, YEAR: 12, DECADE: 120, CENTURY: 1200 };
const SECONDS = { SEC: 1, MIN: 60, HOU: 3600 };

export interface Interval {
  readonly step: FileStep;
  readonly blockMonths: number;
}

const CALENDAR_INTERVALS = new Map<string, Interval>([
  ['1DAY', { step: { unit: 'day', count: 1 }, blockMonths: BLOCKS.YEAR }],
  ['1WEEK', { step: { unit: 'day', count: 7 }, blockMonths: BLOCKS.DECADE }],
  ['TRI-MONTH', { step: { unit: 'dekad', count: 1 }, blockMonths: BLOCKS.DECADE }],
  ['SEMI-MONTH', { step: { unit: 'half month', count: 1 }, blockMonths: BLOCKS.DECADE }],
  ['1MON', { step: { unit: 'month', count: 1 }, blockMonths: BLOCKS.DECADE }],
  ['1MONTH', { step: { unit: 'month', count: 1 }, blockMonths: BLOCKS.DECADE }],
  ['1YEAR', { step: { unit: 'month', count: 12 }, blockMonths: BLOCKS.CENTURY }],
]);

export function splitPathname(pathname: string): string[] {
  const parts = pathname.split('/');
  return parts.length === 8 && parts[0] === '' && parts[7] === '' ? parts.slice(1, 7) : [];
}

export function parseInterval(partE: string): Interval | undefined {
  const name = partE.toUpperCase();
  const [, count, unit] = /^(\d\d?)(SEC(?:OND)?|MIN(?:UTE)?|HOUR)S?$/.exec(name) ?? [];
  if (!unit) return CALENDAR_INTERVALS.get(name);
  const seconds = Number(count) * SECONDS[unit.slice(0, 3) as keyof typeof SECONDS];
  if (seconds >= SECONDS_PER_DAY || SECONDS_PER_DAY % seconds !== 0) return undefined;
  return {
    step: { unit: 'second', count: seconds, regular: true },
    blockMonths: seconds < 900 ? BLOCKS.DAY : BLOCKS.MONTH,
  };
}

export function parseBlockDate(partD: string): Day | undefined {
  const [, day, name, year] = /^(\d\d)([A-Z]{3})(\d{4})$/.exec(partD.toUpperCase()) ?? [];
  const month = SHORT_MONTH_NAMES.findIndex((each) => each.toUpperCase() === name) + 1;
  return month > 0 ? validDay(Number(year), month, Number(day)) : undefined;
}

function blockStart(pathname: string): Day {
  const start = parseBlockDate(splitPathname(pathname)[3]);
  if (start === undefined) throw new Uncertainty('part D of a block is no date in the years 1 to 9999');
  return start;
}

function blockEnd(start: Day, months: number): Day {
  if (months === BLOCKS.DAY) return start + 1;
  const { year, month, day } = civilDate(start);
  if (day !== 1 || (12 * year + month - 1) % months !== 0)
    throw new Uncertainty('a block does not begin on the date that is standard for its interval');
  return startOfMonth(start, months);
}

export function isWeekly({ step }: Interval): boolean {
  return step.unit === 'day' && step.count === 7;
}

export function regularInterval(pathname: string): Interval {
  const partE = splitPathname(pathname)[4];
  const interval = parseInterval(partE);
  if (!interval) throw new Uncertainty(`the interval ${partE.slice(0, 20)} is not a standard one`);
  return interval;
}

const sundayOnOrBefore = (day: Day): Day => day - ((((day + 4) % 7) + 7) % 7);
const FIRST_DAYS = { dekad: [1, 11, 21], 'half month': [1, 16], month: [1] };

/** The end of each step of a regular block. A week ends with a Saturday. */
export function standardTimes(pathname: string, interval: Interval): Float64Array {
  const { step, blockMonths } = interval;
  const start = blockStart(pathname);
  const end = blockEnd(start, blockMonths);
  if (step.unit === 'second' || step.unit === 'day') {
    const [from, to] = [start, end].map((day) => SECONDS_PER_DAY * (isWeekly(interval) ? sundayOnOrBefore(day) : day));
    const seconds = step.count * (step.unit === 'day' ? SECONDS_PER_DAY : 1);
    return new Float64Array((to - from) / seconds).map((_, at) => from + (at + 1) * seconds);
  }
  const days = FIRST_DAYS[step.unit];
  return new Float64Array((blockMonths / step.count) * days.length).map((_, at) => {
    const month = startOfMonth(start, step.count * Math.floor((at + 1) / days.length));
    return SECONDS_PER_DAY * (month + days[(at + 1) % days.length] - 1);
  });
}

const LONGEST_DAYS = { day: 1, dekad: 11, 'half month': 16, month: 31 };

/** Where the values of a series stand within their steps, from the standard ends of those. */
export function atOffset(ends: Float64Array, step: FileStep, offset: number): Float64Array {
  const longest = step.count * (step.unit === 'second' ? 1 : LONGEST_DAYS[step.unit] * SECONDS_PER_DAY);
  check(offset >= 0 && offset <= longest, 'its time offset is longer than its interval');
  if (offset === 0) return ends;
  if (step.unit === 'second' || step.unit === 'day') return ends.map((end) => end - longest + offset);
  const firstDays = FIRST_DAYS[step.unit];
  return ends.map((end) => {
    const lastDay = end / SECONDS_PER_DAY - 1;
    const { year, month, day } = civilDate(lastDay);
    const firstDay = Math.max(...firstDays.filter((first) => first <= day));
    // A yearly offset names the same date in every year.
    const isPastLeapDay = step.count === 12 && offset > 59 * SECONDS_PER_DAY && validDay(year, 2, 29) !== undefined;
    const start = dayOf(year, month - step.count + 1, firstDay) + Number(isPastLeapDay);
    return Math.min(start * SECONDS_PER_DAY + offset, end);
  });
}

/** In seconds. A block of a loosely regular series, such as ~1Day, is taken to be no longer than a century. */
export function irregularSpan(pathname: string): { start: number; end: number; isCentury: boolean } {
  const [start, partE] = [blockStart(pathname), splitPathname(pathname)[4].toUpperCase()];
  const months = Object.entries(BLOCKS).find(([name]) => partE.startsWith(`IR-${name.slice(0, 3)}`))?.[1];
  if (months === undefined && !partE.startsWith('~'))
    throw new Uncertainty(`the block length ${partE.slice(0, 20)} is not a standard one`);
  const end = months === undefined ? startOfMonth(start, BLOCKS.CENTURY) : blockEnd(start, months);
  return { start: start * SECONDS_PER_DAY, end: end * SECONDS_PER_DAY, isCentury: months === BLOCKS.CENTURY };
}

/** From counts of `unit` seconds since the start of their block. */
export function irregularTimes(pathname: string, counts: Int32Array, unit: number): Float64Array {
  const { start, end } = irregularSpan(pathname);
  const times = new Float64Array(counts).map((count) => start + count * unit);
  const areSound = times.every((time, at) => time >= (times[at - 1] ?? start) && time <= end);
  check(areSound, 'its times are out of order, or outside their block');
  return times;
}
