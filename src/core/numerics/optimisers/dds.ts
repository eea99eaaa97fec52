import { below, normal, uniform } from '../statistics/random.ts';
import { evaluateStart, rangeOfCoordinate, reflect, type Maximiser } from './maximiser.ts';

/** Dynamically dimensioned search (Tolson and Shoemaker 2007): it moves ever fewer coordinates of the best point. */
export const maximiseByDds: Maximiser = (problem) => {
  const { spread, evaluations, random } = problem;
  let best = evaluateStart(problem);
  for (let evaluation = 1; evaluation < evaluations; evaluation++) {
    const chance = 1 - Math.log(evaluation) / Math.log(evaluations);
    const moves = best.point.map(() => uniform(random) < chance);
    if (!moves.includes(true)) moves[below(random, moves.length)] = true;
    const point = best.point.map((value, at) =>
      moves[at] ? reflect(problem, at, value + spread * rangeOfCoordinate(problem, at) * normal(random)) : value,
    );
    const [value] = problem.evaluate([Float64Array.from(point)]);
    if (value >= best.value || best.value === -Infinity)
      best = { point, value: Number.isNaN(value) ? -Infinity : value };
    problem.onProgress?.(evaluation + 1);
  }
  return best;
};
