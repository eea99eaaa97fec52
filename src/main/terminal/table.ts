import { formatNumber } from '../../core/base/units.ts';

export type Cell = string | number | undefined | null;

/** Users' text must not move the cursor or recolour a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** Columns of numbers are set to the right, and an absent value is a dash. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const text = (cell: Cell): string => (typeof cell === 'number' ? formatNumber(cell) : (cell ?? '–'));
  const lines = [headings, ...rows].map((row) => headings.map((_, column) => text(row[column]).replace(/\n/g, ' ')));
  const columns = headings.map((_, column) => ({
    width: lines.reduce((widest, line) => Math.max(widest, line[column].length), 0),
    numeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const layOut = (line: string[]): string =>
    columns
      .map(({ width, numeric }, column) => (numeric ? line[column].padStart(width) : line[column].padEnd(width)))
      .join('  ')
      .trimEnd();
  const [head, ...body] = lines;
  return [head, columns.map(({ width }) => '─'.repeat(width)), ...body].map(layOut).join('\n');
}
