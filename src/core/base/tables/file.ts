/** A table as a file holds it: in a system of units, at full precision. What a screen says by a sign or a note is said in words. */
import { toShown, unitOf, type Quantity, type Units } from '../units/quantities.ts';
import type { Note, OutputCell, OutputTable, TableSource } from './output.ts';
import { detailedCell, isTimeCell, type Cell, type Column, type Row, type Table, type StreamedTable } from './table.ts';
import { cellText, columnHeading, cellUnit } from './text.ts';

function fileCell(given: Cell, column: Column, units: Units): OutputCell {
  if (isTimeCell(given)) return given;
  const cell = detailedCell(given);
  if (typeof cell.value === 'number') return toShown(cell.value, cellUnit(cell, column, units));
  return cell.value === undefined ? null : cellText(cell, column, units).text;
}

/** The quantity of a number that neither its column nor its row's name gives the unit of. */
function unsaidQuantity(row: Row, at: number, column: Column): Quantity | undefined {
  const { value, quantity } = detailedCell(row[at]);
  if (typeof value === 'string' || quantity === undefined || quantity === column.quantity) return undefined;
  const isNamed = row.map(detailedCell).some((cell) => typeof cell.value === 'string' && cell.quantity === quantity);
  return isNamed ? undefined : quantity;
}

/** A unit that nothing else gives goes into the note. */
function fileNote(row: Row, at: number, column: Column, units: Units): string | null {
  if (typeof row[at] !== 'object' || isTimeCell(row[at])) return null;
  const { note = '' } = cellText(row[at], column, units);
  const { symbol } = unitOf(unsaidQuantity(row, at, column) ?? 'number', units);
  return (note.includes(symbol) ? note : `${symbol} ${note}`.trim()) || null;
}

function columnNote(column: Column, units: Units): Note[] {
  const { label, meaning = label } = column;
  if (meaning === label) return [];
  return [[`Column ${columnHeading(column, units)}`, columnHeading({ ...column, label: meaning }, units)]];
}

/** `differencesFrom` names what has been subtracted from the signed cells. */
export function fileTable({ name, columns, rows }: Table, units: Units, differencesFrom?: string): OutputTable {
  const difference = differencesFrom ? `, difference from ${differencesFrom}` : ', difference';
  const written = columns.flatMap((given, at) => {
    const unsaid = [...new Set(rows.map((row) => unsaidQuantity(row, at, given)))];
    const column = { ...given, quantity: given.quantity ?? (unsaid.length === 1 ? unsaid[0] : undefined) };
    const { label } = column;
    const isDifference = rows.some((row) => detailedCell(row[at]).signed);
    const notes = rows.map((row) => fileNote(row, at, column, units));
    return [
      {
        heading: columnHeading(isDifference ? { ...column, label: label + difference } : column, units),
        cells: rows.map((row) => fileCell(row[at], column, units)),
      },
      ...(notes.some(Boolean) ? [{ heading: `${label}: note`, cells: notes }] : []),
    ];
  });
  return {
    name,
    notes: columns.flatMap((column) => columnNote(column, units)),
    headings: written.map(({ heading }) => heading),
    rows: rows.map((_, row) => written.map(({ cells }) => cells[row])),
  };
}

/** The same for a streamed table, of which one batch is held at a time. */
export function fileStream({ name, columns, rowCount, batches }: StreamedTable, units: Units): TableSource {
  const columnUnits = columns.map((column) => cellUnit({}, column, units));
  function* converted(): TableSource['batches'] {
    for (const rows of batches)
      yield rows.map((row) =>
        row.map((cell, at) => (typeof cell === 'number' ? toShown(cell, columnUnits[at]) : cell)),
      );
  }
  return { name, headings: columns.map((column) => columnHeading(column, units)), rowCount, batches: converted() };
}
