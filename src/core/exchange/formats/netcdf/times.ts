// "Hours since 2010-08-01 12:00 +10:00", in each calendar that can be put on ours: CF section 4.4.
import { InputError } from '../../../base/errors.ts';
import { civilDate, dayOf, startOfMonth } from '../../../base/time.ts';
import { offsetOfZoneName } from '../cells/offsets.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { quote, type Warn } from '../hints.ts';
import { damaged, textAttribute, type NumberVariable, type Variable } from './dataset.ts';
import { readValues } from './values.ts';

type Length = { readonly seconds: number } | { readonly months: number };

const LENGTHS: readonly [RegExp, Length][] = [
  [/^(ns|nanosec(ond)?s?)$/, { seconds: 1e-9 }],
  [/^(us|microsec(ond)?s?)$/, { seconds: 1e-6 }],
  [/^(ms|msecs?|millisec(ond)?s?)$/, { seconds: 1e-3 }],
  [/^(s|sec(ond)?s?)$/, { seconds: 1 }],
  [/^min(ute)?s?$/, { seconds: 60 }],
  [/^(h|hrs?|hours?)$/, { seconds: 3600 }],
  [/^(d|days?)$/, { seconds: SECONDS_PER_DAY }],
  [/^weeks?$/, { seconds: 7 * SECONDS_PER_DAY }],
  [/^months?$/, { months: 1 }],
  [/^(yrs?|years?)$/, { months: 12 }],
];
const SINCE = /^(\w+) (?:since|after|from|ref) ([+-]?\d.*)$/i;
const ORIGIN = /^(\d{1,4})-(\d\d?)(?:-(\d\d?))?(?:[ T_](\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? ?(.*)$/;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const JULIAN_DAYS_BEFORE_1970 = 719_470;
const [FIRST_TIME, LAST_TIME] = [1583, 10_000].map((year) => dayOf(year, 1, 1) * SECONDS_PER_DAY);

/** Counts days in its own way, and gives the day of ours that has the same date. */
interface Calendar {
  count(year: number, month: number, day: number): number;
  ourDay(count: number): number;
  readonly warning?: string;
}

/** `dayOf` for any year: the Gregorian calendar repeats every 400 years, of 146,097 days. */
const gregorianDay = (year: number, month: number, day: number): number => dayOf(year + 2000, month, day) - 5 * 146_097;

function julianDay(year: number, month: number, day: number): number {
  const [years, months] = month > 2 ? [year, month - 3] : [year - 1, month + 9];
  return Math.floor(365.25 * years) + Math.floor((153 * months + 2) / 5) + day - 1 - JULIAN_DAYS_BEFORE_1970;
}

const PROLEPTIC: Calendar = { count: gregorianDay, ourDay: (count) => count };
const STANDARD: Calendar = {
  ...PROLEPTIC,
  count: (year, month, day) =>
    (1e4 * year + 100 * month + day < 1582_10_15 ? julianDay : gregorianDay)(year, month, day),
};
const NO_LEAP: Calendar = {
  count: (year, month, day) => 365 * year + DAYS_BEFORE_MONTH[month - 1] + day - 1,
  ourDay(count) {
    const year = Math.floor(count / 365);
    const month = DAYS_BEFORE_MONTH.findLastIndex((before) => before <= count - 365 * year);
    return gregorianDay(year, month + 1, count - 365 * year - DAYS_BEFORE_MONTH[month] + 1);
  },
  warning: 'The file’s calendar has no leap years. Each value keeps its date, so the file has none for 29 February.',
};
const THIRTY_DAY_MONTHS: Calendar = {
  count: (year, month, day) => 360 * year + 30 * (month - 1) + day - 1,
  ourDay: (count) =>
    gregorianDay(Math.floor(count / 360), Math.floor((count % 360) / 30) + 1, Math.min(count % 30, 27) + 1),
  warning:
    'The file’s calendar has 360 days. Each value was given to the real month of the same name: a rate stays as it is, and an amount is spread over the real days.',
};
const CALENDARS = new Map([
  ...['', 'standard', 'gregorian'].map((name) => [name, STANDARD] as const),
  ...['noleap', 'no_leap', '365_day'].map((name) => [name, NO_LEAP] as const),
  ['proleptic_gregorian', PROLEPTIC],
  ['360_day', THIRTY_DAY_MONTHS],
]);

/** That of the first word of a variable's unit. */
export function findTimeLength(variable: Variable): Length | undefined {
  const word = textAttribute(variable, 'units').toLowerCase().split(' ')[0];
  return LENGTHS.find(([pattern]) => pattern.test(word))?.[1];
}

export function holdsTimes(variable: Variable): variable is NumberVariable {
  return variable.type !== 'text' && SINCE.test(textAttribute(variable, 'units'));
}

/** In seconds ahead of UTC. */
function parseOffset(text: string): number {
  const [, sign, hours, minutes = '0'] = /^([+-]?)(\d\d?)(?::?(\d\d))?(?: ?UTC| ?GMT)?$/i.exec(text) ?? [];
  if (hours === undefined) return /^z$/i.test(text) ? 0 : offsetOfZoneName(text);
  return Number(hours) > 14 ? NaN : Number(`${sign}1`) * (3600 * Number(hours) + 60 * Number(minutes)) + 0;
}

/** In place, since an axis may hold millions. A missing time stays missing. */
function update(times: Float64Array, change: (time: number) => number): Float64Array {
  for (let at = 0; at < times.length; at++) if (!Number.isNaN(times[at])) times[at] = change(times[at]);
  return times;
}

/** Single precision cannot hold most times. Each is taken for the roundest that it could stand for. */
function roundTimes(seconds: Float64Array, { type }: NumberVariable, clock: number): Float64Array {
  const miss = (time: number, grain: number): number =>
    Math.abs(time + clock - grain * Math.round((time + clock) / grain));
  const fits = (grain: number): boolean => seconds.every((time) => !(miss(time, grain) > Math.abs(time) * 2 ** -23));
  const grain = (type === 'float32' && [3600, 900, 300, 60].find(fits)) || 1;
  return update(seconds, (time) => grain * Math.round((time + clock) / grain));
}

export interface Times {
  /** Since 1970, on the file's clock. NaN where one is missing. */
  readonly seconds: Float64Array;
  /** Of that clock from UTC, where the file writes it. */
  readonly offset?: number;
}

/** The times in `stored`, by the unit and calendar of `axis`: its own, or its bounds. */
export function readTimes(axis: NumberVariable, warn: Warn, stored = axis): Times {
  const [units, calendarName] = [textAttribute(axis, 'units'), textAttribute(axis, 'calendar').toLowerCase()];
  const [, ...fields] = ORIGIN.exec(SINCE.exec(units)?.[2] ?? '') ?? [];
  const [year, month, day, hour, minute, second] = [NaN, NaN, 1, 0, 0, 0].map((usual, at) =>
    Number(fields[at] ?? usual),
  );
  const offset = fields[6] ? parseOffset(fields[6]) : undefined;
  const [length, calendar] = [findTimeLength(axis), CALENDARS.get(calendarName)];
  if (
    !length ||
    !(month >= 1 && month <= 12 && day >= 1 && day <= 31 && hour <= 24 && minute < 60) ||
    Number.isNaN(offset)
  )
    throw new InputError(`The times of ${quote(axis.name)} are in ${quote(units)}, which cannot be read.`);
  if (!calendar)
    throw new InputError(
      `The calendar ${quote(calendarName)} is not read. Those that are: standard, proleptic_gregorian, noleap, and 360_day by the month.`,
    );
  const [counts, clock] = [readValues(stored, warn, true), 3600 * hour + 60 * minute + second];
  const origin = calendar.count(year, month, day);
  const own =
    'months' in length
      ? update(counts, (count) => {
          const months = month - 1 + Math.floor(count * length.months + 1e-6);
          const years = Math.floor(months / 12);
          return calendar.count(year + years, months - 12 * years + 1, Math.min(day, 28)) * SECONDS_PER_DAY + clock;
        })
      : update(
          roundTimes(
            update(counts, (count) => count * length.seconds),
            stored,
            clock,
          ),
          (time) => time + origin * SECONDS_PER_DAY,
        );
  if ('months' in length) warn(`The times count ${units.split(' ')[0]}, which were taken for those of the calendar.`);
  const isUnderAMonth = (time: number, at: number): boolean =>
    time !== own[at - 1] && Math.abs(time - own[at - 1]) < 28 * SECONDS_PER_DAY;
  if (calendar === THIRTY_DAY_MONTHS && own.some(isUnderAMonth))
    throw new InputError(
      'The file’s calendar has 360 days (360_day), so its days have no real dates. Only monthly values are read in it: take monthly means, or convert the calendar first.',
    );
  if (calendar.warning) warn(calendar.warning);
  const seconds = update(own, (time) => {
    const count = Math.floor(time / SECONDS_PER_DAY);
    return requireDate(time + (calendar.ourDay(count) - count) * SECONDS_PER_DAY, axis);
  });
  return { seconds, offset };
}

function requireDate(time: number, { name }: Variable): number {
  if (time >= FIRST_TIME && time < LAST_TIME) return time;
  throw new InputError(
    `${quote(name)} has a time outside the years 1583 to 9999. If it is damaged, fetch the file again.`,
  );
}

/** Gives the time that lies the lead at an index after another. */
export function readLeads(variable: NumberVariable, warn: Warn): (issued: number, at: number) => number {
  const [length, leads] = [findTimeLength(variable), readValues(variable, warn, true)];
  if (!length || leads.includes(NaN)) throw damaged(`a lead time of ${quote(variable.name)} is missing`);
  return (issued, at) => {
    if (Number.isNaN(issued)) return NaN;
    if ('seconds' in length) return requireDate(issued + Math.round(leads[at] * length.seconds), variable);
    const day = Math.floor(issued / SECONDS_PER_DAY);
    const later = startOfMonth(day, Math.round(leads[at] * length.months)) + Math.min(civilDate(day).day, 28) - 1;
    return requireDate(issued + (later - day) * SECONDS_PER_DAY, variable);
  };
}
