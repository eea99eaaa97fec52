import { below, normal, seedRandom, uniform } from '../statistics/random.ts';

export interface DdsProblem {
  readonly start: readonly number[];
  readonly bounds: readonly (readonly [min: number, max: number])[];
  readonly evaluations: number;
  readonly seed: number;
  /** Higher is better. NaN is worst. */
  score(point: readonly number[], evaluation: number): number;
}

/** The size of a move, as a share of the range. */
const NEIGHBOURHOOD = 0.2;

function reflect(value: number, [min, max]: readonly [number, number]): number {
  if (value < min) return 2 * min - value > max ? min : 2 * min - value;
  if (value > max) return 2 * max - value < min ? max : 2 * max - value;
  return value;
}

/** Dynamically dimensioned search (Tolson and Shoemaker 2007): it moves ever fewer coordinates of the best point. */
export function searchByDds(problem: DdsProblem): { point: number[]; score: number } {
  const { bounds, evaluations } = problem;
  const random = seedRandom(problem.seed);
  const start = problem.start.map((value, index) => Math.min(Math.max(value, bounds[index][0]), bounds[index][1]));
  let best = { point: start, score: problem.score(start, 0) };
  for (let evaluation = 1; evaluation < evaluations; evaluation++) {
    const chance = 1 - Math.log(evaluation) / Math.log(evaluations);
    const moves = bounds.map(() => uniform(random) < chance);
    if (!moves.includes(true)) moves[below(random, moves.length)] = true;
    const point = best.point.map((value, index) => {
      const [min, max] = bounds[index];
      return moves[index] ? reflect(value + NEIGHBOURHOOD * (max - min) * normal(random), bounds[index]) : value;
    });
    const score = problem.score(point, evaluation);
    if (score >= best.score || Number.isNaN(best.score)) best = { point, score };
  }
  return best;
}
