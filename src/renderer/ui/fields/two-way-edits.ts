/** The changes that the editor of a two-way table makes. Each gives a new table. */
import { monthDayOf, toDay } from '../../../core/base/time.ts';
import { parseTypedNumbers, toStored, type Parsed, type Unit, type UnitSystem } from '../../../core/base/units.ts';
import { inRisingHeadings, transposed, type Heading, type TwoWayTable } from '../../../core/engine/model.ts';

type Table = TwoWayTable<Heading>;
export type Side = 'rows' | 'columns';

/** The headings are row −1 and column −1. */
export interface GridPlace {
  readonly row: number;
  readonly column: number;
}

function along(side: Side, table: Table, change: (table: Table) => Table): Table {
  return side === 'rows' ? change(table) : transposed(change(transposed(table)));
}

/** A changed heading takes its row or column to where it belongs. */
export function withValue(table: Table, { row, column }: GridPlace, value: Heading | null): Table {
  if (row < 0) return inRisingHeadings({ ...table, columns: table.columns.with(column, value ?? 0) });
  if (column < 0) return inRisingHeadings({ ...table, rows: table.rows.with(row, value ?? 0) });
  const cells = table.columns.map((_, at) =>
    at === column ? (value as number | null) : (table.cells[row]?.[at] ?? null),
  );
  return { ...table, cells: table.rows.map((_, at) => (at === row ? cells : (table.cells[at] ?? []))) };
}

/** Its heading carries on from the last two, and its cells repeat the last. */
export function withAnother(table: Table, side: Side): Table {
  const longer = along(side, table, (old) => {
    const [before, last = 0] = [old.rows.at(-2), old.rows.at(-1)];
    const next =
      typeof last === 'string' ? monthDayOf(toDay(`2000-${last}`) + 31) : 2 * last - Number(before ?? last - 1);
    return { ...old, rows: [...old.rows, next], cells: [...old.cells, old.cells.at(-1) ?? []] };
  });
  return inRisingHeadings(longer);
}

export function without(table: Table, side: Side, at: number): Table {
  return along(side, table, (old) => ({ ...old, rows: old.rows.toSpliced(at, 1), cells: old.cells.toSpliced(at, 1) }));
}

/** Cells without their headings, from a place in the body on. */
export function withBlock(
  table: Table,
  { row, column }: GridPlace,
  text: string,
  unit: Unit,
  system: UnitSystem,
): Parsed<Table> {
  const block = text
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.split('\t').map((cell) => cell.trim()));
  if (row + block.length > table.rows.length || block.some((line) => column + line.length > table.columns.length))
    return { error: 'The cells run past the edge of the table. Paste a table with its headings into the box above.' };
  const numbers = parseTypedNumbers(block.flat().filter(Boolean), system);
  if ('error' in numbers) return numbers;
  let next = 0;
  const values = block.map((line) => line.map((cell) => (cell ? toStored(numbers.value[next++], unit) : null)));
  const cells = table.cells.map((old, at) => {
    const pasted = at < row ? undefined : values.at(at - row);
    return pasted ? old.toSpliced(column, pasted.length, ...pasted) : old;
  });
  return { value: { ...table, cells } };
}
