/** A table as it is read: rounded, in a system of units. The window, the terminal and reports all lay out this text. */
import { localDate } from '../notation.ts';
import { formatChange, formatShown, withUnit, formatNumber, formatQuantity } from '../units/format.ts';
import { toShown, unitOf, type Unit, type Units } from '../units/quantities.ts';
import { detailedCell, type Cell, type Column, type DetailedCell, type Table } from './table.ts';

export interface CellText extends Pick<DetailedCell, 'tone' | 'note' | 'isBest'> {
  readonly text: string;
}

export interface TableText {
  readonly headings: readonly string[];
  /** By column. Numbers are set to the right. */
  readonly isNumeric: readonly boolean[];
  readonly rows: readonly (readonly CellText[])[];
}

const ABSENT = '–';
const HOURS: Unit = { symbol: 'hours', factor: 1 / 24 };

/** The unit in which a cell of this column is given. */
export function cellUnit(cell: Partial<DetailedCell>, column: Column, units: Units): Unit {
  if (column.inHours) return HOURS;
  const unit = unitOf(cell.quantity ?? column.quantity ?? 'number', units);
  if (column.per) {
    const per = unitOf(column.per, units);
    return { symbol: `${unit.symbol} per ${per.symbol}`.trim(), factor: unit.factor / per.factor };
  }
  return cell.signed || (cell.isSpread ?? column.isSpread) ? { ...unit, offset: 0 } : unit;
}

export function columnHeading(column: Column, units: Units): string {
  const { symbol } = cellUnit({}, column, units);
  return symbol ? `${column.label} (${symbol})` : column.label;
}

export function cellText(given: Cell, column: Column, units: Units): CellText {
  const cell = detailedCell(given);
  const { value, signed, range, tone, isBest, quantity = column.quantity ?? 'number', digits = column.digits } = cell;
  const unit = cellUnit(cell, column, units);
  function format(number: number): string {
    if (signed) return formatChange(column.inHours ? toShown(number, unit) : number, quantity, units, digits);
    if (column.per || column.inHours || (cell.isSpread ?? column.isSpread))
      return formatNumber(toShown(number, unit), digits);
    return (cell.showsUnit ? formatQuantity : formatShown)(number, quantity, units, digits);
  }
  const note = [range?.map(format).join(' to '), cell.note].filter(Boolean).join(', ') || undefined;
  if (typeof value === 'number') return { text: format(value), tone, note, isBest };
  return {
    text: value === undefined ? ABSENT : withUnit(localDate(value), cell.quantity ?? 'number', units),
    tone,
    note,
    isBest,
  };
}

export function tableText({ columns, rows }: Omit<Table, 'name'>, units: Units): TableText {
  return {
    headings: columns.map((column) => columnHeading(column, units)),
    isNumeric: columns.map((_, at) => rows.some((row) => typeof detailedCell(row[at]).value === 'number')),
    rows: rows.map((row) => columns.map((column, at) => cellText(row[at], column, units))),
  };
}

/** For where there is no smaller or bolder type. A mark such as ↑ needs no brackets. */
export function textWithNote({ text, note, isBest }: CellText): string {
  return [text, isBest && '*', note && (note.length === 1 ? note : `(${note})`)].filter(Boolean).join(' ');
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
