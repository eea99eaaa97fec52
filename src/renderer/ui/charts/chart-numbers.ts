/** The numbers of any chart, read from the option that draws it, so that a new chart has them without asking. */
import type { EChartsOption } from 'echarts';
import { plainColumns, type Cell, type Table } from '../../../core/base/tables.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';

export type ChartNumbers = Omit<Table, 'name'>;

type Value = number | string;
type Datum = Value | readonly Value[] | { readonly name?: string; readonly value: Value | readonly Value[] };

interface Exported {
  /** In place of its name on the chart. */
  readonly name?: string;
  /** Of a series: all of its points, where some cannot be drawn. */
  readonly data?: readonly Datum[];
  /** Of an axis: a place on it as a cell. */
  cell?(value: number): Cell;
}

/** Spread into a series or an axis that an export should give otherwise than the chart does. */
export function exportedAs(exported: Exported): object {
  return { exported };
}

interface Axis {
  readonly type?: string;
  readonly name?: string;
  readonly data?: readonly Value[];
  readonly exported?: Exported;
}

interface Series {
  readonly name?: string;
  readonly stack?: string;
  readonly data?: readonly Datum[];
  readonly markLine?: { readonly data?: readonly { readonly name?: string; readonly yAxis?: number }[] };
  readonly exported?: Exported;
}

interface Point {
  readonly name?: string;
  readonly place: Value;
  readonly value: number;
}

function readPoint(datum: Datum, index: number, { data: categories }: Axis): Point {
  const { name, value } = typeof datum === 'object' && 'value' in datum ? datum : { name: undefined, value: datum };
  if (typeof value === 'object') return { name, place: value[0], value: Number(value[1]) };
  return { name, place: categories?.[index] ?? index, value: Number(value) };
}

/** A stacked series is given where it is drawn: the top of a band, and not its thickness. */
function readCurves(series: readonly Series[], along: Axis): { name: string; points: Point[] }[] {
  const stackTops = new Map<string | undefined, Point[]>();
  return series.flatMap(({ name = '', stack, data = [], exported }) => {
    const below = stackTops.get(stack);
    const points = (exported?.data ?? data)
      .map((datum, index) => readPoint(datum, index, along))
      .map((point, index) => ({ ...point, value: point.value + (below?.[index].value ?? 0) }));
    if (stack !== undefined) stackTops.set(stack, points);
    return points.length > 0 ? [{ name: exported?.name ?? name, points }] : [];
  });
}

function axisHeading({ exported, name, data = [] }: Axis): string {
  const isOfMonths = data.length > 0 && data.every((each) => SHORT_MONTH_NAMES.some((month) => month === each));
  return exported?.name ?? name ?? (isOfMonths ? 'Month' : 'Name');
}

/** A column for each series where they share their places, and otherwise a row for each point. */
export function chartNumbers(option: EChartsOption): ChartNumbers {
  const [x, y] = [option.xAxis, option.yAxis].map((axis) => ([axis].flat()[0] ?? {}) as Axis);
  const [along, measured] = y.type === 'category' ? [y, x] : [x, y];
  const [alongHeading, measure] = [axisHeading(along), axisHeading(measured)];
  const series = [option.series ?? []].flat() as Series[];
  const curves = readCurves(series, along);
  const levels = series
    .flatMap(({ markLine }) => markLine?.data ?? [])
    .flatMap(({ name = 'Guide line', yAxis }) => (yAxis === undefined ? [] : [{ name, level: yAxis }]));
  const cellAt = ({ place }: Point): Cell => along.exported?.cell?.(Number(place)) ?? place;

  const first = curves.at(0)?.points ?? [];
  const isLikeFirst = ({ name, place }: Point, index: number): boolean => !name && place === first[index].place;
  if (curves.every(({ points }) => points.length === first.length && points.every(isLikeFirst))) {
    return {
      columns: plainColumns(
        alongHeading,
        ...[...curves, ...levels].map(({ name }) => (name ? `${name}: ${measure}` : measure)),
      ),
      rows: first.map((point, index) => [
        cellAt(point),
        ...curves.map(({ points }) => points[index].value),
        ...levels.map(({ level }) => level),
      ]),
    };
  }
  return {
    columns: plainColumns('Series', alongHeading, measure),
    rows: [
      ...curves.flatMap(({ name, points }) => points.map((point) => [point.name ?? name, cellAt(point), point.value])),
      ...levels.map(({ name, level }) => [name, null, level]),
    ],
  };
}
