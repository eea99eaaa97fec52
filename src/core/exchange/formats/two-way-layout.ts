/** Finds the headings, the labels and the body of a two-way table among the cells of a paste. */
import Papa from 'papaparse';
import { MONTH_NAMES } from '../../base/time.ts';
import { readNumber, type Parsed } from '../../base/units.ts';
import { quote } from './hints.ts';
import { parseMonthDay, splitCells } from './pasted-table.ts';
import { parseUnit, type FileUnit } from './units.ts';

/** A number as it is written, such as "1,000 cfs" or "Q = 500". */
export interface Written {
  readonly digits: string;
  readonly unit?: FileUnit;
  /** The words before it. */
  readonly label?: string;
}

export interface Side {
  /** Days of the year are MM-DD. */
  readonly headings: readonly (Written | string)[];
  /** The texts that stand where they could name this side. */
  readonly labels: readonly string[];
  /** Every heading is a month alone. */
  readonly isByMonth: boolean;
}

export interface TwoWayLayout {
  readonly side: Side;
  readonly top: Side;
  readonly cells: readonly (readonly (Written | null)[])[];
  /** The lines of text above the table. */
  readonly titles: readonly string[];
  readonly notes: readonly string[];
}

const BLANK = /^(|[-–—.*]+|#?n\/?a)$/i;
const NUMBER_WITH_WORDS = /^(\p{L}[\p{L}\s._]*[=:\s]\s*)?([-+−]?[\d.,'’\s]*\d(?:e[-+]?\d+)?)\s*(\D.*)?$/iu;

const isNumber = (text: string): boolean => (readNumber(text, '.') ?? readNumber(text, ',')) !== undefined;

function readWritten(text: string): Written | undefined {
  if (isNumber(text)) return { digits: text };
  const [, label, digits = '', suffix] = NUMBER_WITH_WORDS.exec(text) ?? [];
  const unit = suffix ? parseUnit(suffix.replace(/^[([](.*)[)\]]$/, '$1')) : undefined;
  return isNumber(digits) && (unit || !suffix) ? { digits, unit, label } : undefined;
}

function readMonth(text: string): string | undefined {
  const word = text.toLowerCase().replace(/\.$/, '');
  const month = MONTH_NAMES.findIndex((name) => word.length >= 3 && name.toLowerCase().startsWith(word)) + 1;
  return month > 0 ? `${String(month).padStart(2, '0')}-01` : undefined;
}

const readHeading = (text = ''): Written | string | undefined =>
  parseMonthDay(text) ?? readMonth(text) ?? readWritten(text);

/** A file quotes the cells that hold a comma, and a sheet those that hold a line break. */
function splitGrid(text: string): string[][] {
  if (!text.includes('"')) return splitCells(text);
  const delimiter = ['\t', ';'].find((each) => text.includes(each)) ?? ',';
  const { data } = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' });
  return data.map((row) => row.map((cell) => cell.replace(/\s+/g, ' ').trim()));
}

function readSide(texts: readonly string[], labels: readonly string[]): Side {
  const headings = texts.flatMap((text) => readHeading(text) ?? []);
  const own = headings.flatMap((heading) => (typeof heading === 'string' ? [] : (heading.label ?? [])));
  return { headings, labels: [...labels, ...own.slice(0, 1)].filter(Boolean), isByMonth: texts.every(readMonth) };
}

const trimmed = (row: readonly string[]): string[] => row.slice(0, row.findLastIndex(Boolean) + 1);

export function findTwoWayLayout(text: string): Parsed<TwoWayLayout> {
  const grid = splitGrid(text).map(trimmed);
  const headerAt = grid.findIndex((row) => row.filter(readHeading).length >= 2);
  if (headerAt < 0) return { error: 'No line holds the headings of two columns or more.' };
  const below = grid.slice(headerAt + 1);
  // A sheet may name the side in a column of its own.
  const margin = below.reduce((least, row) => {
    const first = row.findIndex(readHeading);
    return first < 0 || row.length < first + 2 ? least : Math.min(least, first);
  }, Infinity);
  if (margin === Infinity) return { error: 'No line under the headings holds a heading and numbers.' };
  const isBody = (row: readonly string[]): boolean => readHeading(row[margin]) !== undefined;
  const [first, last] = [below.findIndex(isBody), below.findLastIndex(isBody)];
  const body = below.slice(first, last + 1);
  const width = body.reduce((widest, row) => Math.max(widest, row.length), 0);
  // Text that is parted by spaces has no cell for an empty corner.
  const lacksCorner = grid[headerAt].length === width - 1 && readHeading(grid[headerAt][margin]) !== undefined;
  const header = lacksCorner ? grid[headerAt].toSpliced(margin, 0, '') : grid[headerAt];
  const [corner, top] = [header[margin], header.slice(margin + 1)];
  if (isNumber(corner))
    return {
      error: `The corner holds ${quote(corner)}. Copy the headings with the table, and leave the corner empty or in words.`,
    };

  const stray = [...below.slice(0, first), ...below.slice(last + 1)].find((row) => row.some(isNumber));
  const unread = [...top, ...[...body, ...(stray ? [stray] : [])].map((row) => row[margin] ?? '')].find(
    (cell) => !readHeading(cell),
  );
  if (unread !== undefined)
    return {
      error: unread
        ? `The heading ${quote(unread)} is neither a number nor a date.`
        : 'A row or a column has no heading.',
    };
  if (width > header.length) return { error: 'The last column has no heading.' };

  const cells: (Written | null)[][] = [];
  for (const row of body) {
    const texts = top.map((_, column) => row[margin + 1 + column] ?? '');
    const read = texts.map((cell) => (BLANK.test(cell) ? null : readWritten(cell)));
    const bad = read.findIndex((cell) => cell === undefined || cell?.label);
    if (bad >= 0)
      return { error: `${quote(texts[bad])}, in row ${row[margin]} and column ${top[bad]}, is not a number.` };
    cells.push(read.map((cell) => cell ?? null));
  }

  // A line of one cell at the left edge is a title. Any other text stands over the side or over the columns.
  const around = [...grid.slice(0, headerAt), ...below.slice(0, first)];
  const isTitle = (row: readonly string[], at: number): boolean => at < headerAt && row.length === 1;
  const labelled = around.filter((row, at) => !isTitle(row, at));
  const [ofSide = '', ofTop = ''] = corner.split(/\s*\\\s*|\s+[/|]\s+|(?<=[)\]])\s*\/\s*/);
  const beside = [header, ...body].flatMap((row) => row.slice(0, margin));
  const footnotes = below.slice(last + 1).map((row) => `Left out: ${quote(row.join(' ').trim())}.`);
  return {
    value: {
      side: readSide(
        body.map((row) => row[margin]),
        [ofSide, ...beside, ...labelled.flatMap((row) => row.slice(0, margin + 1))],
      ),
      top: readSide(top, [ofTop, ...new Set(labelled.flatMap((row) => row.slice(margin + 1)))]),
      cells,
      titles: around.filter(isTitle).flat(),
      notes: footnotes.slice(0, 3),
    },
  };
}
