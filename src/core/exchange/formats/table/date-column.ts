import { completePeakDate } from './agencies.ts';
import { sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { validDay } from '../../../base/time.ts';
import { midnight, parseStamp, type Stamp } from '../cells/date-text.ts';
import { toStandardTime } from '../cells/offsets.ts';
import { DAYS_FROM_1900_TO_1904, isoTime, secondsOfSerial } from '../cells/serial.ts';
import { cellText, type Cell, type Sheet } from '../cells/sheet.ts';
import { SECONDS_PER_DAY, type FileClock, type Precision } from '../column.ts';
import { AmbiguityError, quote, type Hints, type ReadingContext } from '../hints.ts';
import { dropSummaries, swapBack } from './date-repairs.ts';

export interface Times {
  /** For each row of the sheet, in seconds; NaN where the row has no date. */
  readonly times: Float64Array;
  readonly precision: Precision;
  readonly format: string;
  readonly endStamped: boolean;
  readonly clock?: FileClock;
}

type Order = NonNullable<Hints['dateOrder']>;

const ORDER_NAMES: Record<Order, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
const JUDGED = 200;

/** For a date whose order is not in doubt. */
export function timeOfStamp(stamp: Stamp | undefined): number {
  return stamp && !stamp.open ? midnight(stamp.year, stamp.month, stamp.day) + stamp.clock : NaN;
}

function inOrder(
  { year, month, day, open }: Pick<Stamp, 'year' | 'month' | 'day' | 'open'>,
  order: Order,
): [year: number, month: number, day: number] {
  return !open || order === 'dmy' ? [year, month, day] : order === 'mdy' ? [year, day, month] : [day, month, year];
}

function dayInOrder(stamp: Stamp, order: Order): number {
  const [year, month, day] = inOrder(stamp, order);
  return validDay(stamp.shortYear ? 2000 + year : year, month, day) ?? NaN;
}

/** Whether nearly all dates follow each other by a day, or else by a month. */
function isRegular(days: readonly number[]): boolean {
  const steps = days
    .slice(1)
    .map((day, index) => Math.abs(day - days[index]))
    .filter((step) => step !== 0);
  const share = (low: number, high: number): number =>
    steps.filter((step) => step >= low && step <= high).length / steps.length;
  const meanStep = sum(steps) / steps.length;
  return (share(1, 1) > 0.9 && meanStep < 2) || (share(28, 31) > 0.9 && meanStep < 60);
}

interface Written {
  readonly stamp: Stamp;
  readonly text: string;
  readonly row: number;
}

function chooseOrder(dates: readonly Written[], heading: string, { warn }: ReadingContext): Order {
  const stated = /\b(dd?|tt|jj)\W?mm/i.test(heading) ? 'dmy' : /\bmm?\W?dd/i.test(heading) ? 'mdy' : undefined;
  const sample = dates.slice(0, JUDGED);
  const regular = (order: Order): boolean => isRegular(sample.map(({ stamp }) => dayInOrder(stamp, order)));
  if (dates[0].stamp.shortYear && regular('ymd') && !regular('dmy') && !regular('mdy')) {
    warn(
      `Dates such as ${quote(dates[0].text)} were read year first, the only order in which they follow each other (--date-order).`,
    );
    return 'ymd';
  }
  const dayFirst = dates.find(({ stamp }) => stamp.day > 12 && stamp.month <= 12);
  const monthFirst = dates.find(({ stamp }) => stamp.month > 12 && stamp.day <= 12);
  if (dayFirst && monthFirst) {
    const [a, b] = [dayFirst, monthFirst].map(({ text, row }) => `${quote(text)} in row ${row + 1}`);
    throw new InputError(`The dates mix two orders: ${a} has the day first, and ${b} the month. Correct the file.`);
  }
  if (dayFirst ?? monthFirst) return dayFirst ? 'dmy' : 'mdy';
  const example = dates.find(({ stamp }) => stamp.day !== stamp.month);
  if (stated || !example) return stated ?? 'dmy';
  // Twelve days of each January, year after year, is not a record that anyone keeps.
  const manyYears = sample.some(({ stamp }) => stamp.year !== sample[0].stamp.year) && sample.length > 12;
  const fitting = (['dmy', 'mdy'] as const).filter(regular);
  if (manyYears && fitting.length === 1) {
    warn(
      `Dates such as ${quote(example.text)} were read ${ORDER_NAMES[fitting[0]]}, the only order in which they follow each other (--date-order).`,
    );
    return fitting[0];
  }
  throw new AmbiguityError({
    text: `The date ${quote(example.text)} in row ${example.row + 1} is ambiguous: nothing in the file says whether the day or the month comes first.`,
    hint: 'dateOrder',
    answers: (['dmy', 'mdy'] as const).map((value) => {
      const day = dayInOrder(example.stamp, value);
      return {
        value,
        label: Number.isNaN(day) ? ORDER_NAMES[value] : `${ORDER_NAMES[value]}: ${isoTime(day * SECONDS_PER_DAY)}`,
      };
    }),
  });
}

/** The record starts after the longest run of two-digit years that it does not use. */
export function fullYears(used: ReadonlySet<number>, { hints, warn }: ReadingContext): (year: number) => number {
  const years = [...used].sort((a, b) => a - b);
  const gaps = years.map((year, index) => (year - (years.at(index - 1) ?? year) + 100) % 100);
  const first = years[gaps.indexOf(Math.max(...gaps))];
  const span = Math.max(...years.map((year) => (year - first + 100) % 100));
  const start = (hints.century ?? (first >= 30 || first + span >= 50 ? 1900 : 2000)) + first;
  if (hints.century === undefined)
    warn(`The years have two digits, and were read as ${start} to ${start + span} (--century).`);
  return (year) => start + ((year - first + 100) % 100);
}

/** The few dates that can decide the order: the first ones, and the first that fits each order alone. */
function createEvidence(): { dates: Written[]; add(stamp: Stamp, text: string, row: number): void } {
  const dates: Written[] = [];
  const seen = new Set<number>();
  return {
    dates,
    add(stamp, text, row) {
      const kind = Number(stamp.day > 12) + 2 * Number(stamp.month > 12) + 4 * Number(stamp.day === stamp.month);
      if (dates.length < JUDGED || !seen.has(kind)) dates.push({ stamp, text, row });
      seen.add(kind);
    },
  };
}

/** A date that awaits its order or its century is kept as one number, so that a million take little room. */
function pack({ year, month, day, open, shortYear }: Stamp): number {
  return 4 * (10_000 * year + 100 * month + day) + 2 * Number(open) + Number(shortYear);
}

function unpack(packed: number, order: Order): [year: number, month: number, day: number] {
  const date = packed >> 2;
  return inOrder(
    { year: Math.floor(date / 10_000), month: Math.floor(date / 100) % 100, day: date % 100, open: (packed & 2) > 0 },
    order,
  );
}

export function readDateColumn(
  { rows, from1904 }: Sheet,
  column: number,
  heading: string,
  context: ReadingContext,
  /** Times that have an offset are moved to this clock. */
  target?: FileClock,
): Times {
  const times = new Float64Array(rows.length).fill(NaN);
  const waiting = new Int32Array(rows.length);
  const evidence = createEvidence();
  const monthRows: number[] = [];
  const isPeakDate = rows.slice(0, 200).some((row) => row[column] === 'peak_dt');
  let offsets: Float64Array | undefined;
  let [monthly, endStamped, example] = [true, /(week|hour).end/i.test(heading), ''];
  for (let row = 0; row < rows.length; row++) {
    const text = cellText(rows[row][column]);
    const stamp = parseStamp(isPeakDate ? completePeakDate(text, context) : text);
    if (!stamp) continue;
    example ||= text;
    monthly &&= stamp.monthly;
    if (stamp.monthly) monthRows.push(row);
    endStamped ||= stamp.clock === SECONDS_PER_DAY;
    if (!Number.isNaN(stamp.offset)) (offsets ??= new Float64Array(rows.length).fill(NaN))[row] = stamp.offset;
    if (stamp.open) evidence.add(stamp, text, row);
    if (stamp.open || stamp.shortYear) waiting[row] = pack(stamp);
    times[row] = waiting[row] ? stamp.clock : timeOfStamp(stamp);
  }
  const open = evidence.dates.length > 0;
  const order = open ? (context.hints.dateOrder ?? chooseOrder(evidence.dates, heading, context)) : 'dmy';
  const shortYears = new Set<number>();
  for (const packed of waiting) if (packed & 1) shortYears.add(unpack(packed, order)[0]);
  const fullYear = shortYears.size > 0 ? fullYears(shortYears, context) : Number;
  const failed: number[] = [];
  for (let row = 0; row < rows.length; row++) {
    if (!waiting[row]) continue;
    const [year, month, day] = unpack(waiting[row], order);
    times[row] += midnight(waiting[row] & 1 ? fullYear(year) : year, month, day);
    if (Number.isNaN(times[row])) failed.push(row);
  }
  if (context.hints.dateOrder && failed.length > rows.length / 10) {
    throw new InputError(
      `${quote(rows[failed[0]][column])} in row ${failed[0] + 1} is not a date when read ${ORDER_NAMES[order]} (--date-order).`,
    );
  }
  const mixed = open && times.some((time, row) => !waiting[row] && !Number.isNaN(time));
  if (mixed && swapBack(times, (row) => waiting[row] !== 0))
    context.warn('A spreadsheet had swapped day and month in the dates up to the 12th. They were swapped back.');
  if (!monthly && monthRows.length > 0) dropSummaries(times, monthRows);
  // A cell that has lost its date format shows its serial number.
  for (let row = 1; row < rows.length; row++) {
    const time =
      Number.isNaN(times[row]) && !Number.isNaN(times[row - 1]) ? timeOfCount(rows[row][column], from1904) : NaN;
    if (Math.abs(time - times[row - 1]) <= 31 * SECONDS_PER_DAY) times[row] = time;
  }
  const late = (time: number, row: number): boolean =>
    Number.isNaN(time) ||
    (offsets?.[row] === 0 &&
      time - SECONDS_PER_DAY * Math.floor(time / SECONDS_PER_DAY) >= 13 * 3600 &&
      time % 900 === 0);
  if (offsets && times.every(late)) {
    context.warn(
      `Times such as ${quote(example)} look like local midnights given in UTC. Their dates were kept as written, and may be a day early.`,
    );
  }
  if (target) offsets?.forEach((offset, row) => (times[row] += target.offset - offset || 0));
  const clock = offsets && !target ? toStandardTime(times, offsets) : undefined;
  return {
    times,
    clock: clock && { ...clock, setsDays: true },
    precision: monthly ? 'month' : 'day',
    format: open ? `${example} (${ORDER_NAMES[order]})` : example,
    endStamped,
  };
}

/** A spreadsheet's serial number, or seconds or milliseconds since 1970; else NaN. */
export function timeOfCount(cell: Cell | undefined, from1904 = false): number {
  const count =
    typeof cell === 'number'
      ? cell
      : /^\d+([.,]\d+)?$/.test(cellText(cell))
        ? Number(cellText(cell).replace(',', '.'))
        : NaN;
  // A serial cut to a few decimals is rounded to its minute.
  if (count >= 367 && count < 110_000)
    return 60 * Math.round(secondsOfSerial(count + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)) / 60);
  return count >= 1e8 && count < 5e9
    ? Math.round(count)
    : count >= 1e11 && count < 5e12
      ? Math.round(count / 1000)
      : NaN;
}
