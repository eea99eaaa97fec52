/** What a reservoir's gates can pass in a step, as bounds and lines in its storage. */
import { extent } from '../../base/arrays.ts';
import { interpolate, type Curve } from '../../numerics/kernel.ts';
import { evenly, type Plane } from './envelope.ts';

export interface Gates {
  readonly maxCapacity: number;
  /** Upper bounds on the flow, linear in storage. None where the capacity is constant. */
  readonly lines: readonly Plane[];
  /** The flow that the lines allow at a storage. */
  capacityAt(storage: number): number;
}

const POINTS = 7;

function upperHull(points: readonly (readonly [number, number])[]): Plane[] {
  const lines: Plane[] = [];
  for (let from = 0; from < points.length - 1;) {
    const [x, y] = points[from];
    const slopes = points.slice(from + 1).map(([toX, toY]) => (toY - y) / (toX - x));
    const slope = Math.max(...slopes);
    lines.push([y - slope * x, slope]);
    from += 1 + slopes.lastIndexOf(slope);
  }
  return lines;
}

/** The lower convex hull of a rating. */
export function linesBelow({ x, y }: Curve): Plane[] {
  const points = Array.from(x, (storage, at) => [storage, -y[at]] as const);
  return upperHull(points).map((line) => line.map((term) => -term));
}

/** `capacity` is by storage, and the lines hold `within` some storages. */
export function lineariseGates(capacity: Curve, within: readonly [lowest: number, highest: number]): Gates {
  const [minCapacity, maxCapacity] = extent(capacity.y);
  if (minCapacity === maxCapacity) return { maxCapacity, lines: [], capacityAt: () => maxCapacity };
  const points = evenly(...within, POINTS).map((storage) => [storage, interpolate(capacity, storage)] as const);
  const lines = points.length > 1 ? upperHull(points) : [[points[0][1], 0]];
  return {
    maxCapacity,
    lines,
    capacityAt: (storage) =>
      Math.max(0, Math.min(maxCapacity, ...lines.map(([height, slope]) => height + slope * storage))),
  };
}
