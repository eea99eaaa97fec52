/** A table with headings down its side and across its top, such as a release by level and inflow. */
import { z } from 'zod';
import { toDay } from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import { interpolate, type Surface } from '../../numerics/kernel.ts';
import { LIMITS } from './limits.ts';

/** A number, or a day of the year as MM-DD. */
export type Heading = number | string;

export interface TwoWayTable<Head extends Heading = number> {
  rows: Head[];
  columns: Head[];
  /** Row by row. A blank cell is null: see `filledCells`. */
  cells: (number | null)[][];
  blanksAreZero?: boolean;
}

export const twoWayTableSchema = z.strictObject({
  rows: z.array(z.number()).max(LIMITS.tableRows),
  columns: z.array(z.number()).max(LIMITS.tableColumns),
  cells: z.array(z.array(z.number().nullable()).max(LIMITS.tableColumns)).max(LIMITS.tableRows),
  blanksAreZero: z.boolean().optional(),
});

export function emptyTwoWayTable(): TwoWayTable {
  return { rows: [], columns: [], cells: [] };
}

export function transposed<Head extends Heading>(table: TwoWayTable<Head>): TwoWayTable<Head> {
  const { rows, columns, cells } = table;
  const turned = columns.map((_, column) => rows.map((_, row) => cells[row]?.[column] ?? null));
  return { ...table, rows: columns, columns: rows, cells: turned };
}

/** Where a heading lies on its axis: a date is a day of a leap year, counted from 0. */
export function headingPlace(heading: Heading): number {
  return typeof heading === 'number' ? heading : toDay(`2000-${heading}`) - toDay('2000-01-01');
}

export function inRisingHeadings<Head extends Heading>(table: TwoWayTable<Head>): TwoWayTable<Head> {
  const order = (headings: readonly Head[]): number[] =>
    headings.map((_, at) => at).sort((a, b) => headingPlace(headings[a]) - headingPlace(headings[b]));
  const [rows, columns] = [order(table.rows), order(table.columns)];
  return {
    ...table,
    rows: rows.map((row) => table.rows[row]),
    columns: columns.map((column) => table.columns[column]),
    cells: rows.map((row) => columns.map((column) => table.cells[row]?.[column] ?? null)),
  };
}

export function describeTwoWaySize({ rows, columns }: TwoWayTable<Heading>): string {
  return rows.length === 0
    ? 'an empty table'
    : `a table of ${plural(rows.length, 'row')} and ${plural(columns.length, 'column')}`;
}

export function describeBlanks({ blanksAreZero }: Pick<TwoWayTable, 'blanksAreZero'>): string {
  return blanksAreZero
    ? 'A blank cell counts as zero.'
    : 'A blank cell is interpolated along its row. At the end of a row it takes the nearest number.';
}

/** The cells as a run reads them: see `describeBlanks`. A row with no number at all is NaN, and the checks refuse it. */
export function filledCells({ columns, cells, blanksAreZero }: TwoWayTable<Heading>): number[][] {
  const places = columns.map(headingPlace);
  return cells.map((row) => {
    if (blanksAreZero || !row.includes(null)) return row.map((cell) => cell ?? 0);
    const given = { x: places.filter((_, at) => row[at] !== null), y: row.filter((cell) => cell !== null) };
    return row.map((cell, at) => cell ?? (given.y.length > 0 ? interpolate(given, places[at]) : NaN));
  });
}

const surfaces = new WeakMap<TwoWayTable<Heading>, Surface>();

/** For `interpolateSurface` and `lookUpSurface`, of a table that has passed its checks and will not change. */
export function tableSurface(table: TwoWayTable<Heading>): Surface {
  const surface = surfaces.get(table) ?? {
    rows: table.rows.map(headingPlace),
    columns: table.columns.map(headingPlace),
    values: Float64Array.from(filledCells(table).flat()),
  };
  surfaces.set(table, surface);
  return surface;
}
