import { InputError } from '../../../base/errors.ts';
import { columnLetter, rowText, cellText, type Cell, type Row, type Sheet } from '../cells/sheet.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import type { ReadingContext } from '../hints.ts';
import { fullYears, readDateColumn, timeOfCount, type Times } from './date-column.ts';
import { midnight, mondayOfWeek, parseClock } from '../cells/date-text.ts';
import { wholeNumber } from '../cells/number-text.ts';
import { fold, monthNumber, monthOrSeason, WORDS } from '../cells/words.ts';
import { addPeriods } from './periods.ts';
import { hoursOnTheClock, readElapsed, withNamedZone } from './time-zones.ts';
import { firstMonthOfYear, yearsBeforeLabel } from './year-label.ts';

/** The columns that together date a row. */
export interface Axis {
  readonly date?: number;
  /** Spreadsheet serial numbers, or seconds since 1970. */
  readonly count?: number;
  /** Hours or minutes since a time that the user gives. */
  readonly elapsed?: number;
  readonly year?: number;
  readonly month?: number;
  readonly day?: number;
  readonly dayOfYear?: number;
  readonly week?: number;
  /** Ten days, counted within the month or the year. */
  readonly dekad?: number;
  /** A day and a month in one cell, with the years across the top. */
  readonly dayAndMonth?: number;
  readonly hour?: number;
  readonly minute?: number;
  /** The number of the hour, half-hour or quarter-hour within its day. */
  readonly period?: number;
}

/** Stands in where the years run across the top: a leap year has room for every day. */
const ANY_YEAR = 2000;

export function axisColumns(axis: Axis): number[] {
  return Object.values(axis).filter((column) => column !== undefined);
}

/** A year, or the first of two such as 1990/91. */
export function parseYear(cell: Cell | undefined): number {
  const year = wholeNumber(cell);
  if (!Number.isNaN(year)) return year;
  const [, first, second] = /^(\d{4})(?: ?[-/–] ?(\d\d|\d{4})|\*)$/.exec(cellText(cell)) ?? [];
  return second === undefined || String(Number(first) + 1).endsWith(second) ? Number(first) : NaN;
}

export const isYear = (cell: Cell | undefined): boolean => parseYear(cell) >= 1700 && parseYear(cell) <= 2300;

export function parseMonth(cell: Cell | undefined): number {
  return wholeNumber(cell) || (monthOrSeason(cellText(cell)) ?? NaN);
}

export function parseDayAndMonth(cell: Cell | undefined): number {
  const [, before, name = '', after] = /^(\d\d?)? ?(\p{L}+) ?(\d\d?)?$/u.exec(fold(cellText(cell))) ?? [];
  return midnight(ANY_YEAR, monthNumber(name) ?? NaN, Number(before ?? after));
}

/** The calendar year of each row. */
function readYears(
  rows: readonly Row[],
  year: number,
  month: number | undefined,
  heading: string,
  context: ReadingContext,
): Float64Array {
  let written = NaN;
  // People write the year once, beside its first month.
  const labels = Float64Array.from(rows, (row) =>
    cellText(row[year]) !== '' || month === undefined ? (written = parseYear(row[year])) : written,
  );
  if (month === undefined) return labels;
  const used = new Set(labels.filter((each) => each >= 0));
  const years = used.size > 0 && [...used].every((each) => each < 100) ? labels.map(fullYears(used, context)) : labels;
  const months = Float64Array.from(rows, (row) => parseMonth(row[month]));
  const first = firstMonthOfYear(years, months);
  if (first === 1) return years;
  const before = yearsBeforeLabel(heading, cellText(rows[years.findIndex((each) => each > 0)][year]), context);
  return years.map((each, row) => each - before + (months[row] < first ? 1 : 0));
}

function readParts(
  rows: readonly Row[],
  axis: Axis,
  heading: string,
  yearsAcross: boolean,
  context: ReadingContext,
): Times {
  const { year, month, day, dayOfYear, week, dekad, dayAndMonth } = axis;
  if ((dayOfYear ?? week) !== undefined && WORDS.waterYear.test(fold(heading)))
    throw new InputError('Days or weeks of a water year do not say when that year begins. Add a column of dates.');
  let titleYear = yearsAcross ? ANY_YEAR : NaN;
  const years = year === undefined ? undefined : readYears(rows, year, month, heading, context);
  if (week !== undefined) context.warn('Weeks were read as in ISO 8601: from Monday, with 4 January in the first.');
  const times = Float64Array.from(rows, (row, index) => {
    if (dayAndMonth !== undefined) return parseDayAndMonth(row[dayAndMonth]);
    const [monthNumber, dayNumber] = [
      month === undefined ? 1 : parseMonth(row[month]),
      dekad === undefined
        ? day === undefined
          ? 1
          : wholeNumber(row[day])
        : 1 + 10 * ((wholeNumber(row[dekad]) - 1) % 3),
    ];
    if (!years) {
      // A yearbook gives the year in the title of each page.
      const found =
        Number.isNaN(monthNumber + dayNumber) && !yearsAcross
          ? rowText(row).match(/(?<![\d.,])(1[89]|20)\d\d(?![\d.,])/g)
          : null;
      if (found?.length === 1 && row.filter((cell) => cellText(cell) !== '').length < 8) titleYear = Number(found[0]);
      return midnight(titleYear, monthNumber, dayNumber);
    }
    const written = years[index];
    if (!(written >= 1000 && written <= 9999)) return NaN;
    if (week !== undefined) return mondayOfWeek(written, wholeNumber(row[week])) * SECONDS_PER_DAY;
    if (dayOfYear === undefined) return midnight(written, monthNumber, dayNumber);
    const time = midnight(written, 1, 1) + (wholeNumber(row[dayOfYear]) - 1) * SECONDS_PER_DAY;
    return time >= midnight(written, 1, 1) && time <= midnight(written, 12, 31) ? time : NaN;
  });
  const parts = { year, month, week, dekad, day: day ?? dayAndMonth, 'day of the year': dayOfYear };
  const format = Object.entries(parts)
    .flatMap(([name, column]) => (column === undefined ? [] : [name]))
    .join(', ');
  const precision =
    (day ?? dayOfYear ?? week ?? dekad ?? dayAndMonth) !== undefined ? 'day' : month === undefined ? 'year' : 'month';
  return { times, precision, format, endStamped: false };
}

function addClock(rows: readonly Row[], dates: Times, hour: number, minute: number | undefined): Times {
  const asDigits = rows.some((row, index) => wholeNumber(row[hour]) >= 100 && !Number.isNaN(dates.times[index]));
  let { endStamped } = dates;
  let previous = NaN;
  const hourIn = hoursOnTheClock(rows, dates.times, hour);
  const times = dates.times.map((date, index) => {
    const cell = rows[index][hour];
    const whole = asDigits ? wholeNumber(cell) : hourIn(index);
    const plain = asDigits ? 3600 * Math.floor(whole / 100) + 60 * (whole % 100) : 3600 * whole;
    const clock = Number.isNaN(whole)
      ? typeof cell === 'number' && cell < 1
        ? Math.round(cell * SECONDS_PER_DAY)
        : parseClock(cellText(cell))
      : plain;
    // A date may be written only beside its first hour.
    if (!Number.isNaN(date) || clock === undefined || rows[index].slice(0, hour).some((each) => cellText(each) !== ''))
      previous = date;
    if (clock === undefined || clock > SECONDS_PER_DAY || Number.isNaN(previous)) return date;
    endStamped ||= clock === SECONDS_PER_DAY;
    const day = SECONDS_PER_DAY * Math.floor(previous / SECONDS_PER_DAY);
    return day + clock + (minute === undefined ? 0 : 60 * (wholeNumber(rows[index][minute]) || 0));
  });
  return { ...dates, times, endStamped, format: `${dates.format}, with a time` };
}

export function readAxis(
  sheet: Sheet,
  axis: Axis,
  heading: string,
  yearsAcross: boolean,
  context: ReadingContext,
): Times {
  const { rows, from1904 } = sheet;
  const { date, count, elapsed, hour, minute } = axis;
  if (elapsed !== undefined) return readElapsed(rows, elapsed, heading, context);
  if (count !== undefined && !context.hints.dateColumns?.length && !WORDS.date.test(fold(heading)))
    context.warn(
      `No heading says that column ${columnLetter(count)} holds dates. Its numbers were read as serial dates (--date-columns).`,
    );
  const dates: Times =
    date !== undefined
      ? readDateColumn(sheet, date, heading, context)
      : count !== undefined
        ? {
            times: Float64Array.from(rows, (row) => timeOfCount(row[count], from1904)),
            precision: 'day',
            format: 'serial numbers',
            endStamped: false,
          }
        : readParts(rows, axis, heading, yearsAcross, context);
  if (axis.period !== undefined) return addPeriods(rows, dates, axis.period, context);
  const timed = hour === undefined ? dates : addClock(rows, dates, hour, minute);
  const last = minute ?? hour ?? date ?? count;
  return last === undefined ? timed : withNamedZone(rows, timed, last, context);
}
