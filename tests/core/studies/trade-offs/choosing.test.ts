import { expect, test } from 'vitest';
import { shortfall } from '../../../../src/core/numerics/optimisers/problem.ts';
import { withParameters } from '../../../../src/core/engine/model/scenario.ts';
import { wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { beatsMark, compareStandings, bestCompromise } from '../../../../src/core/engine/search/choice.ts';
import { differingSentences } from '../../../../src/core/studies/trade-offs/difference.ts';
import { rowsToColumns } from '../../../../src/core/engine/search/front.ts';
import { measureInfluence } from '../../../../src/core/engine/search/influence.ts';
import { smallDam } from '../../../support/small-dam.ts';

const objectives = [
  { use: 'optimise', direction: 'maximise' },
  { use: 'optimise', direction: 'minimise' },
  { use: 'report', direction: 'minimise' },
];
const frontOf = (...rows): any => ({ objectives, values: rowsToColumns(rows, 3) });
const front = frontOf([100, 0, 0], [700, 3, 99], [900, 6, 0], [1100, 10, 0]);

test('the compromise is least far from the best in its worst objective, among those given', () => {
  expect(bestCompromise(front, [0, 1, 2, 3])).toBe(1);
  expect(bestCompromise(front, [1, 2, 3])).toBe(2);
  expect(bestCompromise(front, [])).toBeUndefined();
});

test('a mark is beaten in the optimised objectives that it has scores for', () => {
  const beating = (mark) => [0, 1, 2, 3].filter(beatsMark(front, mark));
  expect(beating([700, 6, 0])).toEqual([1, 2]);
  expect(beating([700, 3, 0])).toEqual([]);
  expect(beating([800, NaN, NaN])).toEqual([2, 3]);
});

test('two fronts are compared by hypervolume and by what each dominates', () => {
  const [first, second] = compareStandings(frontOf([0, 0, 0], [10, 10, 0], [4, 6, 0]), frontOf([5, 5, 0]));
  expect([first.dominated, second.dominated, first.best]).toEqual([1 / 3, 0, [10, 0, 0]]);
  expect(second.hypervolume).toBeCloseTo(0.36 / (0.21 + 0.25), 12);
});

test('the effect of a parameter is its slope times a tenth of its range, and may go both ways', () => {
  const variables = [
    { min: 0, max: 10 },
    { min: -1, max: 1 },
    { min: 5, max: 5 },
  ];
  const policies = [
    [10, -0.5, 5],
    [2, 0.5, 5],
  ];
  const effects = measureInfluence(variables, policies, (sets) => sets.map(([a, b, c]) => [-3 * a + Math.abs(b) + c]));
  expect(effects.flat().flatMap(({ size, mean }) => [size, mean])).toEqual(
    [3, -3, 0.2, 0, 0, 0].map((value) => expect.closeTo(value, 9)),
  );
});

test('two policies differ in the words that changed, and in rules that one lacks', () => {
  const { model, series } = smallDam();
  const other = { ...withParameters(model, [8, 12.5]), rules: model.rules.slice(1) };
  const marked = differingSentences(model, other, wordingOf(model, series)).map(({ title, sides }) => [
    title,
    ...sides.map((words) => words.map(({ text, differs }) => (differs ? `[${text}]` : text)).join(' ')),
  ]);
  expect(marked).toEqual([
    ['Lake: Fish', 'Release at least 2 m³/s.', ''],
    ['Lake: Base', 'Release exactly [5] m³/s.', 'Release exactly [12.5] m³/s.'],
  ]);
});

test('a limit is met by a value that misses it through rounding alone', () => {
  expect([shortfall({ atMost: 0 }, 3e-14), shortfall({ atLeast: 120 }, 120 - 1e-13)]).toEqual([0, 0]);
  expect([shortfall({ atMost: 0 }, 1e-6), shortfall({ atLeast: 120 }, 90)]).toEqual([1e-6, 0.25]);
});
