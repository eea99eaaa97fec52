/** Curves that share two axes, as the window and the reports both draw them. All numbers are in stored units. */
import { range } from '../../base/arrays.ts';
import { describeMonthDay, SHORT_MONTH_NAMES } from '../../base/time.ts';
import { formatQuantity, type Quantity, type Units } from '../../base/units.ts';
import type { TwoWayAxes } from './fields.ts';
import { filledCells, headingPlace, transposed, type Heading, type TwoWayTable } from './two-way-table.ts';

export interface FamilyAxis {
  readonly label: string;
  readonly quantity: Quantity;
  /** Its values are days of a leap year, counted from 0. */
  readonly isDate?: boolean;
}

export interface FamilyCurve {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** A limit that the family runs up to, or the path that a run took across it. */
  readonly role?: 'limit' | 'path';
}

export interface CurveFamily {
  readonly title: string;
  readonly x: FamilyAxis;
  readonly y: FamilyAxis;
  readonly curves: readonly FamilyCurve[];
}

const MOST_CURVES = 7;

/** The places of as many headings as a chart can tell apart, at an even stride that ends on the last. */
function spreadOver(count: number, most = MOST_CURVES): number[] {
  const least = Math.ceil(count / most);
  const power = 10 ** Math.floor(Math.log10(least));
  const stride = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return range(count).filter((at) => (count - 1 - at) % stride === 0);
}

export function describeHeading(heading: Heading, quantity: Quantity, units: Units, digits?: number): string {
  return typeof heading === 'string'
    ? describeMonthDay(heading, SHORT_MONTH_NAMES)
    : formatQuantity(heading, quantity, units, digits);
}

/** A curve for each of some columns. Dates run along the bottom and levels stand upright, as in a dam's manual. */
export function tableFamily(table: TwoWayTable<Heading>, axes: TwoWayAxes, units: Units): CurveFamily {
  const isTurned =
    axes.columns.isDate || (!axes.rows.isDate && axes.columns.quantity === 'level' && axes.rows.quantity !== 'level');
  const [along, by] = isTurned ? [axes.columns, axes.rows] : [axes.rows, axes.columns];
  const filled = { ...table, cells: filledCells(table) };
  const { rows, columns, cells } = isTurned ? transposed(filled) : filled;
  const isUpright = !along.isDate && along.quantity === 'level' && axes.cells.quantity !== 'level';
  const curves = spreadOver(columns.length).map((column): FamilyCurve => {
    const points = rows.map((heading, row) => [headingPlace(heading), cells[row]?.[column] ?? NaN]);
    const drawn = along.isDate ? roundTheYear(points, along.holdsUntilNext) : points;
    const [places, values] = [0, 1].map((part) => drawn.map((point) => point[part]));
    const name = describeHeading(columns[column], by.quantity, units);
    return isUpright ? { name, x: values, y: places } : { name, x: places, y: values };
  });
  const [x, y] = isUpright ? [axes.cells, along] : [along, axes.cells];
  return { title: `${axes.cells.label} for each ${by.label}`, x, y, curves };
}

const YEAR_LENGTH = 366;

/** With the stretches from 1 January to the first date, and from the last to the end of the year. */
function roundTheYear(points: readonly number[][], holdsUntilNext = false): number[][] {
  if (points.length === 0) return [];
  const [[firstDay, first], [lastDay, last]] = [points[0], points[points.length - 1]];
  const share = holdsUntilNext ? 0 : (YEAR_LENGTH - lastDay) / (YEAR_LENGTH - lastDay + firstDay);
  const atNewYear = last + (first - last) * share;
  const whole = [[0, atNewYear], ...points, [YEAR_LENGTH, atNewYear]];
  return whole.flatMap((point, at) => (holdsUntilNext && at > 0 ? [[point[0], whole[at - 1][1]], point] : [point]));
}
