import { extent, mean, range } from '../../base/arrays.ts';
import { bestSolutions } from './archive.ts';
import { estimateHypervolume, hypervolume } from './hypervolume.ts';
import type { SearchState } from './state.ts';

type Point = readonly number[];

/** The mean distance from each point to the nearest of the reference front. */
export function generationalDistance(points: readonly Point[], reference: readonly Point[]): number {
  const nearest = points.map((point) => {
    let least = Infinity;
    for (const other of reference) {
      let squares = 0;
      for (let axis = 0; axis < point.length; axis++) squares += (point[axis] - other[axis]) ** 2;
      if (squares < least) least = squares;
    }
    return Math.sqrt(least);
  });
  return mean(nearest);
}

/** How much every cost would have to fall for the points to match or beat the whole reference front. */
export function additiveEpsilon(points: readonly Point[], reference: readonly Point[]): number {
  let worst = -Infinity;
  for (const target of reference) {
    let least = Infinity;
    for (let index = 0; index < points.length && least > worst; index++) {
      let gap = -Infinity;
      for (let axis = 0; axis < target.length; axis++) gap = Math.max(gap, points[index][axis] - target[axis]);
      if (gap < least) least = gap;
    }
    if (least > worst) worst = least;
  }
  return worst;
}

/** A seed's feasible front at one moment: the costs of one solution after another. */
export interface Snapshot {
  readonly evaluations: number;
  readonly costs: Float64Array;
}

const FIRST_SNAPSHOT = 200;
const SNAPSHOT_RATIO = 1.4;

export function takeSnapshot({ evaluations, archive }: SearchState): Snapshot {
  const front = archive.members.length > 0 ? bestSolutions(archive) : [];
  return { evaluations, costs: Float64Array.from(front.flatMap(({ costs }) => costs)) };
}

/** Snapshots grow further apart, so that a search of any length keeps a few dozen. */
export function recordHistory(history: Snapshot[], state: SearchState): void {
  const due = Math.max(FIRST_SNAPSHOT, SNAPSHOT_RATIO * (history.at(-1)?.evaluations ?? 0));
  if (state.evaluations >= due) history.push(takeSnapshot(state));
}

export interface Indicators {
  readonly evaluations: number;
  /** As a share of the best known front's. */
  readonly hypervolume: number;
  /** Both in shares of the best known front's range. */
  readonly generationalDistance: number;
  readonly additiveEpsilon: number;
}

const REFERENCE = 1.1;
const DISTANCES_SAMPLED = 100;

/** Maps costs so that `front` spans 0 to 1. An objective in which it has no range takes that of `others`. */
export function scaleTo(front: readonly Point[], others: readonly Point[] = []): (point: Point) => number[] {
  const axes = range(front[0].length).map((axis) => {
    const [best, worst] = extent(front.map((point) => point[axis]));
    const [, worstOfOthers] = extent(others.map((point) => point[axis]));
    return { best, span: worst - best || Math.max(worstOfOthers - best, 0) || 1 };
  });
  return (point) => point.map((cost, axis) => (cost - axes[axis].best) / axes[axis].span);
}

/** Of points scaled by `scaleTo`: exact up to three objectives, and estimated beyond. */
export function scaledVolume(points: readonly Point[], size: number, rays?: number): number {
  const corner = range(size).map(() => REFERENCE);
  return size <= 3 ? hypervolume(points, corner) : estimateHypervolume(points, corner, rays);
}

/** Each snapshot against the best front known now, since the true one never is. */
export function measureConvergence(histories: readonly Snapshot[][], best: readonly Point[]): Indicators[][] {
  if (best.length === 0) return histories.map(() => []);
  const size = best[0].length;
  const costVectors = ({ costs }: Snapshot): number[][] =>
    range(costs.length / size).map((index) => Array.from(costs.subarray(index * size, (index + 1) * size)));
  const kept = histories.map((history) => history.filter(({ costs }) => costs.length > 0));
  const earliest = kept.flatMap((history) => history.slice(0, 1).flatMap(costVectors));
  const scale = scaleTo(best, earliest);
  const reference = best.map(scale);
  const bestVolume = scaledVolume(reference, size, 300);
  return kept.map((history) =>
    history.map((snapshot) => {
      const points = costVectors(snapshot).map(scale);
      const stride = Math.ceil(points.length / DISTANCES_SAMPLED);
      const sample = points.filter((_, index) => index % stride === 0);
      return {
        evaluations: snapshot.evaluations,
        hypervolume: scaledVolume(points, size, 300) / bestVolume,
        generationalDistance: generationalDistance(sample, reference),
        additiveEpsilon: additiveEpsilon(points, reference),
      };
    }),
  );
}
