import { civilDate, dayOf, type Day } from '../../../base/time.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { fold, monthNumber } from './words.ts';

/** A date as written, not yet checked against the calendar. */
export interface Stamp {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Day and month are in the order written, and may be the other way round. */
  readonly open: boolean;
  readonly shortYear: boolean;
  /** No day is written. */
  readonly monthly: boolean;
  /** Seconds into the day, up to and including 24:00. */
  readonly clock: number;
  /** Seconds ahead of UTC, or NaN where not written. */
  readonly offset: number;
}

function stamp(
  year: number,
  month: number,
  day: number,
  clock = 0,
  open = false,
  shortYear = false,
  offset = NaN,
): Stamp {
  return { year, month, day: day < 0 ? 1 : day, open, shortYear, monthly: day < 0, clock, offset };
}

const lastMonth = { key: NaN, start: 0, length: 0 };

/** The start of a day in seconds, or NaN if there is no such day. Rows of one month share the calendar's work. */
export function midnight(year: number, monthNumber: number, day: number): number {
  if (!(monthNumber >= 1 && monthNumber <= 12 && year >= 1 && year <= 9999)) return NaN;
  if (lastMonth.key !== 12 * year + monthNumber) {
    lastMonth.key = 12 * year + monthNumber;
    lastMonth.start = dayOf(year, monthNumber, 1);
    lastMonth.length = dayOf(year, monthNumber + 1, 1) - lastMonth.start;
  }
  return day >= 1 && day <= lastMonth.length ? (lastMonth.start + day - 1) * SECONDS_PER_DAY : NaN;
}

/** The Monday of an ISO week, whose first holds 4 January. NaN if the year has no such week. */
export function mondayOfWeek(year: number, week: number): Day {
  const first = (each: number): Day => 7 * Math.floor((dayOf(each, 1, 4) + 3) / 7) - 3;
  const monday = first(year) + 7 * (week - 1);
  return week >= 1 && monday < first(year + 1) ? monday : NaN;
}

const zone: { text: string; offset: number | undefined } = { text: '', offset: undefined };

/** For what follows the seconds: a fraction and a time zone. Rows mostly repeat it. */
function parseZoneOffset(text: string): number | undefined {
  if (text !== zone.text) {
    const match = /^(?:\.\d+)?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?$/.exec(text);
    const [, utc, hours, minutes = '0'] = match ?? [];
    zone.text = text;
    zone.offset = match
      ? utc
        ? 0
        : 3600 * Number(hours) + (hours?.startsWith('-') ? -60 : 60) * Number(minutes)
      : undefined;
  }
  return zone.offset;
}

const numbers = new Int32Array(6);
const lengths = new Int32Array(6);

/** The common forms, with no pattern matching: three numbers, and perhaps a time. */
function scanNumeric(text: string): Stamp | undefined {
  let count = 0;
  let value = 0;
  let length = 0;
  const endsAtMinute = text.length > 16 && text.charCodeAt(13) === 58 && 'Z+-'.includes(text[16]);
  const end = endsAtMinute ? 16 : text.length > 19 && text.charCodeAt(16) === 58 ? 19 : text.length;
  const offset = end < text.length ? parseZoneOffset(text.slice(end)) : NaN;
  if (offset === undefined) return undefined;
  for (let at = 0; at <= end; at++) {
    const code = at < end ? text.charCodeAt(at) : -1;
    if (code >= 48 && code <= 57) {
      value = 10 * value + code - 48;
      length++;
      continue;
    }
    const expected = count < 2 ? code >= 45 && code <= 47 : count === 2 ? code === 32 || code === 84 : code === 58;
    if (length === 0 || length > 4 || count > 5 || !(expected || code === -1)) return undefined;
    numbers[count] = value;
    lengths[count++] = length;
    value = length = 0;
  }
  if (count < 3 || count === 4 || lengths[1] > 2) return undefined;
  const clock = count === 3 ? 0 : secondsSinceMidnight(numbers[3], numbers[4], count === 6 ? numbers[5] : 0);
  if (clock === undefined) return undefined;
  if (lengths[0] === 4)
    return lengths[2] <= 2 ? stamp(numbers[0], numbers[1], numbers[2], clock, false, false, offset) : undefined;
  if (lengths[0] > 2 || lengths[2] % 2 === 1) return undefined;
  return stamp(numbers[2], numbers[1], numbers[0], clock, true, lengths[2] === 2, offset);
}

function secondsSinceMidnight(hour: number, minute: number, second: number): number | undefined {
  const seconds = 3600 * hour + 60 * minute + second;
  return minute < 60 && second <= 60 && seconds <= SECONDS_PER_DAY ? seconds : undefined;
}

const CLOCK =
  /(?:^|[\sT_,:]\s*)(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\.?)?\s*(?:(z|utc|gmt)|[a-z]{2,4})?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const BARE_CLOCK = /[\sT_,]\s*([012]\d)(\d\d)?(\d\d)?z?$/i;

function parseClockTime(match: RegExpExecArray): number | undefined {
  const hour = match[4] ? (Number(match[1]) % 12) + (/p/i.test(match[4]) ? 12 : 0) : Number(match[1]);
  return secondsSinceMidnight(hour, Number(match[2] ?? 0), Number(match[3] ?? 0));
}

/** A time of day by itself, in seconds. Of a range such as 00:00-01:00, its start. */
export function parseClock(text: string): number | undefined {
  const match = text.length > 30 ? null : CLOCK.exec(text.replace(/(?<=^\d\d?:\d\d) ?- ?\d\d?:\d\d$/, ''));
  return match?.index === 0 ? parseClockTime(match) : undefined;
}

const FILLERS = /^(de|del|of|st|nd|rd|th|er|г|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)$/;

function parseNamed(text: string): Stamp | undefined {
  const parts = (fold(text).match(/\d+|\p{L}+/gu) ?? []).filter((part) => !FILLERS.test(part));
  const month = monthNumber(parts.find((part) => !/^\d/.test(part)) ?? '');
  const digits = parts.filter((part) => /^\d/.test(part));
  if (month === undefined || parts.length !== digits.length + 1 || digits.length > 2) return undefined;
  const [year = '', day] = digits[0]?.length === 4 ? digits : digits.toReversed();
  if (year.length !== 4 && year.length !== 2) return undefined;
  // "Jan-24" is a month, but "24 Jan" and "Jan 24" are days of no year.
  if (day === undefined && year.length === 2 && !/\p{L}\.?[-/'’]\d\d$/u.test(text)) return undefined;
  return (day?.length ?? 0) > 2
    ? undefined
    : stamp(Number(year), month, Number(day ?? -1), 0, false, year.length === 2);
}

function parseDate(text: string): Stamp | undefined {
  const compact = /^(1[6-9]\d\d|2[0-2]\d\d)(0[1-9]|1[0-2])(?:([0-3]\d)(?:([012]\d)(\d\d)?(\d\d)?)?)?(?:\.0+)?$/.exec(
    text,
  );
  if (compact) {
    const clock = secondsSinceMidnight(Number(compact[4] ?? 0), Number(compact[5] ?? 0), Number(compact[6] ?? 0));
    return clock === undefined
      ? undefined
      : stamp(Number(compact[1]), Number(compact[2]), Number(compact[3] ?? -1), clock);
  }
  const month =
    /^(?<year>\d{4})(?:[-/]|-?M|年)(?<month>\d\d?)月?$/i.exec(text) ??
    /^(?<month>\d\d?)[-/](?<year>\d{4})$/.exec(text) ??
    /^(?<month>\d\d)\.(?<year>(?:19|20)\d\d)$/.exec(text) ??
    /^(?<year>(?:19|20)\d\d)\.(?<month>\d\d)$/.exec(text);
  if (month) {
    const number = Number(month.groups?.month);
    return number >= 1 && number <= 12 ? stamp(Number(month.groups?.year), number, -1) : undefined;
  }
  const [, ofYear, period, count] = /^(\d{4})[- ]?([WQ])(\d\d?)$/.exec(text) ?? [];
  if (period === 'Q') return Number(count) <= 4 ? stamp(Number(ofYear), 3 * Number(count) - 2, -1) : undefined;
  if (period === 'W') {
    const monday = civilDate(mondayOfWeek(Number(ofYear), Number(count)));
    return monday.day > 0 ? stamp(monday.year, monday.month, monday.day) : undefined;
  }
  const tidy = text
    .replace(/^\p{L}{2,10}\.?,? (?=\d+[-/.]\d+[-/.])/u, '')
    .replace(/ ?[年月년월] ?|\. |[‐-―−]|(?<=^\d{4}(?: \d\d?)?) (?=\d)/g, '-')
    .replace(/[日일.]$|(?<=\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$/, '');
  return scanNumeric(tidy) ?? parseNamed(text);
}

/** Most cells are such numbers. With seven characters, one may still be a month: 01.2020. */
const PLAIN_DECIMAL = /^-?\d{1,5}[.,]\d+$/;

export function parseStamp(cell: string): Stamp | undefined {
  const quick = scanNumeric(cell);
  if (quick || cell.length < 6 || cell.length > 60 || !/[\d０-９]/.test(cell)) return quick;
  if (PLAIN_DECIMAL.test(cell) && cell.length !== 7) return undefined;
  const text = (/[^ -~]/.test(cell) ? cell.normalize('NFKC') : cell)
    .trim()
    .replace(/^'|(?<=\d{4}.*) (?:-|–|to) \d+[-/.]\d+[-/.]\d.*$/g, '')
    // RiverWare writes the time first.
    .replace(/^(\d\d?:\d\d) (.*\d{4})$/, '$2 $1');
  const time = CLOCK.exec(text);
  const whole = time ? undefined : parseDate(text);
  const match = whole ? null : (time ?? BARE_CLOCK.exec(text));
  if (!match) return whole;
  const dateText = text.slice(0, match.index).replace(/[\s,]+$/, '');
  const [date, clock] = [scanNumeric(dateText) ?? parseDate(dateText), parseClockTime(match)];
  if (!date || clock === undefined || date.monthly) return undefined;
  const offset = match[6]
    ? Number(`${match[6]}1`) * (3600 * Number(match[7]) + 60 * Number(match[8] ?? 0))
    : match[5]
      ? 0
      : NaN;
  return {
    year: date.year,
    month: date.month,
    day: date.day,
    open: date.open,
    shortYear: date.shortYear,
    monthly: false,
    clock,
    offset,
  };
}
