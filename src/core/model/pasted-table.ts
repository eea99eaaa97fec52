/** Cells copied from a spreadsheet, as the rows of a table in the model. */
import { MONTH_NAMES, isMonthDay, parseIsoDate } from '../calendar/dates.ts';
import { parseUnit } from '../formats/units.ts';
import { parseTypedNumbers, readNumber, type Parsed } from '../units/parse-number.ts';
import { suits, toStored, unitOf, type Quantity, type Unit, type UnitSystem } from '../units/quantities.ts';

export interface PastedColumn {
  readonly label: string;
  /** Absent for a date that comes every year. */
  readonly quantity?: Quantity;
}

export interface Pasted {
  readonly rows: (number | string)[][];
  /** How the cells were taken, where that is not plain to see. */
  readonly notes: string[];
}

/** "1 Oct", "October 1", "10-01" or a whole ISO date, as MM-DD. Two bare numbers with a slash could be either way round. */
export function parseMonthDay(text: string): string | undefined {
  const tidy = text.trim().toLowerCase();
  if (parseIsoDate(tidy) !== undefined) return tidy.slice(5);
  if (/^\d\d-\d\d$/.test(tidy)) return isMonthDay(tidy) ? tidy : undefined;
  const parts = /^(?:(\d{1,2})[ .-]*([a-z]{3,})\.?|([a-z]{3,})[ .-]*(\d{1,2}))$/.exec(tidy);
  if (!parts) return undefined;
  const month = MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(parts[2] ?? parts[3])) + 1;
  const monthDay = `${String(month).padStart(2, '0')}-${(parts[1] ?? parts[4]).padStart(2, '0')}`;
  return isMonthDay(monthDay) ? monthDay : undefined;
}

export function splitCells(text: string): string[][] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  const commas = (line: string): number => line.split(',').length;
  // A lone comma between digits may be a decimal mark, so it parts cells only beside points, spaces or more commas.
  // One column of a spreadsheet has no tabs, and may show thousands as in 1,200.5.
  const isOneColumn = lines.every((line) => readNumber(line, '.') !== undefined);
  const byComma =
    !isOneColumn &&
    lines.every((line) => commas(line) > 1) &&
    lines.some((line) => /\..*,|,.*[.,]|, |\p{L},/u.test(line));
  const separator = text.includes('\t')
    ? '\t'
    : text.includes(';')
      ? ';'
      : byComma && !/\d +\d/.test(text)
        ? ','
        : / +/;
  return lines.map((line) =>
    (separator instanceof RegExp ? line.trim() : line)
      .trimEnd()
      .split(separator)
      .map((cell) => cell.trim()),
  );
}

const withoutPercent = (cell: string): string => cell.replace(/\s*%$/, '');
const isNumeric = (cell: string): boolean =>
  (['.', ','] as const).some((mark) => readNumber(withoutPercent(cell), mark) !== undefined);

function unitInHeading(heading: string, quantity: Quantity): Parsed<Unit | undefined> {
  const written = /[[(]([^[(]+)[\])]/.exec(heading)?.[1] ?? heading.split(/[\s,]+/).at(-1) ?? '';
  const unit = parseUnit(written);
  if (!unit) return { value: undefined };
  return suits(unit.quantity, quantity) && !unit.per
    ? { value: unit }
    : { error: `The unit in “${heading}” does not suit this column.` };
}

export function readPasted(
  cells: readonly (readonly string[])[],
  columns: readonly PastedColumn[],
  units: UnitSystem,
): Parsed<Pasted> {
  const top = cells.findIndex((row) => row.some(isNumeric));
  if (top < 0) return { error: 'The pasted cells hold no numbers.' };
  const body = cells.slice(top);
  const width = Math.max(...body.map((row) => row.length));
  if (width > columns.length)
    return { error: `The pasted cells have ${width} columns, and there is room for ${columns.length}.` };
  const ragged = body.findIndex((row) => row.length < width || row.includes(''));
  if (ragged >= 0) return { error: `Row ${ragged + 1} of the pasted cells has an empty cell.` };

  const used = columns.slice(0, width);
  const numbers = parseTypedNumbers(
    used.flatMap(({ quantity }, at) => (quantity ? body.map((row) => withoutPercent(row[at])) : [])),
    units,
  );
  if ('error' in numbers) return numbers;
  const notes: string[] = [];
  const read: (number | string)[][] = [];
  for (const [at, { label, quantity }] of used.entries()) {
    if (!quantity) {
      const bad = body.find((row) => parseMonthDay(row[at]) === undefined);
      if (bad) return { error: `“${bad[at]}” is not a date of the year. Write it like 1 Oct.` };
      read.push(body.map((row) => parseMonthDay(row[at]) ?? ''));
      continue;
    }
    const values = numbers.value.splice(0, body.length);
    const heading = cells
      .slice(0, top)
      .filter((row) => row.length === width)
      .map((row) => row[at])
      .join(' ');
    const named = unitInHeading(heading, quantity);
    if ('error' in named) return named;
    const shown = unitOf(quantity, units);
    const areFractions =
      quantity === 'fraction' &&
      !named.value &&
      values.every((value) => value <= 1) &&
      !body.some((row) => row[at].endsWith('%'));
    const unit = named.value ?? (areFractions ? { symbol: 'fractions of 1', factor: 1 } : shown);
    if (unit.factor !== shown.factor) notes.push(`${label} was taken in ${unit.symbol}, and converted.`);
    read.push(values.map((value) => toStored(value, unit)));
  }
  return { value: { rows: body.map((_, row) => read.map((column) => column[row])), notes } };
}
