/** A table as it is read: rounded, in a system of units. The window, the terminal and reports all lay out this text. */
import { formatChange, formatShown, withUnit } from '../units/format.ts';
import type { Units } from '../units/quantities.ts';
import { detailedCell, type Cell, type Column, type DetailedCell, type Table } from './table.ts';

export interface CellText extends Pick<DetailedCell, 'tone' | 'note'> {
  readonly text: string;
}

export interface TableText {
  readonly headings: readonly string[];
  /** By column. Numbers are set to the right. */
  readonly isNumeric: readonly boolean[];
  readonly rows: readonly (readonly CellText[])[];
}

const ABSENT = '–';

export function columnHeading({ label, quantity = 'number' }: Column, units: Units): string {
  return withUnit(label, quantity, units);
}

export function cellText(given: Cell, column: Column, units: Units): CellText {
  const cell = detailedCell(given);
  const { value, signed, range, tone, quantity = column.quantity ?? 'number', digits = column.digits } = cell;
  const format = (number: number): string => (signed ? formatChange : formatShown)(number, quantity, units, digits);
  const note = [range?.map(format).join(' to '), cell.note].filter(Boolean).join(', ') || undefined;
  if (typeof value === 'number') return { text: format(value), tone, note };
  return { text: value === undefined ? ABSENT : withUnit(value, cell.quantity ?? 'number', units), tone, note };
}

export function tableText({ columns, rows }: Omit<Table, 'name'>, units: Units): TableText {
  return {
    headings: columns.map((column) => columnHeading(column, units)),
    isNumeric: columns.map((_, at) => rows.some((row) => typeof detailedCell(row[at]).value === 'number')),
    rows: rows.map((row) => columns.map((column, at) => cellText(row[at], column, units))),
  };
}

/** For where a note cannot be set in smaller type. A mark such as ↑ needs no brackets. */
export function textWithNote({ text, note }: CellText): string {
  if (!note) return text;
  return note.length === 1 ? `${text} ${note}` : `${text} (${note})`;
}

/** The headings, a rule and the rows, in aligned columns. */
export function terminalTable(table: Omit<Table, 'name'>, units: Units): string {
  const { headings, isNumeric, rows } = tableText(table, units);
  const lines = [headings, ...rows.map((row) => row.map(textWithNote))];
  const [head, ...body] = lines.map((line) => line.map((text) => text.replace(/\n/g, ' ')));
  const widths = head.map((_, at) => lines.reduce((widest, line) => Math.max(widest, line[at].length), 0));
  const layOut = (line: readonly string[]): string =>
    line
      .map((text, at) => (isNumeric[at] ? text.padStart(widths[at]) : text.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  return [head, widths.map((width) => '─'.repeat(width)), ...body].map(layOut).join('\n');
}

export function titledTerminalTable(table: Table, units: Units): string {
  return [table.name, terminalTable(table, units), table.note].filter(Boolean).join('\n');
}
