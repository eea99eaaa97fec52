// Dates that are written in parts: a column for the year, another for the month, and so on.
import { range } from '../../../base/arrays.ts';
import { isBlank, cellText, tidyText, type Cell, type Row } from '../cells/sheet.ts';
import { parseClock } from '../cells/date-text.ts';
import { looksNumeric, wholeNumber } from '../cells/number-text.ts';
import { fold, monthOrSeason, WORDS } from '../cells/words.ts';
import { parseDayAndMonth, isYear, parseMonth, type Axis } from './axis.ts';

export function axisFromHeader(
  sample: readonly Row[],
  index: number,
): { axis: Axis; heading: string; yearsAcross?: boolean } | undefined {
  const header = sample[index].map((cell) => fold(cellText(cell)));
  const body = sample.slice(index + 1, index + 14);
  const mostly = (column: number, test: (cell: Cell | undefined) => boolean): boolean => {
    const filled = body.filter((row) => !isBlank(row[column]));
    return filled.filter((row) => test(row[column])).length >= Math.max(filled.length / 2, 1);
  };
  const find = (word: RegExp, test: (cell: Cell | undefined) => boolean): number | undefined =>
    range(header.length).find((column) => word.test(header[column]) && mostly(column, test));
  const upTo = (limit: number) => (cell: Cell | undefined) => wholeNumber(cell) <= limit;
  const monthsAcross = new Set(header.map(monthOrSeason).filter(Boolean)).size >= 6;
  const shortYear = header.some((word) => WORDS.month.test(word)) ? find(WORDS.year, upTo(99)) : undefined;
  const beforeMonths = monthsAcross ? range(Math.max(header.findIndex(monthOrSeason), 1)) : [];
  const year = find(WORDS.year, isYear) ?? shortYear ?? beforeMonths.find((column) => mostly(column, isYear));
  const month =
    find(WORDS.month, (cell) => parseMonth(cell) <= 12) ??
    find(/^/, (cell) => monthOrSeason(cellText(cell)) !== undefined);
  // Where rows share a month, the column after it counts the days, whatever its heading.
  const countsDays = (column: number): boolean =>
    body.length > 2 &&
    // A count that starts again so soon is of weeks, or of a plant's units.
    !body.some((row, place) => wholeNumber(row[column]) === 1 && wholeNumber(body[place - 1]?.[column]) < 28) &&
    body
      .slice(1, 3)
      .every(
        (row, place) =>
          row[column - 1] === body[0][column - 1] && wholeNumber(row[column]) === wholeNumber(body[place][column]) + 1,
      );
  const unnamed =
    month !== undefined &&
    countsDays(month + 1) &&
    !WORDS.member.test(header[month + 1]) &&
    !WORDS.key.test(header[month + 1])
      ? month + 1
      : undefined;
  const day = find(WORDS.day, upTo(31)) ?? unnamed;
  const heading = tidyText(sample[index][year ?? month ?? day ?? 0]);
  if (year !== undefined) {
    const dayOfYear =
      month === undefined && !monthsAcross
        ? (find(WORDS.dayOfYear, upTo(366)) ?? find(WORDS.day, upTo(366)))
        : undefined;
    if (dayOfYear !== undefined) return { axis: { year, dayOfYear }, heading };
    const dekad = month === undefined ? undefined : find(WORDS.dekad, upTo(36));
    if (dekad !== undefined && (day ?? dekad) === dekad) return { axis: { year, month, dekad }, heading };
    const week = (month ?? day) === undefined && !monthsAcross ? find(WORDS.week, upTo(53)) : undefined;
    if (week !== undefined) return { axis: { year, week }, heading };
    const hour =
      day === undefined
        ? undefined
        : find(WORDS.hour, (cell) => upTo(2400)(cell) || parseClock(cellText(cell)) !== undefined);
    return {
      axis: { year, month, day, hour, minute: hour === undefined ? undefined : find(WORDS.minute, upTo(59)) },
      heading,
    };
  }
  if (monthsAcross && day !== undefined) return { axis: { day }, heading };
  if (sample[index].filter(isYear).length < 2) return undefined;
  const dayAndMonth = find(/^/, (cell) => !Number.isNaN(parseDayAndMonth(cell)));
  if (dayAndMonth !== undefined) return { axis: { dayAndMonth }, heading, yearsAcross: true };
  return month === undefined ? undefined : { axis: { month, day }, heading, yearsAcross: true };
}

/** With no headings to go by, a year, a month and a day show themselves by how they count. */
export function axisFromNumbers(sample: readonly Row[], width: number): Axis | undefined {
  for (const year of range(Math.min(width, 4))) {
    const body = sample.filter((row) => isYear(row[year]) && row.length > 1);
    if (body.length < 2 || body.length < sample.filter((row) => looksNumeric(row[year])).length * 0.7) continue;
    const within = (column: number, limit: number): boolean =>
      body.every((row) => parseMonth(row[column]) >= 1 && parseMonth(row[column]) <= limit);
    const counts = (column: number): boolean =>
      body.filter((row, index) => Math.abs(parseMonth(row[column]) - parseMonth(body[index - 1]?.[column])) === 1)
        .length >=
      (body.length - 1) * 0.6;
    if (within(year + 1, 12) && within(year + 2, 31) && counts(year + 2))
      return { year, month: year + 1, day: year + 2 };
    if (within(year + 1, 12) && counts(year + 1)) return { year, month: year + 1 };
    if (within(year + 1, 366) && counts(year + 1)) return { year, dayOfYear: year + 1 };
    if (year >= 2 && within(year - 1, 12) && within(year - 2, 31) && counts(year - 2))
      return { year, month: year - 1, day: year - 2 };
    if (year >= 2 && within(year - 2, 12) && within(year - 1, 31) && counts(year - 1))
      return { year, month: year - 2, day: year - 1 };
    if (year >= 1 && within(year - 1, 12) && counts(year - 1)) return { year, month: year - 1 };
    if (year === 0 && counts(year)) return { year };
  }
  return undefined;
}
