// A reservoir's table of level and storage, given where a time series was expected.
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Quantity } from '../../base/units.ts';
import { isBlank, spreadSample, cellText, tidyText, countColumns, type Row, type Sheet } from './cells/sheet.ts';
import type { ReadingContext } from './hints.ts';
import { findBlocks } from './table/find-axes.ts';
import { holdsNumbers, scanColumn, settleDecimals, type NumberColumn } from './table/numbers.ts';
import { parseStamp } from './cells/date-text.ts';
import { readMeasure } from './table/measure.ts';
import { looksNumeric } from './cells/number-text.ts';

export interface LevelTable {
  readonly sheet: string;
  /** One for each column of numbers, with its unit. Empty where the file has none. */
  readonly headings: readonly string[];
  /** Numbers are written with a decimal point. */
  readonly rows: readonly (readonly string[])[];
}

const MOST_ROWS = 100_000;
const MOST_COLUMNS = 20;
const HEADER_ROWS = 3;

const isBody = (row: Row): boolean => row.filter(looksNumeric).length >= 2;

/** 1 if the values rise, −1 if they fall, and else 0. Storage may stay at zero over the lowest levels. */
function direction({ values }: NumberColumn): number {
  const known = values.filter((value) => !Number.isNaN(value));
  const sign = Math.sign(known[known.length - 1] - known[0]);
  const against = known.filter((value, index) => sign * (value - known[index - 1]) < 0).length;
  return against <= known.length / 20 ? sign : 0;
}

/** Each column's text in the rows that stand just above the numbers and are not titles. */
export function readHeadings(above: readonly Row[], columns: readonly number[]): string[] {
  const uncommented = above.filter((row) => !cellText(row[0]).startsWith('#'));
  const header = (uncommented.length > 0 ? uncommented : above)
    .slice(-HEADER_ROWS)
    .filter((row) => !row.some((cell) => looksNumeric(cell) || parseStamp(cellText(cell))))
    .filter((row) => columns.filter((column) => !isBlank(row[column])).length >= 2);
  return columns.map((column) => tidyText(header.map((row) => cellText(row[column])).join(' ')));
}

/** The date of a survey may stand above its table or on every row, beside the name of the one lake. */
function sharesOneDate(rows: readonly Row[]): boolean {
  const isSame = (row: Row): boolean =>
    row.every((cell, column) => cell === rows[0][column] || (looksNumeric(cell) && !parseStamp(cellText(cell))));
  return rows.length >= 4 && rows.every(isSame);
}

/** The rows down to the headings of another table, such as a spillway's. A new page or a remark does not end them. */
function beforeOtherTable(rows: readonly Row[], above: readonly Row[]): readonly Row[] {
  const measured = (cell: Row[number]): readonly Quantity[] => readMeasure(cellText(cell)).quantities;
  const isOwn = (quantity: Quantity, column: number): boolean =>
    above.slice(-HEADER_ROWS).some((row) => measured(row[column]).includes(quantity));
  const end = rows.findIndex((row) => {
    if (row.some(looksNumeric)) return false;
    const named = row.map((cell) => measured(cell).at(0));
    return named.filter(Boolean).length >= 2 && named.some((each, column) => each && !isOwn(each, column));
  });
  return end < 0 ? rows : rows.slice(0, rows.slice(0, end).findLastIndex(isBody) + 1);
}

/** A unit may stand in each cell, as in "410 ft", and not in the heading. */
function withUnitOfCells(heading: string, { units }: NumberColumn): string {
  return units.size === 1 && !readMeasure(heading).unit ? `${heading} (${[...units.keys()][0]})`.trim() : heading;
}

/** The table, if the sheet has no dates, and has levels that rise with a storage or an area. */
export function findLevelTable(sheet: Sheet, context: ReadingContext): LevelTable | undefined {
  if (sheet.rows.length > MOST_ROWS || countColumns(spreadSample(sheet.rows)) > MOST_COLUMNS) return undefined;
  const blocks = findBlocks(sheet.rows, context.hints);
  if (context.hints.dateColumns?.length || blocks.some(({ axis }) => axis.date === undefined)) return undefined;
  const lines = sheet.rows.filter((row) => !row.every(isBlank));
  // A table saved by a program may have its columns numbered in place of headings.
  const isNumbering = (row: Row): boolean => row.every((cell, column) => cellText(cell) === String(column));
  const top = lines.findIndex((row) => isBody(row) && !isNumbering(row));
  const below = lines.slice(top, lines.findLastIndex(isBody) + 1);
  if (top < 0 || (blocks.length > 0 && !sharesOneDate(below))) return undefined;
  const above = lines.slice(0, top).filter((row) => !isNumbering(row));
  const rows = beforeOtherTable(below, above);
  if (rows.length < 2) return undefined;
  const columns = range(countColumns(rows))
    .map((index) => scanColumn(rows, index))
    .filter(holdsNumbers);
  const headings = readHeadings(
    above,
    columns.map(({ index }) => index),
  ).map((heading, place) => withUnitOfCells(heading, columns[place]));
  const measures = headings.map((heading) => readMeasure(heading).quantities.at(0));
  const isUnnamed = headings.every((heading) => heading === '') && columns.length <= 3 && rows.length >= 4;
  const size = measures.includes('volume') ? measures.indexOf('volume') : measures.indexOf('area');
  const pair = (isUnnamed ? [0, 1] : [measures.indexOf('level'), size]).flatMap((place) => columns[place] ?? []);
  if (pair.length < 2) return undefined;
  const locate = (position: number, column: number): string =>
    `row ${sheet.rows.indexOf(rows[position]) + 1}, column ${column + 1}`;
  settleDecimals(columns, { rows, separator: sheet.separator, locate }, context);
  if (direction(pair[0]) * direction(pair[1]) !== 1) return undefined;
  return {
    sheet: sheet.name,
    headings,
    rows: rows.map((row, position) =>
      columns.map(({ index, values }) =>
        Number.isNaN(values[position]) ? cellText(row[index]) : String(values[position]),
      ),
    ),
  };
}

export function describeLevelTable({ headings, rows }: LevelTable): string {
  const named = headings.filter(Boolean).join(', ');
  return `a reservoir’s table of level and storage (${named ? `${named.slice(0, 120)}; ` : ''}${rows.length} rows), not a time series`;
}

/** Refuses a file that holds nothing but such tables. The window offers them to a reservoir. */
export class LevelTableError extends InputError {
  readonly tables: readonly LevelTable[];

  constructor(tables: readonly LevelTable[]) {
    super(
      `This looks like ${describeLevelTable(tables[0])}. To give it to a reservoir, open it on the Data screen, or use import-table. If a column does hold dates, name it (--date-columns).`,
    );
    this.tables = tables;
  }
}
