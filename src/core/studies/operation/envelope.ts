/** The least concave function above values on a grid, as a few hyperplanes. */
import { extent, range } from '../../base/arrays.ts';
import {
  createBuilder,
  load,
  plus,
  single,
  solve,
  span,
  times,
  withSession,
  type Solver,
} from '../../numerics/linear-programming.ts';

/** A constant, and then a slope for each axis. */
export type Plane = readonly number[];

export function planeAt(plane: Plane, point: ArrayLike<number>): number {
  let value = plane[0];
  for (let axis = 0; axis < point.length; axis++) value += plane[axis + 1] * point[axis];
  return value;
}

export function lowestPlane(planes: readonly Plane[], point: ArrayLike<number>): number {
  return planes.reduce((lowest, plane) => Math.min(lowest, planeAt(plane, point)), Infinity);
}

/** Every combination, the last axis changing fastest. */
export function gridPoints(axes: readonly (readonly number[])[]): number[][] {
  return axes.reduce<number[][]>((points, axis) => points.flatMap((point) => axis.map((at) => [...point, at])), [[]]);
}

export function evenly(from: number, to: number, count: number): number[] {
  return from < to && count > 1 ? range(count).map((index) => from + ((to - from) * index) / (count - 1)) : [from];
}

/** Places in a cell, unevenly set so that none lies on a crease, and so that each half of a cell has one. */
const WITHIN_CELL = [
  [0.23, 0.59, 0.41],
  [0.79, 0.37, 0.67],
];

function supportingPlanes(solver: Solver, points: number[][], values: number[], probes: number[][]): Plane[] {
  const builder = createBuilder();
  const columns = range(points[0].length + 1).map(() => builder.column(-Infinity, Infinity));
  points.forEach((point, index) =>
    builder.row(values[index], plus(...[1, ...point].map((at, axis) => times(single(columns[axis]), at))), Infinity),
  );
  return withSession(solver, (session) => {
    load(session, builder.finish().problem);
    return probes.map((probe) => {
      session.changeColsCost(span(columns.length), [1, ...probe]);
      solve(session);
      return [...session.getSolution().colValue];
    });
  });
}

/**
 * `values` follow `gridPoints(axes)`, and each axis is evenly spaced. Planes are taken in the order of what they
 * cut off, until none cuts off more than `tolerance` of the values' range.
 */
export function fitEnvelope(
  solver: Solver,
  axes: readonly (readonly number[])[],
  values: ArrayLike<number> & Iterable<number>,
  { tolerance, most }: { tolerance: number; most: number },
): Plane[] {
  const [least, greatest] = extent(values);
  if (!(greatest > least)) return [[greatest, ...axes.map(() => 0)]];
  // All is scaled to 0..1, since the solver's tolerances are absolute.
  const points = gridPoints(axes.map(({ length }) => evenly(0, 1, length)));
  const probes = WITHIN_CELL.flatMap((places) =>
    gridPoints(
      axes.map(({ length }, axis) =>
        length > 1 ? range(length - 1).map((cell) => (cell + places[axis]) / (length - 1)) : [0],
      ),
    ),
  );
  const scaled = Array.from(values, (value) => (value - least) / (greatest - least));
  const candidates = supportingPlanes(solver, points, scaled, probes);

  const judged = [...points, ...probes];
  const best = judged.map((point) => lowestPlane(candidates, point));
  const planes = [candidates[0]];
  while (planes.length < most) {
    const gaps = judged.map((point, index) => lowestPlane(planes, point) - best[index]);
    const worst = gaps.indexOf(Math.max(...gaps));
    if (gaps[worst] <= tolerance) break;
    planes.push(candidates.reduce((a, b) => (planeAt(b, judged[worst]) < planeAt(a, judged[worst]) ? b : a)));
  }
  return planes.map(([height, ...rises]) => {
    const slopes = axes.map((axis, index) =>
      axis.length > 1 ? (rises[index] * (greatest - least)) / (axis[axis.length - 1] - axis[0]) : 0,
    );
    return [
      least +
        height * (greatest - least) -
        planeAt(
          [0, ...slopes],
          axes.map(([first]) => first),
        ),
      ...slopes,
    ];
  });
}
