import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { selectInputs } from '../../../../src/core/numerics/selection/iterative.ts';
import { tally, typicalRun } from '../../../../src/core/numerics/selection/tally.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';

/** Columns 3, 4 and 5 drive the target. 0 to 2 are noisy copies of them, 6 and 7 exact ones, and the rest noise. */
function madeUp(seed: number) {
  const random = seedRandom(seed);
  const column = (draw: (row: number) => number) => Float64Array.from({ length: 400 }, (_, row) => draw(row));
  const [a, b, c] = range(3).map(() => column(() => 2 * uniform(random) - 1));
  const blurred = [a, b, c].map((driver) => column((row) => driver[row] + 0.25 * normal(random)));
  const copies = [a.slice(), b.map((value) => Math.exp(-value))];
  const noise = range(5).map(() => column(() => normal(random)));
  const target = column((row) => 2 * Math.sin(2.5 * a[row]) + 3 * b[row] ** 2 + c[row] + 0.2 * normal(random));
  return { candidates: [...blurred, a, b, c, ...copies, ...noise], given: [], target };
}
const chosen = ({ selected }) => selected.map(({ candidate }) => candidate);

test.each([1, 2, 3])('finds the drivers, strongest first, and neither copies nor noise (data %i)', (seed) => {
  const problem = madeUp(seed);
  const runs = range(3).map((run) => selectInputs(problem, run));
  expect(runs.map(chosen)).toEqual(range(3).map(() => [3, 4, 5]));
  const standings = tally(runs, 13);
  expect(standings.slice(0, 4).map(({ frequency, position }) => [frequency, position])).toEqual([
    [1, 1],
    [1, 2],
    [1, 3],
    [0, undefined],
  ]);
  expect(standings[0].share! + standings[1].share! + standings[2].share!).toBeCloseTo(1, 10);
});

test('credits nothing that is known already, and finds nothing in noise', () => {
  const { candidates, target } = madeUp(4);
  expect(chosen(selectInputs({ candidates, given: [candidates[3]], target }, 1))).toEqual([4, 5]);
  expect(chosen(selectInputs({ candidates: candidates.slice(8), given: [], target }, 1))).toEqual([]);
  expect(chosen(selectInputs({ candidates, given: [], target: target.map(() => 7) }, 1))).toEqual([]);
});

test('takes one of two candidates that stand in for each other', () => {
  const run = (...inputs: number[]) => ({ given: 0, selected: inputs.map((candidate) => ({ candidate, gain: 0.2 })) });
  expect(chosen(typicalRun([run(0, 2), run(0, 1), run(0, 1), run(0, 2), run(0, 1, 5)]))).toEqual([0, 1]);
});
