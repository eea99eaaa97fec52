/** The interface of every search for one objective. */
import { clamp } from '../../base/arrays.ts';
import type { RandomState } from '../statistics/random.ts';

type Bounds = readonly [min: number, max: number];

export interface Maximisation {
  readonly start: readonly number[];
  /** No point outside them is evaluated. With none, every coordinate is free and has a range of 1. */
  readonly bounds?: readonly Bounds[];
  /** The size of the first moves, as a share of each coordinate's range. */
  readonly spread: number;
  /** The most points to evaluate. */
  readonly evaluations: number;
  readonly random: RandomState;
  /** Higher is better. NaN is worst. */
  evaluate(points: readonly Float64Array[]): number[];
  /** Told of the evaluations so far. It may throw, to stop. */
  onProgress?(evaluations: number): void;
}

export interface Found {
  readonly point: number[];
  readonly value: number;
}

/** Gives the best point met, which is never worse than the start. */
export type Maximiser = (problem: Maximisation) => Found;

export const rangeOfCoordinate = ({ bounds }: Maximisation, index: number): number =>
  bounds ? bounds[index][1] - bounds[index][0] : 1;

/** Mirrors a move that passes a bound, and stops on that bound if the mirror image would pass the other. */
export function reflect({ bounds }: Maximisation, index: number, value: number): number {
  const [min, max] = bounds?.[index] ?? [-Infinity, Infinity];
  if (value < min) return 2 * min - value > max ? min : 2 * min - value;
  if (value > max) return 2 * max - value < min ? max : 2 * max - value;
  return value;
}

export function evaluateStart({ start, bounds, evaluate }: Maximisation): Found {
  const point = start.map((value, at) => (bounds ? clamp(value, bounds[at][0], bounds[at][1]) : value));
  const [value] = evaluate([Float64Array.from(point)]);
  return { point, value: Number.isNaN(value) ? -Infinity : value };
}
