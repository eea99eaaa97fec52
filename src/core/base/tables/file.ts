/** A table as a file holds it: in a system of units, at full precision. What a screen says by a sign or a note is said in words. */
import { withUnit } from '../units/format.ts';
import { toShown, unitOf, type Quantity, type Units } from '../units/quantities.ts';
import type { OutputCell, OutputTable } from './output.ts';
import { detailedCell, isTimeCell, type Cell, type Column, type Row, type Table } from './table.ts';
import { cellText, columnHeading } from './text.ts';

function fileCell(cell: Cell, column: Column, units: Units): OutputCell {
  if (typeof cell === 'number') return toShown(cell, unitOf(column.quantity ?? 'number', units));
  if (isTimeCell(cell)) return cell;
  const { value, signed, quantity = column.quantity ?? 'number' } = detailedCell(cell);
  if (typeof value !== 'number') return value === undefined ? null : cellText(cell, column, units).text;
  const unit = unitOf(quantity, units);
  return signed ? value / unit.factor : toShown(value, unit);
}

/** The quantity of a number that neither its column nor its row's name gives the unit of. */
function unsaidQuantity(row: Row, at: number, column: Column, units: Units): Quantity | undefined {
  const { value, quantity } = detailedCell(row[at]);
  if (typeof value === 'string' || quantity === undefined || quantity === column.quantity) return undefined;
  const rowName = cellText(row[0], { label: '' }, units).text;
  return rowName.includes(`(${unitOf(quantity, units).symbol})`) ? undefined : quantity;
}

/** A unit that nothing else gives goes into the note. */
function fileNote(row: Row, at: number, column: Column, units: Units): string | null {
  if (typeof row[at] !== 'object' || isTimeCell(row[at])) return null;
  const { note = '' } = cellText(row[at], column, units);
  const { symbol } = unitOf(unsaidQuantity(row, at, column, units) ?? 'number', units);
  return (note.includes(symbol) ? note : `${symbol} ${note}`.trim()) || null;
}

/** `differencesFrom` names what has been subtracted from the signed cells. */
export function fileTable({ name, columns, rows }: Table, units: Units, differencesFrom?: string): OutputTable {
  const difference = differencesFrom ? `, difference from ${differencesFrom}` : ', difference';
  const written = columns.flatMap((given, at) => {
    const unsaid = [...new Set(rows.map((row) => unsaidQuantity(row, at, given, units)))];
    const column = { ...given, quantity: given.quantity ?? (unsaid.length === 1 ? unsaid[0] : undefined) };
    const { label, quantity = 'number' } = column;
    const isDifference = rows.some((row) => detailedCell(row[at]).signed);
    const notes = rows.map((row) => fileNote(row, at, column, units));
    return [
      {
        heading: isDifference ? withUnit(label + difference, quantity, units) : columnHeading(column, units),
        cells: rows.map((row) => fileCell(row[at], column, units)),
      },
      ...(notes.some(Boolean) ? [{ heading: `${label}: note`, cells: notes }] : []),
    ];
  });
  return {
    name,
    headings: written.map(({ heading }) => heading),
    rows: rows.map((_, row) => written.map(({ cells }) => cells[row])),
  };
}
