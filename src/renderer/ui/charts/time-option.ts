import type { EChartsOption, LineSeriesOption } from 'echarts';
import type { TimeZone } from '../../../core/base/time.ts';
import { formatNumber, toShown, unitOf, type Unit, type Units } from '../../../core/base/units.ts';
import { isInstantaneous } from '../../../core/engine/model.ts';
import { seriesColour, type Palette } from '../stores/palette.ts';
import {
  endingAtReadings,
  MARGINS,
  thin,
  thinBand,
  type DayRange,
  type TimeLine,
  type TimePanel,
} from './time-lines.ts';
import { timeTicks } from './time-ticks.ts';

/** The margin is fixed, and seven digits would run into the axis's name. */
const tickLabel = (value: number): string =>
  Math.abs(value) < 1e6 ? formatNumber(value, 6) : `${formatNumber(value / 1e6, 6)}\u202fM`;

/** A canvas strokes a line of one pixel several times faster than a wider one, and a dense line reads better for it. */
const HAIRLINE = 1;

/** ECharts copies and inspects a list of pairs point by point, and takes a typed array whole. */
function flatPoints(points: readonly (readonly number[])[], unit: Unit): LineSeriesOption['data'] {
  const flat = new Float64Array(2 * points.length);
  points.forEach(([day, value], index) => {
    flat[2 * index] = day;
    flat[2 * index + 1] = toShown(value, unit);
  });
  return flat as unknown as LineSeriesOption['data'];
}

export interface TimeLook {
  readonly range: DayRange;
  /** Absent where all steps are of whole days. */
  readonly clock?: { zone: TimeZone };
  readonly width: number;
  readonly palette: Palette;
  readonly units: Units;
  readonly hidden: ReadonlySet<string>;
}

export function colourOfLine({ hue, style }: TimeLine, index: number, palette: Palette): string {
  return style === 'mark' ? palette.muted : hue === 'text' ? palette.text : seriesColour(palette, hue ?? index);
}

/** Each zone is painted over those above it, so its tint must be opaque. */
export function tint(colour: string, { surface }: Palette): string {
  const channel = (hex: string, at: number): number => Number.parseInt(hex.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(0.14 * channel(colour, at) + 0.86 * channel(surface, at))).join()})`;
}

export function timeOption(
  { quantity, sampling, lines }: TimePanel,
  { range, clock, width, palette, units, hidden }: TimeLook,
): EChartsOption {
  const unit = unitOf(quantity, units);
  const atEnd = sampling ? sampling === 'reading' : isInstantaneous(quantity);
  const pixels = Math.max(100, width - MARGINS.left - MARGINS.right);
  const marks = lines.filter(({ style }) => style === 'mark');
  const series = lines.flatMap((line, index): LineSeriesOption[] => {
    const name = line.group ?? line.name;
    if (hidden.has(name)) return [];
    const { style = 'solid', values } = line;
    const edges = sampling === 'reading' ? endingAtReadings(line.edges) : line.edges;
    const color = colourOfLine(line, index, palette);
    const common = { type: 'line', silent: true, symbol: 'none', color } as const;
    const band = thinBand({ ...line, edges }, range, pixels, atEnd);
    const edge = { ...common, stack: `band ${index}`, stackStrategy: 'all', lineStyle: { opacity: 0 }, z: 2 } as const;
    const bands: LineSeriesOption[] = [
      { ...edge, data: band.map(([day, low]) => [day, toShown(low, unit)]) },
      {
        ...edge,
        areaStyle: { opacity: style === 'stacked' ? 0.85 : 0.2 },
        ...(style === 'stacked' && {
          name,
          lineStyle: { color: palette.surface, width: band.length < pixels / 2 ? 0.6 : 0 },
        }),
        data: band.map(([day, low, high]) => [day, (high - low) / unit.factor]),
      },
    ];
    if (style === 'stacked') return bands;
    const points =
      style === 'mark'
        ? range.map((day) => [day, values[0]])
        : thin(edges, values, range, pixels, atEnd, style !== 'points');
    const drawn: LineSeriesOption = {
      ...common,
      name,
      z: { zone: 1, mark: 2, area: 2, solid: 4, dashed: 3, dotted: 5, points: 6 }[style],
      dimensions: ['x', 'y'],
      data: flatPoints(points, unit),
      lineStyle: {
        width: style === 'zone' || style === 'mark' || style === 'area' ? 0.8 : points.length > pixels ? HAIRLINE : 1.3,
        type: style === 'dashed' || style === 'mark' ? 'dashed' : style === 'dotted' ? [2, 2] : 'solid',
      },
      ...(style === 'points' && { symbol: 'circle', symbolSize: 7, showSymbol: true, lineStyle: { opacity: 0 } }),
      ...(style === 'area' && { areaStyle: { opacity: 0.3 } }),
      ...(style === 'zone' && { areaStyle: { color: tint(color, palette), opacity: 1, origin: 'start' } }),
      ...(style === 'mark' && {
        endLabel: {
          show: true,
          formatter: () => name,
          color,
          textBorderColor: palette.surface,
          textBorderWidth: 3,
          fontSize: 10,
          align: 'right',
          verticalAlign: 'bottom',
          // Two marks may lie too close for their names, so those stand side by side.
          offset: [-10 - 44 * marks.indexOf(line), -1],
        },
      }),
    };
    return band.length > 0 ? [...bands, drawn] : [drawn];
  });
  const ticks = timeTicks(range, pixels, clock);
  return {
    grid: { ...MARGINS, top: 12, bottom: 22, outerBoundsMode: 'none' },
    xAxis: {
      type: 'value',
      min: range[0],
      max: range[1],
      axisLine: { show: true, onZero: false },
      splitLine: { show: false },
      axisTick: { show: true, customValues: ticks.days },
      axisLabel: { customValues: ticks.days, formatter: ticks.label },
    },
    yAxis: {
      type: 'value',
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      name: unit.symbol,
      nameGap: MARGINS.left - 13,
      nameMoveOverlap: false,
      axisLabel: { formatter: tickLabel },
      max: quantity === 'fraction' ? ({ max }) => Math.max(100, Math.round(max)) : undefined,
      scale: quantity === 'level',
      splitNumber: 3,
      // A trace of rounding error would otherwise fill the panel, against an axis of zeros.
      minInterval: 1e-4,
    },
    series,
  };
}
