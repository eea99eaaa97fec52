import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { nameKey } from '../../../base/series.ts';
import { parseClock, parseStamp } from '../cells/date-text.ts';
import { looksNumeric, wholeNumber } from '../cells/number-text.ts';
import {
  columnLetter,
  isBlank,
  spreadSample,
  cellText,
  tidyText,
  countColumns,
  type Cell,
  type Row,
} from '../cells/sheet.ts';
import { fold, monthOrSeason, WORDS } from '../cells/words.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { quote, type Hints } from '../hints.ts';
import { isYear, parseMonth, type Axis } from './axis.ts';
import { timeOfCount, timeOfStamp } from './date-column.ts';
import { axisFromHeader, axisFromNumbers } from './find-parts.ts';
import { readMeasure } from './measure.ts';
import { scanColumn } from './numbers.ts';
import { numbersPeriods } from './periods.ts';
import { DURATION, elapsedUnit } from './time-zones.ts';

/** One of the tables that stand side by side on a sheet. */
export interface Block {
  readonly axis: Axis;
  /** The heading of its date column. */
  readonly heading: string;
  readonly from: number;
  readonly to: number;
  /** The column that dates each forecast, where another dates its values. */
  readonly issue?: number;
  readonly yearsAcross?: boolean;
}

interface Candidate {
  readonly column: number;
  readonly heading: string;
  readonly count: number;
  readonly kind: 'date' | 'count';
  /** The row of the sample where its dates begin. */
  readonly top: number;
  /** Its dates could be plain numbers, so it gives way to any column of real dates. */
  readonly doubtful: boolean;
}

/** Levels in feet pass for years, or for the serial numbers of days before 1941: no lake lies higher. */
const HIGHEST_LEVEL = 15_000;

function advancesSteadily(times: readonly number[]): boolean {
  const steps = times
    .slice(1)
    .map((time, index) => Math.abs(time - times[index]) / SECONDS_PER_DAY)
    .filter((step) => step !== 0);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const steady = steps.filter((step) => (usual >= 28 ? step >= 28 && step <= 31 : step === usual));
  const onClock = [1 / 96, 1 / 48, 1 / 24, 1, 7].includes(usual) || (usual >= 28 && usual <= 31);
  return steps.length >= 2 && onClock && steady.length >= 0.8 * steps.length;
}

function headingAbove(sample: readonly Row[], top: number, column: number): string {
  const texts = sample
    .slice(Math.max(top - 4, 0), top)
    .map((row) => tidyText(row[column]))
    .reverse();
  return texts.find((text) => WORDS.date.test(fold(text))) ?? texts.find(Boolean) ?? '';
}

function dateCandidate(sample: readonly Row[], column: number): Candidate | undefined {
  const cells = sample.map((row) => cellText(row[column]));
  const filled = cells.filter(Boolean).length;
  // 2001-02 may be a month, but not in a column of nothing but such pairs of years.
  const dashed = cells.filter((cell) => /^\d{4}[-/]\d/.test(cell));
  if (new Set(dashed).size > 1 && dashed.every(isYear)) return undefined;
  const stamps = cells.map(parseStamp);
  const dates = stamps.filter((stamp) => stamp !== undefined);
  if (dates.length > 0) {
    const top = stamps.findIndex(Boolean);
    const heading = headingAbove(sample, top, column);
    const below = cells
      .slice(top)
      .filter((cell, index) => cell !== '' && (stamps[top + index] || looksNumeric(cell))).length;
    const named = WORDS.date.test(fold(heading)) || WORDS.issue.test(fold(heading));
    // Digits alone, such as 20010101, may be a station's number or a value.
    const doubtful =
      /^\d+(\.\d+)?$/.test(cells[top]) && !WORDS.issue.test(fold(heading)) && !advancesSteadily(dates.map(timeOfStamp));
    if (
      (named || !doubtful) &&
      dates.length > 0.6 * below &&
      (dates.length > 2 || named || dates.length >= filled - 1)
    ) {
      return {
        column,
        heading,
        count: dates.length,
        kind: 'date',
        top,
        doubtful: doubtful && !/^(date|valid)/i.test(heading),
      };
    }
  }
  const times = sample.map((row) => timeOfCount(row[column]));
  const counts = times.filter((time) => !Number.isNaN(time));
  const top = times.findIndex((time, row) => !Number.isNaN(time) && !Number.isNaN(times[row + 1] ?? 0));
  if (
    top < 0 ||
    counts.length < 0.8 * cells.slice(top).filter(looksNumeric).length ||
    cells.slice(top).filter(Boolean).every(isYear)
  )
    return undefined;
  const heading = headingAbove(sample, top, column);
  // Under "time", small numbers count hours from the start of an event.
  const named =
    /^(date|fecha|datum|timestamp|datetime|serial)\b/.test(fold(heading)) ||
    (fold(heading) === 'time' &&
      counts.every((time) => time > timeOfCount(HIGHEST_LEVEL)) &&
      Number(cells[top]) < 80_000);
  const likely =
    (column === 0 || WORDS.date.test(fold(heading))) &&
    Number(cells[top].replace(',', '.')) > 3000 &&
    advancesSteadily(counts);
  return named || likely ? { column, heading, count: counts.length, kind: 'count', top, doubtful: true } : undefined;
}

/** A column of times of day that goes with the dates. */
function clockColumns(sample: readonly Row[], date: Candidate): Pick<Axis, 'hour' | 'minute' | 'period'> {
  const body = sample.slice(date.top).filter((row) => !isBlank(row[date.column]));
  // A row of units may stand between a heading and its column.
  const isHeaded = (column: number, words: RegExp): boolean =>
    [date.top, date.top - 1].some((top) => top > 0 && words.test(fold(headingAbove(sample, top, column))));
  const beside = [1, 2, -1, 3].map((offset) => date.column + offset);
  const hasTimes = body.some((row) => parseStamp(cellText(row[date.column]))?.clock);
  const period = beside.find(
    (column) => !hasTimes && numbersPeriods(headingAbove(sample, date.top, column), body, date.column, column),
  );
  const hour = beside
    .filter((column) => column !== period)
    .find((column) => {
      const share = (test: (cell: Cell) => boolean): number =>
        body.filter((row) => test(row[column] ?? '')).length / body.length;
      if (isHeaded(column, WORDS.hour))
        return (
          share(
            (cell) => wholeNumber(cell) <= 2400 || Number(cell || NaN) < 1 || parseClock(cellText(cell)) !== undefined,
          ) > 0.5
        );
      return Math.abs(column - date.column) === 1 && share((cell) => parseClock(cellText(cell)) !== undefined) > 0.8;
    });
  if (hour === undefined && period !== undefined && !WORDS.issue.test(fold(date.heading))) return { period };
  return { hour, minute: hour !== undefined && isHeaded(hour + 1, WORDS.minute) ? hour + 1 : undefined };
}

function blocksOfDates(sample: readonly Row[], candidates: readonly Candidate[], width: number): Block[] {
  // The time of a row's last revision dates its value only if nothing else could.
  const unrevised = candidates.filter(({ heading }) => !WORDS.revised.test(fold(heading)));
  const all = unrevised.length > 0 ? unrevised : candidates;
  const written = all.filter(({ doubtful, count }) => !doubtful && all.every((other) => count > other.count / 10));
  const kept = written.length > 0 ? written : all;
  const most = Math.max(...kept.map(({ count }) => count));
  const dates = kept.filter(({ count, heading }) => count >= most / 2 || (count > 1 && WORDS.date.test(fold(heading))));
  if (dates.length === 0) return [];
  const block = (date: Candidate, from: number, to: number): Block => ({
    axis: { [date.kind]: date.column, ...clockColumns(sample, date) },
    heading: date.heading,
    from,
    to,
  });
  const issue = dates.find(({ heading }) => WORDS.issue.test(fold(heading)) && !WORDS.valid.test(fold(heading)));
  const valid =
    dates.find((date) => date !== issue && WORDS.valid.test(fold(date.heading))) ??
    dates.find((date) => date !== issue);
  if (issue && valid) return [{ ...block(valid, 0, width), issue: issue.column }];
  const hasNumbers = (from: number, to: number): boolean =>
    sample.slice(dates[0].top).some((row) => row.slice(from, to).some(looksNumeric));
  const stem = ({ heading }: Candidate): string => fold(heading).replace(/ ?\d+$/, '');
  const starts = dates.filter((date, index) => {
    if (index === 0) return true;
    const afterGap = sample.slice(date.top).every((row) => isBlank(row[date.column - 1]));
    const alike = stem(date) === stem(dates[0]) || (WORDS.date.test(stem(date)) && !WORDS.ending.test(stem(date)));
    return (
      (afterGap || alike) &&
      hasNumbers(dates[index - 1].column + 1, date.column) &&
      hasNumbers(date.column + 1, dates[index + 1]?.column ?? width)
    );
  });
  return starts.map((date, index) => block(date, index === 0 ? 0 : date.column, starts[index + 1]?.column ?? width));
}

/** A column named by its heading, its letter or its number. */
export function isColumnCalled(label: string, index: number, heading: string): boolean {
  return nameKey(label) === nameKey(heading) || label === columnLetter(index) || label === String(index + 1);
}

function axisFromHint(sample: readonly Row[], labels: readonly string[], width: number): Axis {
  const columns = labels.map((label) => {
    const byHeading = sample
      .slice(0, 200)
      .map((row) => row.findIndex((cell) => !looksNumeric(cell) && nameKey(cellText(cell)) === nameKey(label)));
    const byPlace = range(width).find((index) => isColumnCalled(label, index, ''));
    const column =
      /^[A-Z]$|^\d+$/.test(label) && byPlace !== undefined
        ? byPlace
        : (byHeading.find((index) => index >= 0) ?? byPlace);
    if (column === undefined) throw new InputError(`There is no column ${quote(label)} to take the dates from.`);
    return column;
  });
  const count = (column: number, test: (cell: Cell | undefined) => boolean): number =>
    sample.filter((row) => test(row[column])).length;
  const [first, second, third] = columns;
  const dates = count(first, (cell) => parseStamp(cellText(cell)) !== undefined);
  if (dates > 0 && dates >= count(first, isYear)) {
    const body = sample.filter((row) => parseStamp(cellText(row[first])));
    const isPeriod = third === undefined && numbersPeriods('hour', body, first, second);
    return isPeriod ? { date: first, period: second } : { date: first, hour: second, minute: third };
  }
  const year = columns.find((column) => count(column, isYear) > count(column, looksNumeric) / 2);
  const serials = count(first, (cell) => !Number.isNaN(timeOfCount(cell)));
  if (year === undefined && serials > count(first, looksNumeric) / 2) return { count: first, hour: second };
  const [month, day, hour, minute] = columns.filter((column) => column !== (year ?? first));
  // They may be given in the file's order: day, month, year.
  const swapped = day !== undefined && count(month, (cell) => parseMonth(cell) > 12) > 0;
  return { year: year ?? first, month: swapped ? day : month, day: swapped ? month : day, hour, minute };
}

/** What the nearest heading that tells says of a column. "Feet above datum" names no date. */
function subjectAbove(above: readonly Row[], column: number): 'dates' | 'lake' | undefined {
  for (const row of above.toReversed()) {
    const words = fold(cellText(row[column]));
    const { quantities, unit } = readMeasure(cellText(row[column]));
    // A title, or the corner of a grid of months, says what the other columns hold.
    const isOwn = !isBlank(row[column + 1]) && monthOrSeason(cellText(row[column + 1])) === undefined;
    const isLake = isOwn && ['level', 'volume', 'area'].includes(quantities[0]);
    if (isLake && (unit ?? words.includes('datum'))) return 'lake';
    if ([WORDS.date, WORDS.year, WORDS.issue].some((pattern) => pattern.test(words))) return 'dates';
    if (isLake) return 'lake';
  }
  return undefined;
}

/** Whether numbers that could be dates are rather the first column of a table of levels or storages. */
function holdsMeasurements(sample: readonly Row[], column: number, kind: 'serials' | 'years' | 'digits'): boolean {
  const isBody = (row: Row): boolean => looksNumeric(row[column]) && row.filter(looksNumeric).length > 1;
  const top = sample.findIndex(isBody);
  if (top < 0) return false;
  const above = sample.slice(Math.max(top - 3, 0), top);
  const subject = subjectAbove(above, column);
  if (subject !== undefined || kind === 'digits') return subject === 'lake';
  const body = sample.filter(isBody);
  const [levels, storages] = [column, column + 1].map((index) => scanColumn(body, index).values);
  const slopes = storages.subarray(1).map((storage, at) => (storage - storages[at]) / (levels[at + 1] - levels[at]));
  if (levels[0] > HIGHEST_LEVEL || slopes.length < 4 || !slopes.every((slope) => slope >= 0)) return false;
  if (kind === 'serials') return slopes.some((slope) => slope > 0);
  // A demand may also grow from year to year, so that takes more: no names, and a lake that widens as it fills.
  const upwards = levels[0] < levels[1] ? slopes : slopes.toReversed();
  return above.every((row) => isBlank(row[column + 1])) && upwards[upwards.length - 1] > upwards[0];
}

/** The column that counts the time since the start of an event: the one named, or the first headed by a unit of time. */
function elapsedBlock(sample: readonly Row[], { dateColumns = [] }: Hints, width: number): Block {
  const isDuration = (cell: Cell | undefined): boolean => DURATION.test(cellText(cell));
  const top = sample.findIndex((row) => row.filter((cell) => looksNumeric(cell) || isDuration(cell)).length > 1);
  const headings = range(width).map((column) => headingAbove(sample, top, column));
  const elapsed = headings.findIndex((heading, column) =>
    dateColumns.length > 0
      ? isColumnCalled(dateColumns[0], column, heading)
      : elapsedUnit(heading) !== undefined || isDuration(sample[top]?.[column]),
  );
  if (elapsed < 0 || (dateColumns.length === 0 && /\/|\bper\b/.test(headings[elapsed])))
    throw new InputError(
      'No column is headed as hours, minutes or days from the start. Name the one of hours (--date-columns).',
    );
  return { axis: { elapsed }, heading: headings[elapsed], from: 0, to: width };
}

export function findBlocks(rows: readonly Row[], hints: Hints): Block[] {
  const sample = spreadSample(rows.slice(Math.max((hints.headerRow ?? 1) - 1, 0))).filter((row) => !row.every(isBlank));
  const width = countColumns(rows);
  const whole = { from: 0, to: width, heading: '' };
  if (hints.startsAt !== undefined) return [elapsedBlock(sample, hints, width)];
  if (hints.dateColumns?.length) return [{ ...whole, axis: axisFromHint(sample, hints.dateColumns, width) }];
  const candidates = range(width)
    .flatMap((column) => dateCandidate(sample, column) ?? [])
    .filter(({ kind, column, top }) => {
      const inDigits = kind === 'count' || looksNumeric(sample[top][column]);
      return !inDigits || !holdsMeasurements(sample, column, kind === 'count' ? 'serials' : 'digits');
    });
  const blocks = blocksOfDates(sample, candidates, width);
  // A date or two may only be the day of the export, above a table dated in another way.
  if (blocks.length > 0 && candidates.some(({ count }) => count > 3)) return blocks;
  for (let index = 0; index < Math.min(sample.length, 200); index++) {
    const found =
      sample[index].some((cell) => !isBlank(cell) && !looksNumeric(cell)) || sample[index].filter(isYear).length > 1
        ? axisFromHeader(sample, index)
        : undefined;
    if (found && (blocks.length === 0 || index > candidates[0].top)) return [{ ...whole, ...found }];
  }
  const axis = blocks.length > 0 ? undefined : axisFromNumbers(sample, width);
  const isLevels = axis?.year !== undefined && holdsMeasurements(sample, axis.year, 'years');
  return axis && !isLevels ? [{ ...whole, axis }] : blocks;
}

/** The sheet turned on its side, if its dates run along a row. */
export function turnedIfDatesRunAcross(rows: readonly Row[]): readonly Row[] | undefined {
  const isDate = (cell: Cell): boolean =>
    typeof cell === 'string' && !looksNumeric(cell) && parseStamp(cell) !== undefined;
  const top = rows.slice(0, 30).findIndex((row) => row.filter(isDate).length >= Math.max(3, row.length / 2));
  if (top < 0 || rows.length > 10_000 || rows.slice(top + 1, top + 30).some((row) => row.some(isDate)))
    return undefined;
  return range(rows[top].length).map((column) => rows.slice(top).map((row) => row[column] ?? ''));
}
