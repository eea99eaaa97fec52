import { completePairs, rmse } from '../../../../src/core/numerics/learning/scores.ts';
import { predict, type TrainedModel } from '../../../../src/core/numerics/learning/learner.ts';
import type { Samples } from '../../../../src/core/numerics/learning/samples.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';

/** Inputs drawn evenly from 0 to 1. */
export function drawSamples(
  count: number,
  inputs: number,
  truth: (row: number[]) => number,
  noise = 0,
  seed = 1,
): Samples {
  const random = seedRandom(seed);
  const columns = Array.from({ length: inputs }, () => Float64Array.from({ length: count }, () => uniform(random)));
  const target = columns[0].map((_, row) => truth(columns.map((column) => column[row])) + noise * normal(random));
  return { columns, target };
}

/** Friedman's first problem: five inputs matter, and its standard deviation is 4.9. */
export const friedman = ([a, b, c, d, e]: number[]) =>
  10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;

export const errorOn = (model: TrainedModel, { columns, target }: Samples) =>
  rmse(completePairs(target, predict(model, columns)));
