/** Cells copied from a spreadsheet, as the rows of a table in the model. */
import { isMonthDay, MONTH_NAMES, parseIsoDate } from '../../base/time.ts';
import {
  parseTypedNumbers,
  readNumber,
  suits,
  toStored,
  unitOf,
  type Parsed,
  type Quantity,
  type Unit,
  type UnitSystem,
} from '../../base/units.ts';
import { quote } from './hints.ts';
import { joinHeadings, matchColumns, type PastedColumn } from './pasted-columns.ts';
import { readMeasure } from './table/measure.ts';
import { parseUnit } from './units.ts';

export type { PastedColumn };

export interface Pasted {
  readonly rows: (number | string)[][];
  /** How the cells were taken, where that is not plain to see. */
  readonly notes: string[];
  /** The columns whose heading gave no unit, with the unit that they were taken in. */
  readonly unitsAssumed: { readonly label: string; readonly symbol: string }[];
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
      : byComma && !lines.some((line) => /\d +\d/.test(line) && !/\p{L}/u.test(line))
        ? ','
        : / +/;
  if (separator instanceof RegExp) return lines.map((line) => splitAtSpaces(line.trim()));
  return lines.map((line) =>
    line
      .trimEnd()
      .split(separator)
      .map((cell) => cell.trim()),
  );
}

/** Headings have spaces of their own: wider gaps part them, and a unit in brackets stays with its word. */
function splitAtSpaces(line: string): string[] {
  if (/^[-+−.\d]/.test(line) || !/\p{L}/u.test(line)) return line.split(/ +/);
  if (/^[([]/.test(line)) return line.split(/ +(?![^([]*[)\]])/);
  return line.split(/ {2}/.test(line) && !/ {2}[\d.,]+( |$)/.test(line) ? / {2,}/ : / +(?![ ([]|[^([]*[)\]])/);
}

const withoutPercent = (cell: string): string => cell.replace(/\s*%$/, '');
const isNumeric = (cell: string): boolean =>
  (['.', ','] as const).some((mark) => readNumber(withoutPercent(cell), mark) !== undefined);

export function unitInHeading(heading: string, quantity: Quantity): Parsed<Unit | undefined> {
  const bracketed = /[[(]([^[(]+)[\])]/.exec(heading)?.[1];
  const last = parseUnit(heading.split(/[\s,]+/).at(-1) ?? '');
  const unit = readMeasure(heading).unit ?? (last && suits(last.quantity, quantity) ? last : undefined);
  if (unit?.quantity === 'opening' && quantity === 'area') return { value: { ...unit, factor: unit.factor * 1e-6 } };
  if (!unit) {
    // A power or a slash marks a unit, where other words in brackets may be only a remark.
    const isUnit = /[²³/^]|\p{L}[23]\b|\b10+\b/u.test(bracketed ?? '');
    return isUnit ? { error: `The unit in ${quote(heading)} is not known.` } : { value: undefined };
  }
  return suits(unit.quantity, quantity) && !unit.per
    ? { value: unit }
    : { error: `The unit in ${quote(heading)} does not suit this column.` };
}

type Cells = readonly (readonly string[])[];

/** Lines such as 500,0 and 520,40 are one column with decimal commas, or two columns of a CSV file. */
function settleLoneCommas(cells: Cells, columns: readonly PastedColumn[]): Parsed<Cells> {
  const parts = cells.map((row) => row[0].split(','));
  const needed = columns.filter(({ optional }) => !optional).length;
  const isRow = (row: readonly string[]): boolean =>
    row.length === parts[0].length && row.every((part) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(part));
  const steps = parts.slice(1).map(([first], at) => Math.sign(Number(first) - Number(parts[at][0])));
  const couldBeRows =
    cells.every((row) => row.length === 1) &&
    needed > 1 &&
    parts[0].length > 1 &&
    columns[0].quantity !== undefined &&
    parts.every(isRow) &&
    (!columns[0].rises || steps.every((step) => step !== 0 && step === steps[0]));
  if (!couldBeRows) return { value: cells };
  // A spreadsheet shows a column with the same number of decimals throughout, or else with no zero at the end.
  const decimals = parts.map((row) => row[1]);
  const isUneven = decimals.some(({ length }) => length !== decimals[0].length);
  const areThousands = cells.every(([line]) => readNumber(line, '.') !== undefined);
  if (!areThousands && isUneven && decimals.some((digits) => digits.endsWith('0'))) return { value: parts };
  return {
    error: `${quote(cells[cells.length - 1][0])} could be one number, or ${parts[parts.length - 1].join(' and ')}. Put a heading above each column, or part the columns with semicolons.`,
  };
}

function describeMatch(
  headings: readonly string[],
  sources: readonly number[],
  columns: readonly PastedColumn[],
): string[] {
  const name = (at: number): string => (headings[at] ? quote(headings[at]) : `column ${at + 1}`);
  const matches = sources.map((at, place) => `${columns[place].label.toLowerCase()} from ${name(at)}`);
  return [
    ...(sources.some((at, place) => at !== place) ? [`The headings were followed: ${matches.join(', ')}.`] : []),
    ...headings.flatMap((_, at) => (sources.includes(at) ? [] : [`Left out: ${name(at)}.`])),
  ];
}

export function readPasted(pasted: Cells, columns: readonly PastedColumn[], units: UnitSystem): Parsed<Pasted> {
  const top = pasted.findIndex((row) => row.some(isNumeric));
  if (top < 0) return { error: 'The pasted cells hold no numbers.' };
  const settled = top === 0 ? settleLoneCommas(pasted, columns) : { value: pasted };
  if ('error' in settled) return settled;
  const cells = settled.value;
  const width = cells.slice(top).reduce((widest, row) => Math.max(widest, row.length), 0);
  const headings = joinHeadings(cells.slice(0, top), width);
  const sources = matchColumns(headings, columns);
  if ('error' in sources) return sources;
  const body = cells.slice(top).map((row) => sources.value.map((at) => row.at(at) ?? ''));
  const ragged = body.findIndex((row) => row.includes(''));
  if (ragged >= 0) return { error: `Row ${ragged + 1} of the pasted cells has an empty cell.` };

  const used = columns.slice(0, sources.value.length);
  const numbers = parseTypedNumbers(
    used.flatMap(({ quantity }, at) => (quantity ? body.map((row) => withoutPercent(row[at])) : [])),
    units,
  );
  if ('error' in numbers) return numbers;
  const notes = describeMatch(headings, sources.value, columns);
  const unitsAssumed: Pasted['unitsAssumed'] = [];
  const read: (number | string)[][] = [];
  for (const [at, { label, quantity }] of used.entries()) {
    if (!quantity) {
      const bad = body.find((row) => parseMonthDay(row[at]) === undefined);
      if (bad) return { error: `“${bad[at]}” is not a date of the year. Write it like 1 Oct.` };
      read.push(body.map((row) => parseMonthDay(row[at]) ?? ''));
      continue;
    }
    const values = numbers.value.splice(0, body.length);
    const named = unitInHeading(headings[sources.value[at]], quantity);
    if ('error' in named) return named;
    const shown = unitOf(quantity, units);
    const areFractions =
      quantity === 'fraction' &&
      !named.value &&
      values.every((value) => value <= 1) &&
      !body.some((row) => row[at].endsWith('%'));
    const unit = named.value ?? (areFractions ? { symbol: 'fractions of 1', factor: 1 } : shown);
    if (!named.value && /[[(]/.test(headings[sources.value[at]]))
      notes.push(`No unit was recognised in ${quote(headings[sources.value[at]])}, so it was taken in ${unit.symbol}.`);
    if (!named.value) unitsAssumed.push({ label, symbol: unit.symbol });
    if (unit.factor !== shown.factor) notes.push(`${label} was taken in ${unit.symbol}, and converted.`);
    read.push(values.map((value) => toStored(value, unit)));
  }
  return { value: { rows: body.map((_, row) => read.map((column) => column[row])), notes, unitsAssumed } };
}

/** Agencies often list a table from the top of the dam down. */
export function inRisingOrder<Row extends readonly (number | string)[]>(rows: Row[]): Row[] {
  return rows.every((cells, at) => at === 0 || cells[0] < rows[at - 1][0]) ? rows.toReversed() : rows;
}
