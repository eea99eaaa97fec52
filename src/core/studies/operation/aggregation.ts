/** The reservoirs as one or two, each measured by how full it is of energy, and a grid over those fillings. */
import { clamp, range, sum } from '../../base/arrays.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { evenly, fitEnvelope, gridPoints, type Plane } from './envelope.ts';
import { productivities } from './productivity.ts';

export interface Aggregation {
  readonly groups: readonly (readonly string[])[];
  /** For each point of the grid, the storage of each reservoir. The last point is full. */
  readonly storages: readonly number[][];
  /** Interpolates values on the grid. */
  between(values: Float64Array, storages: readonly number[]): number;
  /** The greatest convex function under costs on the grid, as planes in the reservoirs' storages. */
  fitPlanes(solver: Solver, costs: Float64Array): Plane[];
}

const POINTS = [0, 21, 6];
const ACCURACY = { tolerance: 0.0005, most: 30 };

/** Those whose water yields most, and the rest, divided where their volumes come nearest to equal. */
function splitByProductivity({ stores }: Basin, energies: readonly number[]): number[][] {
  const order = range(stores.length).sort((a, b) => energies[b] - energies[a]);
  const activeStorage = (group: number[]): number =>
    sum(group.map((index) => stores[index].full - stores[index].floor));
  const imbalances = order.map((_, count) =>
    Math.abs(activeStorage(order.slice(0, count + 1)) - activeStorage(order.slice(count + 1))),
  );
  const count = imbalances.indexOf(Math.min(...imbalances)) + 1;
  return [order.slice(0, count), order.slice(count)].filter((group) => group.length > 0);
}

export function aggregate(basin: Basin): Aggregation {
  const { stores } = basin;
  const energies = productivities(basin);
  const groups = splitByProductivity(basin, energies);
  // Water above no plant may still meet a demand.
  const least = Math.max(...energies) / 100 || 1;
  /** For each group, its filling as a plane in the storages. */
  const fillings = groups.map((group) => {
    const weights = stores.map((_, index) => (group.includes(index) ? Math.max(energies[index], least) : 0));
    const held = sum(stores.map(({ floor, full }, index) => weights[index] * (full - floor))) || 1;
    return {
      slopes: weights.map((weight) => weight / held),
      atFloor: sum(stores.map(({ floor }, index) => (weights[index] * floor) / held)),
    };
  });
  const count = POINTS[groups.length];
  const axes = groups.map(() => evenly(0, 1, count));

  function between(values: Float64Array, storages: readonly number[]): number {
    const corners = fillings.reduce(
      (found, { slopes, atFloor }) => {
        const position = (sum(slopes.map((slope, index) => slope * storages[index])) - atFloor) * (count - 1);
        const cell = clamp(Math.floor(position), 0, count - 2);
        return found.flatMap(({ point, weight }) => [
          { point: point * count + cell, weight: weight * (cell + 1 - position) },
          { point: point * count + cell + 1, weight: weight * (position - cell) },
        ]);
      },
      [{ point: 0, weight: 1 }],
    );
    return sum(corners.map(({ point, weight }) => weight * values[point]));
  }

  return {
    groups: groups.map((group) => group.map((index) => stores[index].name)),
    storages: gridPoints(axes).map((point) =>
      stores.map(
        ({ floor, full }, index) => floor + (full - floor) * point[groups.findIndex((group) => group.includes(index))],
      ),
    ),
    between,
    fitPlanes: (solver, costs) =>
      fitEnvelope(
        solver,
        axes,
        costs.map((cost) => -cost),
        ACCURACY,
      ).map(([height, ...rises]) => [
        sum(rises.map((rise, group) => rise * fillings[group].atFloor)) - height,
        ...stores.map((_, index) => -sum(rises.map((rise, group) => rise * fillings[group].slopes[index]))),
      ]),
  };
}
