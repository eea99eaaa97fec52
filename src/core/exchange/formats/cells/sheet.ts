import type { Separator } from '../hints.ts';

/** A workbook's numbers stay numbers, and its dates become ISO text. An empty cell is ''. */
export type Cell = string | number;
export type Row = readonly Cell[];

export interface Sheet {
  /** Empty for a text file. */
  readonly name: string;
  /** Of any lengths. */
  readonly rows: readonly Row[];
  readonly separator?: Separator;
  /** Columns that a workbook shows as percentages. Their cells hold the number shown. */
  readonly percentColumns?: ReadonlySet<number>;
  /** Its serial numbers count days from 1904, and not from 1900. */
  readonly from1904?: boolean;
}

export function cellText(cell: Cell | undefined): string {
  return typeof cell === 'string' ? cell.trim() : cell === undefined ? '' : String(cell);
}

export function isBlank(cell: Cell | undefined): boolean {
  return typeof cell !== 'number' && cellText(cell) === '';
}

export function rowText(row: Row): string {
  return row.map(cellText).filter(Boolean).join(' ');
}

export function columnLetter(index: number): string {
  return (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

export function countColumns(rows: readonly Row[]): number {
  return rows.reduce((widest, row) => Math.max(widest, row.length), 0);
}

/** The first items, and then runs of neighbours spread over the rest: enough to judge a long table by. */
export function spreadSample<Item>(items: readonly Item[]): readonly Item[] {
  const [head, runs, run] = [200, 20, 15];
  if (items.length <= head + runs * run) return items;
  const stride = (items.length - head - run) / (runs - 1);
  const starts = Array.from({ length: runs }, (_, index) => head + Math.round(index * stride));
  return [...items.slice(0, head), ...starts.flatMap((start) => items.slice(start, start + run))];
}

/** Text that a spreadsheet would run as a formula, with any apostrophes already put before it. */
export const FORMULA_START = /^'*[\s]*[=+\-@＝＋－＠]/;

/** A name as its writer meant it: one line, with composed accents. */
export function tidyText(cell: Cell | undefined): string {
  return cellText(cell)
    .normalize('NFC')
    .replace(/[\p{Cc}\s\u200b]+/gu, ' ')
    .trim();
}
