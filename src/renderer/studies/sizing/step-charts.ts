/** The plot of each step of a sizing. */
import type { EChartsOption, LineSeriesOption, ScatterSeriesOption } from 'echarts';
import { range, toDigits } from '../../../core/base/arrays.ts';
import { formatQuantity, toShown, unitOf, withUnit, type Quantity, type UnitSystem } from '../../../core/base/units.ts';
import { headFor, outletFlow, type Sizing, type StorageCurves } from '../../../core/studies/sizing/index.ts';
import { recordTimeline } from '../../../core/studies/flows.ts';
import { GRID, tooltipLines } from '../../ui/charts/echarts.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import { HUES, type Palette } from '../../ui/stores/palette.ts';

export interface Look {
  readonly palette: Palette;
  readonly units: UnitSystem;
}

type Point = readonly [x: number, y: number];
type Axis = readonly [label: string, quantity: Quantity, most?: number];

interface Plot {
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly { readonly name: string; readonly points: readonly Point[] }[];
  /** Named points, and named levels across the plot. */
  readonly marks: readonly (readonly [name: string, point: Point])[];
  readonly levels?: readonly (readonly [name: string, y: number | undefined])[];
  readonly isLogarithmic?: boolean;
  /** The names of the levels go to the side on which the curves are far from them. */
  readonly levelsOnLeft?: boolean;
  readonly marksBelow?: boolean;
}

function optionOf(
  { x, y, curves, marks, levels = [], isLogarithmic, levelsOnLeft, marksBelow }: Plot,
  { palette, units }: Look,
): EChartsOption {
  const shown = (value: number, [, quantity]: Axis): number => toShown(value, unitOf(quantity, units));
  const place = (point: Point): number[] => [shown(point[0], x), shown(point[1], y)];
  const axis = (of: Axis): object => ({
    name: withUnit(of[0], of[1], units),
    ...(of[2] !== undefined && { max: toDigits(shown(of[2], of), 2) }),
  });
  const tooltipOf = (points: readonly Point[], nameOf: (index: number) => string): LineSeriesOption['tooltip'] => ({
    formatter: ({ dataIndex }: { dataIndex: number }) =>
      tooltipLines([
        nameOf(dataIndex),
        ...[x, y].map(
          ([label, quantity], side) => `${label}: ${formatQuantity(points[dataIndex][side], quantity, units)}`,
        ),
      ]),
  });
  const lines = curves.map(({ name, points }): LineSeriesOption => ({
    type: 'line',
    name,
    data: points.map(place),
    showSymbol: true,
    symbol: 'circle',
    symbolSize: 2,
    tooltip: tooltipOf(points, () => name),
  }));
  const markPoints = marks.map(([, point]) => point);
  const marked: ScatterSeriesOption = {
    type: 'scatter',
    z: 5,
    symbolSize: 9,
    itemStyle: { color: palette.text, opacity: 1 },
    label: {
      show: true,
      position: marksBelow ? 'bottom' : 'top',
      color: palette.text,
      backgroundColor: palette.surface,
      padding: [1, 2],
      fontWeight: 600,
      formatter: ({ name }) => name,
    },
    data: marks.map(([name, point]) => ({ name, value: place(point) })),
    tooltip: tooltipOf(markPoints, (index) => marks[index][0]),
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: { color: palette.muted },
      label: {
        position: levelsOnLeft ? 'insideStartTop' : 'insideEndTop',
        color: palette.muted,
        formatter: ({ name }) => name,
      },
      data: levels.flatMap(([name, level]) =>
        level !== undefined && Number.isFinite(level) ? { name, yAxis: shown(level, y) } : [],
      ),
    },
  };
  return {
    legend: { show: curves.length > 1, data: curves.map(({ name }) => name) },
    grid: { ...GRID, top: curves.length > 1 ? 32 : 16 },
    tooltip: { trigger: 'item' },
    xAxis: { type: 'value', ...axis(x) },
    yAxis: { type: isLogarithmic ? 'log' : 'value', ...axis(y) },
    series: [...lines, marked],
  };
}

export function flowsChart(
  { percentiles, request, floodFlow, record, yield: steadyFlow }: Sizing,
  look: Look,
): EChartsOption {
  const place =
    request.yield === undefined ? request.yieldPercentile : percentiles.findLastIndex((flow) => flow <= steadyFlow);
  const plot: Plot = {
    x: ['Percentile', 'number', 100],
    y: ['Flow', 'flow'],
    isLogarithmic: percentiles[0] > 0,
    marksBelow: percentiles[0] > 0,
    levelsOnLeft: true,
    curves: [{ name: record.name, points: percentiles.map((flow, percent) => [percent, flow]) }],
    marks: [
      ['Yield', [Math.max(place, 0), steadyFlow]],
      ['Flood', [request.floodPercentile, floodFlow]],
    ],
    levels: [['Mean inflow', record.meanFlow]],
  };
  return optionOf(plot, look);
}

export function drawdownPanel({ record, drawdown, storage, highestDam }: Sizing): TimePanel {
  const { edges } = recordTimeline(record.step, record.first, record.last);
  const mark = (name: string, value: number): TimeLine => ({
    name,
    edges,
    values: drawdown.map(() => value),
    style: 'mark',
    hue: 'text',
  });
  const site = highestDam && highestDam.storage < 0.9 * storage ? [mark('The site holds', highestDam.storage)] : [];
  const lines: TimeLine[] = [
    { name: 'K', edges, values: drawdown, style: 'area', hue: HUES.blue, headings: { values: 'Drawdown K' } },
    { ...mark('S', storage), headings: { values: 'Storage needed S' } },
    ...site,
  ];
  return { name: 'Drawdown', quantity: 'volume', height: 170, lines };
}

export function curvesChart(sizing: Sizing, { yields, curves }: StorageCurves, look: Look): EChartsOption {
  const plot: Plot = {
    x: ['Yield', 'flow'],
    y: ['Storage', 'volume'],
    curves: curves.map(({ reliability, storages }) => ({
      name: formatQuantity(reliability, 'fraction'),
      points: storages.map((storage, point) => [yields[point], storage]),
    })),
    marks: [['S', [sizing.yield, sizing.storage]]],
    levels: [['The site holds', sizing.highestDam?.storage]],
    levelsOnLeft: true,
  };
  return optionOf(plot, look);
}

const POINTS = 60;
const between = (from: number, to: number): number[] =>
  range(POINTS + 1).map((point) => from + ((to - from) * point) / POINTS);

export function headChart({ request, record, site, head, yield: steadyFlow }: Sizing, look: Look): EChartsOption {
  const flows = between(steadyFlow / 2, Math.max(record.meanFlow, 1.5 * steadyFlow));
  const plot: Plot = {
    x: ['Yield', 'flow'],
    y: ['Head', 'level'],
    curves: [
      {
        name: 'Head for the target',
        points: flows.map((flow) => [flow, headFor(request.power, flow, request.efficiency)]),
      },
    ],
    marks: [['H', [steadyFlow, head]]],
    levels: [['The valley allows', site.highestFullLevel - site.tailwater]],
  };
  return optionOf(plot, look);
}

export function outletsChart(sizing: Sizing, look: Look): EChartsOption {
  const { request, head, floodFlow, fewestOutlets, mostOutlets } = sizing;
  const curve = (name: string, flow: number): Plot['curves'][number] => ({
    name,
    points: between(head / 4, 1.5 * head).map((each) => [each, flow / outletFlow(request.outletArea, each)]),
  });
  const plot: Plot = {
    x: ['Head', 'level'],
    y: ['Outlets', 'number'],
    curves: [curve('For the yield', sizing.yield), curve('For the flood flow', floodFlow)],
    marks: [
      ['Fewest', [head, fewestOutlets]],
      ['Most', [head, mostOutlets]],
    ],
  };
  return optionOf(plot, look);
}
