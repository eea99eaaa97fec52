// Two-way tables, and families of curves, in a report.
import { range } from '../../base/arrays.ts';
import { SHORT_MONTH_NAMES } from '../../base/time.ts';
import { capitalised, formatShown, toShown, unitOf, withUnit, type Units } from '../../base/units.ts';
import {
  describeBlanks,
  describeHeading,
  headingPlace,
  tableFamily,
  type CurveFamily,
  type FamilyAxis,
  type Heading,
  type TwoWayAxes,
  type TwoWayAxis,
  type TwoWayTable,
} from '../../engine/model.ts';
import { lineChart } from './chart.ts';
import { markup, reportTable, type Content } from './html.ts';

const MONTH_TICKS = SHORT_MONTH_NAMES.map((label, month) => ({
  label,
  at: headingPlace(`${String(month + 1).padStart(2, '0')}-01`),
}));
const HEIGHT = 340;
/** As many as a printed page holds side by side. */
const MOST_COLUMNS = 11;
const MOST_ROWS = 60;
const DIGITS = 6;

const axisName = ({ label, quantity, isDate }: FamilyAxis, units: Units): string =>
  isDate ? label : withUnit(label, quantity, units);

export function familyFigure({ title, x, y, curves }: CurveFamily, units: Units): Content {
  const shown = (values: readonly number[], { quantity, isDate }: FamilyAxis): readonly number[] =>
    isDate ? values : values.map((value) => toShown(value, unitOf(quantity, units)));
  return lineChart({
    title: capitalised(title),
    height: HEIGHT,
    xLabel: capitalised(axisName(x, units)),
    yLabel: capitalised(axisName(y, units)),
    xTicks: x.isDate ? MONTH_TICKS : undefined,
    lines: curves.map((curve) => ({
      name: curve.name,
      x: shown(curve.x, x),
      y: shown(curve.y, y),
      isBold: curve.role !== undefined,
      turnsBack: true,
    })),
  });
}

/** All of them, or an even spread that keeps both ends. */
function printedPlaces(count: number, most: number): number[] {
  const stride = Math.ceil((count - 1) / (most - 1));
  return range(count).filter((at) => at === 0 || (count - 1 - at) % stride === 0);
}

/** The cells of a table, in blocks that fit a page. Of a very large one it is an extract, and says so. */
function twoWayCells(table: TwoWayTable<Heading>, axes: TwoWayAxes, units: Units): Content {
  const [rows, columns] = [
    printedPlaces(table.rows.length, MOST_ROWS),
    printedPlaces(table.columns.length, 3 * MOST_COLUMNS),
  ];
  const heading = (value: Heading, { quantity }: TwoWayAxis): string =>
    typeof value === 'string' ? describeHeading(value, quantity, units) : formatShown(value, quantity, units, DIGITS);
  const [down, across, values] = [axes.rows, axes.columns, axes.cells].map((axis) => axisName(axis, units));
  const isExtract = rows.length < table.rows.length || columns.length < table.columns.length;
  const note = [
    `${capitalised(values)} by ${down} down the side, and ${across} across the top.`,
    axes.rows.holdsUntilNext || axes.columns.holdsUntilNext
      ? 'Each date’s values hold until the next date. Interpolate the other way.'
      : 'Interpolate both ways.',
    table.cells.some((row) => row.includes(null)) && describeBlanks(table),
    isExtract &&
      `This is an extract. Runs use all ${table.rows.length} rows and ${table.columns.length} columns, which the table’s editor exports.`,
  ];
  const blocks = range(Math.ceil(columns.length / MOST_COLUMNS)).map((block) => {
    const own = columns.slice(block * MOST_COLUMNS, (block + 1) * MOST_COLUMNS);
    const shown = (cell: number | null = null): number | null =>
      cell && toShown(cell, unitOf(axes.cells.quantity, units));
    return reportTable(
      {
        columns: [
          { label: capitalised(down) },
          ...own.map((column) => ({
            label: heading(table.columns[column], axes.columns),
            quantity: 'number' as const,
            digits: 5,
          })),
        ],
        rows: rows.map((row) => [
          heading(table.rows[row], axes.rows),
          ...own.map((column) => shown(table.cells[row]?.[column])),
        ]),
      },
      units,
    );
  });
  return markup`<p>${note.filter(Boolean).join(' ')}</p>${blocks}`;
}

export function twoWayDetail(table: TwoWayTable<Heading>, axes: TwoWayAxes, units: Units, withChart = true): Content {
  if (table.rows.length === 0) return undefined;
  return [withChart && familyFigure(tableFamily(table, axes, units), units), twoWayCells(table, axes, units)];
}
