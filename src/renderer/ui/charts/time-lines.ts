/** The data of a time chart, and its thinning to what the screen can show. */
import type { Sampling } from '../../../core/base/series.ts';
import type { Day, Position } from '../../../core/base/time.ts';
import type { Quantity } from '../../../core/base/units.ts';

export interface TimeLine {
  readonly name: string;
  /** Lines of one group have one key in the legend, which reads out their sum. */
  readonly group?: string;
  /** Where each step begins, and then where the last ends. See `dailyEdges` and `positionsAt`. */
  readonly edges: ArrayLike<Position>;
  /** In stored units. NaN is a gap. */
  readonly values: ArrayLike<number>;
  readonly low?: ArrayLike<number>;
  readonly high?: ArrayLike<number>;
  /** What an export calls these, where the name is that of the band. One with no heading is left out. */
  readonly headings?: Partial<Record<'values' | 'low' | 'high', string>>;
  /** An index into the palette: see `HUES`. By default, its place among the lines. */
  readonly hue?: number | 'text';
  /** `zone` is a tint from the line down, under the others. `mark` is a thin line named on the plot. `points` are not joined. `stacked` fills from `low` to `high`. */
  readonly style?: 'solid' | 'dashed' | 'dotted' | 'area' | 'zone' | 'mark' | 'points' | 'stacked';
}

export interface TimePanel {
  readonly name: string;
  readonly quantity: Quantity;
  /** Of a series under a day, whose readings stand at the start of their step. Else the quantity settles it. */
  readonly sampling?: Sampling;
  readonly lines: readonly TimeLine[];
  readonly height?: number;
  /** Its lines are those of a run that was thinned for the screen. */
  readonly isThinned?: boolean;
}

/** The steps of a thinned run, with 1 for each that stands for several. */
export interface Thinning {
  readonly edges: ArrayLike<Position>;
  readonly merged: ArrayLike<number>;
}

/** Days from the first up to, but not including, the second. */
export type DayRange = readonly [from: Position, to: Position];

/** The room for the axis' labels, the same in every panel so that their days line up. */
export const MARGINS = { left: 68, right: 26 };

export function dailyEdges(first: Day, count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, index) => first + index);
}

/** The step that holds a day: −1 before the first, and the number of steps after the last. */
export function stepAt(edges: ArrayLike<Day>, day: number): number {
  let [low, high] = [-1, edges.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= day) low = middle;
    else high = middle - 1;
  }
  return low;
}

const shiftedEdges = new WeakMap<ArrayLike<Position>, Float64Array>();

/** Edges by which each step ends at the time of its reading. */
export function endingAtReadings(edges: ArrayLike<Position>): Float64Array {
  const shifted = shiftedEdges.get(edges) ?? new Float64Array(edges.length).map((_, at) => edges[Math.max(at - 1, 0)]);
  shiftedEdges.set(edges, shifted);
  return shifted;
}

export function coveredDays(panels: readonly TimePanel[]): DayRange {
  const edges = panels.flatMap(({ lines }) => lines.map((line) => line.edges));
  if (edges.length === 0) return [0, 1];
  return [Math.min(...edges.map((each) => each[0])), Math.max(...edges.map((each) => each[each.length - 1]))];
}

/** Whether a step begins or ends within a day. */
export function hasTimes(edges: ArrayLike<Position>): boolean {
  for (let index = 0; index < edges.length; index++) if (!Number.isInteger(edges[index])) return true;
  return false;
}

/** What the pointer picks at a position: the shortest step that holds it, or else its day. */
export function slotAt(allEdges: readonly ArrayLike<Position>[], at: Position): DayRange {
  let [from, to] = [Math.floor(at), Math.floor(at) + 1];
  for (const edges of allEdges) {
    const step = stepAt(edges, at);
    if (step >= 0 && step + 1 < edges.length) [from, to] = [Math.max(from, edges[step]), Math.min(to, edges[step + 1])];
  }
  return [from, to];
}

/** A merged step has no one time to read values at, so the pointer takes the nearer of the run's own steps beside it. */
export function nearestOwnStep({ edges, merged }: Thinning, at: Position): Position {
  const step = stepAt(edges, at);
  if (!merged[step]) return at;
  const isBefore = step === merged.length - 1 || (step > 0 && at - edges[step] < edges[step + 1] - at);
  return edges[isBefore ? step - 1 : step + 1];
}

function visibleSteps(edges: ArrayLike<Day>, [from, to]: DayRange): [first: number, end: number] {
  return [Math.max(0, stepAt(edges, from) - 1), Math.min(edges.length - 1, stepAt(edges, to) + 2)];
}

export type Point = [day: number, value: number];

/**
 * A rate is drawn as stairs, and a level at the end of its step. Where steps outnumber the pixels, each pixel
 * keeps its lowest and its highest value, so that no peak is lost.
 */
export function thin(
  edges: ArrayLike<Day>,
  values: ArrayLike<number>,
  range: DayRange,
  pixels: number,
  atEnd: boolean,
  isJoined = true,
): Point[] {
  const [first, end] = visibleSteps(edges, range);
  const stride = Math.max(1, Math.floor((end - first) / pixels));
  const asStairs = isJoined && !atEnd && 3 * (end - first) < pixels;
  const plottedDay = (step: number): number => (atEnd ? edges[step + 1] : (edges[step] + edges[step + 1]) / 2);
  const points: Point[] = [];
  for (let start = first; start < end; start += stride) {
    let [lowest, highest] = [start, start];
    for (let step = start + 1; step < Math.min(start + stride, end); step++) {
      if (values[step] < values[lowest] || Number.isNaN(values[lowest])) lowest = step;
      if (values[step] > values[highest] || Number.isNaN(values[highest])) highest = step;
    }
    if (asStairs) points.push([edges[start], values[start]], [edges[start + 1], values[start]]);
    else
      for (const step of new Set([Math.min(lowest, highest), Math.max(lowest, highest)]))
        points.push([plottedDay(step), values[step]]);
  }
  return points;
}

/** The outline of a band: each pixel's lowest low and highest high. */
export function thinBand(
  line: TimeLine,
  range: DayRange,
  pixels: number,
  atEnd: boolean,
): [day: number, low: number, high: number][] {
  const { edges, low, high } = line;
  if (!low || !high) return [];
  const [first, end] = visibleSteps(edges, range);
  const stride = Math.max(1, Math.floor((end - first) / pixels));
  const points: [number, number, number][] = [];
  for (let start = first; start < end; start += stride) {
    let [bottom, top] = [low[start], high[start]];
    const stop = Math.min(start + stride, end);
    for (let step = start; step < stop; step++)
      [bottom, top] = [Math.min(bottom, low[step]), Math.max(top, high[step])];
    for (const day of atEnd ? [edges[stop]] : [edges[start], edges[stop]]) points.push([day, bottom, top]);
  }
  return points;
}
