/**
 * An evolution strategy that adapts its covariance matrix (CMA-ES, after Hansen's tutorial of 2016), for one objective.
 * It samples through the Cholesky factor, and starts again from its best when it has converged.
 */
import { range, sum } from '../../base/arrays.ts';
import { normal } from '../statistics/random.ts';
import { evaluateStart, rangeOfCoordinate, reflect, type Maximisation, type Maximiser } from './maximiser.ts';

/** A generation whose values differ by less than this share has converged. */
const TOLERANCE = 1e-6;

/** Writes the lower factor of a matrix of which only the lower triangle is kept. False if it has none. */
function choleskyFactor(matrix: Float64Array, factor: Float64Array, size: number): boolean {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column];
      for (let k = 0; k < column; k++) rest -= factor[row * size + k] * factor[column * size + k];
      if (row === column && !(rest > 0)) return false;
      factor[row * size + column] = row === column ? Math.sqrt(rest) : rest / factor[column * size + column];
    }
  }
  return true;
}

function addOuterProduct(matrix: Float64Array, vector: Float64Array, weight: number): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    const scaled = weight * vector[row];
    for (let column = 0; column <= row; column++) matrix[row * size + column] += scaled * vector[column];
  }
}

type Rate = 'effective' | 'rankOne' | 'rankMany' | 'pathFading' | 'stepFading' | 'damping' | 'expectedLength';

function settingsFor(size: number, population: number): Record<Rate, number> & { weights: number[] } {
  const raw = range(population / 2).map((rank) => Math.log((population + 1) / 2 / (rank + 1)));
  const weights = raw.map((weight) => weight / sum(raw));
  const effective = 1 / sum(weights.map((weight) => weight * weight));
  const rankOne = 2 / ((size + 1.3) ** 2 + effective);
  const stepFading = (effective + 2) / (size + effective + 5);
  return {
    weights,
    effective,
    rankOne,
    rankMany: Math.min(1 - rankOne, (2 * (effective - 1.75 + 1 / effective)) / ((size + 2) ** 2 + effective)),
    pathFading: (4 + effective / size) / (size + 4 + (2 * effective) / size),
    stepFading,
    damping: 1 + stepFading + 2 * Math.max(0, Math.sqrt((effective - 1) / (size + 1)) - 1),
    expectedLength: Math.sqrt(size) * (1 - 1 / (4 * size) + 1 / (21 * size * size)),
  };
}

/** One ascent from `start`, until it has converged or the evaluations are spent. */
function climb(
  start: readonly number[],
  problem: Maximisation,
  population: number,
  offer: (point: Float64Array, value: number) => void,
  spend: () => boolean,
): void {
  const size = start.length;
  const { weights, effective, rankOne, rankMany, pathFading, stepFading, damping, expectedLength } = settingsFor(
    size,
    population,
  );
  const vectors = (count: number): Float64Array[] => range(count).map(() => new Float64Array(size));
  const [draws, moves, points] = [vectors(population), vectors(population), vectors(population)];
  const [path, stepPath] = vectors(2);
  const centre = Float64Array.from(start);
  const covariance = new Float64Array(size * size).map((_, place) => Number(place % (size + 1) === 0));
  const factor = covariance.slice();
  const refreshEvery = Math.ceil(0.5 / (size * (rankOne + rankMany)));
  const ranges = start.map((_, index) => rangeOfCoordinate(problem, index));
  let step = problem.spread;

  for (let generation = 1; spend(); generation++) {
    points.forEach((point, member) => {
      const [draw, move] = [draws[member], moves[member]];
      for (let row = 0; row < size; row++) {
        draw[row] = normal(problem.random);
        let total = 0;
        for (let column = 0; column <= row; column++) total += factor[row * size + column] * draw[column];
        move[row] = total;
        point[row] = reflect(problem, row, centre[row] + step * ranges[row] * total);
      }
    });
    const values = problem.evaluate(points).map((value) => (Number.isNaN(value) ? -Infinity : value));
    const order = range(population).sort((a, b) => values[b] - values[a] || a - b);
    const [best, worst] = [values[order[0]], values[order[population - 1]]];
    offer(points[order[0]], best);
    if (!(best - worst > TOLERANCE * Math.abs(best))) return;

    let squares = 0;
    for (let row = 0; row < size; row++) {
      let [draw, move] = [0, 0];
      for (let rank = 0; rank < weights.length; rank++) {
        draw += weights[rank] * draws[order[rank]][row];
        move += weights[rank] * moves[order[rank]][row];
      }
      centre[row] += step * ranges[row] * move;
      stepPath[row] += Math.sqrt(stepFading * (2 - stepFading) * effective) * draw - stepFading * stepPath[row];
      path[row] += Math.sqrt(pathFading * (2 - pathFading) * effective) * move - pathFading * path[row];
      squares += stepPath[row] ** 2;
    }
    step *= Math.exp(Math.min(1, (stepFading / damping) * (Math.sqrt(squares) / expectedLength - 1)));
    for (let place = 0; place < covariance.length; place++) covariance[place] *= 1 - rankOne - rankMany;
    addOuterProduct(covariance, path, rankOne);
    weights.forEach((weight, rank) => addOuterProduct(covariance, moves[order[rank]], rankMany * weight));
    if (generation % refreshEvery === 0 && !choleskyFactor(covariance, factor, size)) return;
  }
}

export const maximiseByCmaEs: Maximiser = (problem) => {
  let found = evaluateStart(problem);
  // The kernel runs four at a time.
  const population = 4 * Math.ceil(1 + 0.75 * Math.log(problem.start.length));
  let spent = 1;
  const hasRoom = (): boolean => spent + population <= problem.evaluations;
  const offer = (point: Float64Array, value: number): void => {
    if (value > found.value) found = { point: Array.from(point), value };
    spent += population;
    problem.onProgress?.(spent);
  };
  while (hasRoom()) climb(found.point, problem, population, offer, hasRoom);
  return found;
};
