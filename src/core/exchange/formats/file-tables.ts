// Every table of numbers in a file, whatever it is of: one above the other, side by side, or along rows.
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { plural } from '../../base/units.ts';
import { looksNumeric } from './cells/number-text.ts';
import {
  cellText,
  columnLetter,
  countColumns,
  isBlank,
  rowText,
  tidyText,
  type Row,
  type Sheet,
} from './cells/sheet.ts';
import type { FoundTable } from './found-table.ts';
import { AmbiguityError, type Hints, type Question, type ReadingContext } from './hints.ts';
import { readHeadings } from './level-table.ts';
import type { OpenedFile } from './open.ts';
import { createContext, openDataFile } from './read.ts';
import { holdsNumbers, scanColumn, settleDecimals } from './table/numbers.ts';
import { parseUnit } from './units.ts';

export interface FileTable {
  /** Where it is, in words. No other table of the file has the same. */
  readonly name: string;
  readonly sheet: string;
  /** One for each column of numbers, with its unit. Empty where the file has none. */
  readonly headings: readonly string[];
  /** Numbers are written with a decimal point, and other cells as they stand. */
  readonly rows: readonly (readonly string[])[];
  /** With its titles and headings, as if pasted, for reading it as a two-way table. */
  readonly grid: string;
  /** Each of its columns is a row of the file. */
  readonly isTurned?: boolean;
}

const MOST_ROWS = 100_000;
const MOST_TABLES = 200;
const LINES_ABOVE = 4;
const MOST_ROWS_TO_TURN = 6;

interface Line {
  readonly cells: Row;
  /** From 1. */
  readonly number: number;
}

const countNumbers = ({ cells }: Line): number => cells.filter(looksNumeric).length;
/** A table saved by a program may have its columns numbered in place of headings. */
const isNumbering = ({ cells }: Line): boolean => cells.every((cell, column) => cellText(cell) === String(column));
const writeGrid = (rows: readonly Row[]): string =>
  rows.map((row) => row.map((cell) => tidyText(cell).replaceAll('"', '')).join('\t')).join('\n');

interface Block {
  readonly above: Line[];
  readonly body: Line[];
}

/** Whether the first column goes on the same way below the headings of a new page. */
function goesOn(page: Block, next: Block): boolean {
  const sameHeadings = rowText(page.above.at(-1)?.cells ?? []) === rowText(next.above.at(-1)?.cells ?? []);
  const [first, last, following] = [page.body[0], page.body[page.body.length - 1], next.body[0]].map(({ cells }) =>
    parseFloat(cellText(cells.find(looksNumeric)).replace(',', '.')),
  );
  return sameHeadings && (last - first) * (following - last) > 0;
}

/** Words in place of all the numbers end a table. A blank row, or a remark beside a level, does not. */
function stackedBlocks(lines: readonly Line[]): Block[] {
  const blocks: Block[] = [];
  let above: Line[] = [];
  for (const line of lines.filter(({ cells }) => !cells.every(isBlank))) {
    const isOpen = above.length === 0 && blocks.length > 0;
    const isComment = cellText(line.cells[0]).startsWith('#');
    if (isComment || countNumbers(line) < (isOpen ? 1 : 2)) above.push(line);
    else if (isOpen) blocks[blocks.length - 1].body.push(line);
    else if (blocks.length > 0 || !isNumbering(line)) {
      blocks.push({ above, body: [line] });
      above = [];
    }
  }
  const joined: Block[] = [];
  for (const block of blocks) {
    const page = joined.at(-1);
    if (page && goesOn(page, block)) for (const line of block.body) page.body.push(line);
    else joined.push(block);
  }
  return joined.filter(({ body }) => body.length >= 2);
}

/** The runs of columns between those that are blank. A lone column is no table, so it stays with its neighbour. */
function columnSpans(lines: readonly Line[]): [from: number, to: number][] {
  const body = lines.filter((line) => countNumbers(line) >= 2);
  const width = countColumns(lines.map(({ cells }) => cells));
  const holds = (column: number): boolean => body.some(({ cells }) => looksNumeric(cells[column]));
  const numeric = range(width).filter(holds);
  const starts = [0];
  for (const column of range(width)) {
    const count = (from: number, to: number): number => numeric.filter((each) => each >= from && each < to).length;
    const isGap = body.every(({ cells }) => isBlank(cells[column]));
    if (isGap && count(starts[starts.length - 1], column) >= 2 && count(column, width) >= 2) starts.push(column + 1);
  }
  return starts.map((from, at) => [from, starts[at + 1] ?? width]);
}

function blockTables(sheet: Sheet, { above, body }: Block, from: number, context: ReadingContext): FileTable[] {
  const rows = body.map(({ cells }) => cells);
  const scanned = range(countColumns(rows)).map((index) => scanColumn(rows, index));
  const columns = scanned.filter(holdsNumbers);
  if (columns.length < 2) return [];
  const locate = (position: number, column: number): string =>
    `row ${body[position].number}, column ${columnLetter(from + column)}`;
  settleDecimals(columns, { rows, separator: sheet.separator, locate }, context);
  const cell = (position: number, index: number): string => {
    const { values, units } = scanned[index];
    const text = cellText(rows[position][index]);
    // A column of mixed units keeps its text, which is then refused as no number.
    return Number.isNaN(values[position]) || units.size > 1 ? text : String(values[position]);
  };
  const unit = (index: number): string =>
    scanned[index].units.size === 1 ? ` (${[...scanned[index].units.keys()][0]})` : '';
  const top = above.slice(-LINES_ABOVE).map(({ cells }) => cells);
  const indexes = columns.map(({ index }) => index);
  const lines = `rows ${body[0].number} to ${body[body.length - 1].number}`;
  const name = [sheet.name, from > 0 ? `${lines} from column ${columnLetter(from)}` : lines].filter(Boolean).join(', ');
  const gridCell = (position: number, index: number): string =>
    scanned[index].units.size > 0 || !columns.includes(scanned[index])
      ? cellText(rows[position][index])
      : cell(position, index);
  const table = {
    name,
    sheet: sheet.name,
    headings: readHeadings(top, indexes).map((heading, at) => (heading + unit(indexes[at])).trim()),
    rows: rows.map((_, position) => indexes.map((index) => cell(position, index))),
    grid: writeGrid([...top, ...rows.map((row, position) => row.map((_, index) => gridCell(position, index)))]),
  };
  if (rows.length > MOST_ROWS_TO_TURN || columns.length <= rows.length || table.headings.some(Boolean)) return [table];
  if (columns.some(({ units }) => units.size > 0)) return [table];
  const turned = {
    ...table,
    name: `${name}, read across`,
    headings: rows.map((row) => tidyText(rowText(row.slice(0, indexes[0])))),
    rows: indexes.map((_, at) => table.rows.map((row) => row[at])),
    isTurned: true,
  };
  return [turned, table];
}

function sheetTables(sheet: Sheet, context: ReadingContext): FileTable[] {
  if (sheet.rows.length > MOST_ROWS) return [];
  const lines = sheet.rows.map((cells, index) => ({ cells, number: index + 1 }));
  return columnSpans(lines).flatMap(([from, to]) =>
    stackedBlocks(lines.map(({ cells, number }) => ({ cells: cells.slice(from, to), number })))
      .slice(0, MOST_TABLES)
      .flatMap((block) => blockTables(sheet, block, from, context)),
  );
}

function describedTable({ name, argument, result, curves }: FoundTable): FileTable {
  const heading = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label).trim();
  const rows = Array.from(argument.values, (value, row) =>
    [value, ...curves.map(({ values }) => values[row])].map((each) => (Number.isFinite(each) ? String(each) : '')),
  );
  // In ELEV-STOR-AREA the curves measure different things, and the file's one unit cannot be that of both.
  const measures = result.label.split('-');
  const isMixed =
    curves.length > 1 && measures.length === curves.length && /^stor\w*-area$|^area-stor\w*$/i.test(result.label);
  function curveHeading(label: string, place: number): string {
    if (!isMixed) return heading(curves.length > 1 ? `${result.label} ${label}` : result.label || label, result.unit);
    const measure = /^(stor|area)/i.test(label) ? label : measures[place];
    const suitsUnit = parseUnit(result.unit)?.quantity === (/^area/i.test(measure) ? 'area' : 'volume');
    return heading(measure, suitsUnit ? result.unit : '');
  }
  const side = heading(argument.label, argument.unit);
  return {
    name,
    sheet: '',
    headings: [side, ...curves.map(({ label }, place) => curveHeading(label, place))],
    rows,
    grid: writeGrid([[heading(result.label, result.unit)], [side, ...curves.map(({ label }) => label)], ...rows]),
  };
}

export function findFileTables(file: Pick<OpenedFile, 'sheets' | 'tables'>, context: ReadingContext): FileTable[] {
  const tables = [...file.tables.map(describedTable), ...file.sheets.flatMap((sheet) => sheetTables(sheet, context))];
  if (tables.length > MOST_TABLES)
    context.warn(`The file holds ${plural(tables.length, 'table')}. Only the first ${MOST_TABLES} are listed.`);
  return tables.slice(0, MOST_TABLES);
}

export interface FileTables {
  readonly tables: readonly FileTable[];
  readonly warnings: readonly string[];
}

export function readFileTables(bytes: Uint8Array, hints: Hints = {}, onProgress?: OnProgress): FileTables {
  const context = createContext({ ...hints, tablesOnly: true });
  const tables = findFileTables(openDataFile(bytes, context, onProgress), context);
  if (tables.length === 0) throw new InputError('The file holds no table of numbers with two rows and two columns.');
  return { tables, warnings: [...context.warnings] };
}

/** For the window, which puts the question itself. */
export function offerFileTables(
  bytes: Uint8Array,
  hints: Hints,
  onProgress?: OnProgress,
): FileTables & { question?: Question } {
  try {
    return readFileTables(bytes, hints, onProgress);
  } catch (error) {
    if (error instanceof AmbiguityError) return { tables: [], warnings: [], question: error.question };
    throw error;
  }
}
