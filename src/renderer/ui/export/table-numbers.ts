/** A table of results as it is exported: what the screen says by a sign or a small note is said in words. */
import type { OutputCell, OutputTable } from '../../../core/base/tables.ts';
import { toShown, unitOf, withUnit, type Quantity, type UnitSystem } from '../../../core/base/units.ts';

interface Column {
  readonly label: string;
  readonly quantity?: Quantity;
}

interface Cell {
  readonly value: number | string | undefined;
  readonly quantity?: Quantity;
  readonly signed?: boolean;
  readonly note?: string;
}

export function tableNumbers(
  columns: readonly Column[],
  rows: readonly (readonly Cell[])[],
  units: UnitSystem,
  differencesFrom?: string,
): Omit<OutputTable, 'name'> {
  const written = columns.flatMap(({ label, ...column }, at): { heading: string; cells: OutputCell[] }[] => {
    const own = rows.map((row): Cell => row[at] ?? { value: undefined });
    const isSaidInRow = (symbol: string, row: number): boolean => String(rows[row][0].value).includes(`(${symbol})`);
    const shared = own.at(0)?.quantity;
    const isShared = own.every(
      ({ quantity }, row) => quantity && quantity === shared && !isSaidInRow(unitOf(quantity, units).symbol, row),
    );
    const quantity = column.quantity ?? (isShared ? shared : undefined);
    const difference = differencesFrom ? `, difference from ${differencesFrom}` : ', difference';
    const name = own.some(({ signed }) => signed) ? label + difference : label;
    const values = own.map(({ value = null, signed, quantity: measure = quantity ?? 'number' }) => {
      const unit = unitOf(measure, units);
      return typeof value !== 'number' ? value : signed ? value / unit.factor : toShown(value, unit);
    });
    // A cell with a quantity of its own has its unit in its row's name, or else in its note.
    const notes = own.map(({ note = '', quantity: measure = quantity }, row) => {
      const symbol = measure && measure !== quantity ? unitOf(measure, units).symbol : '';
      const isSaid = note.includes(symbol) || isSaidInRow(symbol, row);
      return (isSaid ? note : `${symbol} ${note}`.trim()) || null;
    });
    return [
      { heading: withUnit(name, quantity ?? 'number', units), cells: values },
      ...(notes.some(Boolean) ? [{ heading: `${label}: note`, cells: notes }] : []),
    ];
  });
  return {
    headings: written.map(({ heading }) => heading),
    rows: rows.map((_, row) => written.map(({ cells }) => cells[row])),
  };
}
