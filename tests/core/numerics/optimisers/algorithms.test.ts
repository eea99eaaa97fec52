import { describe, expect, test } from 'vitest';
import { extent, range, sum } from '../../../../src/core/base/arrays.ts';
import { MOST_MEMBERS } from '../../../../src/core/numerics/optimisers/archive.ts';
import { mergeSeeds } from '../../../../src/core/numerics/optimisers/merge.ts';
import { decode, dominates } from '../../../../src/core/numerics/optimisers/problem.ts';
import { searchSeed } from '../../../../src/core/numerics/optimisers/run.ts';
import { ALGORITHM_NAMES, startSearch } from '../../../../src/core/numerics/optimisers/state.ts';
import { dtlz2, problemOf, search, shareOfTrueVolume, TEST_PROBLEMS } from './test-problems.ts';

const frontOf = (state) => mergeSeeds([state]).solutions;
const column = (solutions, goal) => solutions.map(({ values }) => values[goal]);
const line = (x) => [x[0] + x[1], 1 - x[0] + x[1]];

describe.each(ALGORITHM_NAMES)('%s', (algorithm) => {
  const { problem, evaluate } = TEST_PROBLEMS.DTLZ2;

  test('gives the same state however many batches run at once, and whichever ends first', async () => {
    const state = startSearch(problem, algorithm, 1);
    let calls = 0;
    await searchSeed(problem, state, {
      evaluations: 1500,
      batchSize: 7,
      batchesAtOnce: 9,
      evaluate: (sets) => new Promise((resolve) => setTimeout(resolve, (calls++ * 7) % 4, sets.map(evaluate))),
    });
    expect(state).toEqual(await search(problem, evaluate, algorithm, 1500));
    expect(frontOf(state)).not.toEqual(frontOf(await search(problem, evaluate, algorithm, 1500, 2)));
  });

  test('resumed from JSON after a cancel, a failure or its end equals unbroken', async () => {
    const all = (sets) => sets.map(evaluate);
    let state = await search(problem, evaluate, algorithm, 333);
    const reopen = () => (state = JSON.parse(JSON.stringify(state)));
    const signal = { aborted: false };
    const onBatch = () => (signal.aborted = state.evaluations > 900);
    await searchSeed(problem, reopen(), { evaluations: 2000, evaluate: all, batchSize: 50, signal, onBatch });
    expect(state.evaluations).toBeLessThan(1000);
    const failing = async (sets) => (state.evaluations > 1400 ? Promise.reject(new Error('lost')) : all(sets));
    const broken = searchSeed(problem, reopen(), {
      evaluations: 2000,
      evaluate: failing,
      batchSize: 9,
      batchesAtOnce: 4,
    });
    await expect(broken).rejects.toThrow('lost');
    await searchSeed(problem, reopen(), { evaluations: 2000, evaluate: all });
    expect(JSON.stringify(state)).toBe(JSON.stringify(await search(problem, evaluate, algorithm, 2000)));
  });

  test('keeps the best of each objective, nothing dominated, and about 200 boxes across', async () => {
    const seen = [];
    const state = await search(problem, (x) => seen[seen.push(evaluate(x)) - 1], algorithm, 3000);
    const front = frontOf(state);
    expect(seen).toHaveLength(3000);
    for (const goal of range(3)) {
      const [best, worst] = extent(column(front, goal));
      expect(best).toBe(Math.min(...seen.map((values) => values[goal])));
      expect((worst - best) / state.archive.epsilons[goal]).toSatisfy((boxes) => boxes > 130 && boxes < 300);
    }
    expect(front.some((a) => front.some((b) => dominates(a.costs, b.costs)))).toBe(false);
  });

  test('follows directions, a constraint and a given epsilon', async () => {
    const goals = [{ direction: 'maximise', epsilon: 0.1 }, { direction: 'minimise', epsilon: 0.1 }, { atMost: 0.6 }];
    const state = await search({ ...problemOf(2, 0), goals }, (x) => [x[0], x[0] + x[1], x[0]], algorithm, 3000);
    const [lowest, highest] = extent(column(frontOf(state), 0));
    expect(state.archive.members.length).toBeOneOf([6, 7]);
    expect(lowest).toBeLessThan(0.01);
    expect(highest).toSatisfy((value) => value > 0.59 && value <= 0.6);
  });

  test('finds a small feasible region, and the nearest when there is none', async () => {
    const within = (atMost) => ({ ...problemOf(6, 0), goals: [{ direction: 'minimise' }, { atMost }] });
    const measure = (x) => [x[0], 1 + sum(x.map((value) => Math.abs(value - 0.3)))];
    expect(mergeSeeds([await search(within(1.05), measure, algorithm, 5000)]).feasible).toBe(true);
    const { feasible, solutions } = mergeSeeds([await search(within(0.5), measure, algorithm, 5000)]);
    expect(feasible).toBe(false);
    expect(solutions).toHaveLength(20);
    expect(solutions[0].values[1]).toBeLessThan(1.05);
  });

  test('ends with a constant objective, equal bounds and evaluations that give NaN', async () => {
    const fixed = problemOf(3, 3, (index) => (index === 2 ? { min: 4, max: 4 } : { min: 0, max: 1 }));
    const state = await search(fixed, (x) => (x[0] > 0.8 ? [NaN, 0, 0] : [...line(x), x[2] - 4]), algorithm, 3000);
    const front = frontOf(state);
    expect(front.length).toBeGreaterThan(50);
    expect(front.every(({ values }) => values.every(Number.isFinite) && values[2] === 0)).toBe(true);
    expect(state.failures[0]).toBeGreaterThan(0);
    expect(frontOf(await search(fixed, () => [NaN, 0, 0], algorithm, 3000))).toEqual([]);
  });

  test('solves one objective, with whole numbers, and is never worse than its start', async () => {
    const mixed = problemOf(4, 1, (index) => ({ min: 1, max: 12, whole: index === 0 }));
    const bowl = (x) => [sum(x.map((value) => (value - 7.3) ** 2))];
    const [best, ...others] = frontOf(await search(mixed, bowl, algorithm, 6000));
    expect(others).toEqual([]);
    expect(decode(mixed, best.genes)[0]).toBe(7);
    expect(best.values[0]).toBeCloseTo(0.09, 2);
    const started = await search({ ...mixed, starts: [[7, 7.3, 7.3, 7.3]] }, bowl, algorithm, 1);
    expect(frontOf(started)[0].values[0]).toBeCloseTo(0.09, 12);
  });
});

test('eight objectives keep the front to its greatest size', async () => {
  const state = await search(problemOf(7, 8), (x) => dtlz2(x, 8), 'adaptive', 7000);
  expect(state.widening).toBeGreaterThan(1);
  expect(state.archive.members.length).toSatisfy((size) => size > 2000 && size <= MOST_MEMBERS);
});

test('a search that has stalled restarts', async () => {
  const state = await search(problemOf(2, 1), () => [1], 'adaptive', 5000);
  expect(state.memory.restarts).toBe(2);
});

test('seeds merge in any order into a front that has the best of each', async () => {
  const { problem, evaluate } = TEST_PROBLEMS.ZDT1;
  const states = await Promise.all([1, 2, 3].map((seed) => search(problem, evaluate, 'adaptive', 2000, seed)));
  const { solutions } = mergeSeeds(states);
  expect(mergeSeeds(states.toReversed()).solutions).toEqual(solutions);
  const all = states.flatMap(frontOf);
  for (const goal of [0, 1]) expect(Math.min(...column(solutions, goal))).toBe(Math.min(...column(all, goal)));
  expect(solutions.some((a) => solutions.some((b) => dominates(a.costs, b.costs)))).toBe(false);
});

test.each(Object.keys(TEST_PROBLEMS))(
  'the default nears the true front of %s, and keeps up with NSGA-II',
  async (name) => {
    const [ours, theirs] = [await shareOfTrueVolume(name, 'adaptive', 1), await shareOfTrueVolume(name, 'nsga2', 1)];
    expect(Math.min(ours, theirs)).toBeGreaterThan(0.95);
    expect(ours).toBeGreaterThan(0.99 * theirs);
    expect(ours).toBeLessThan(1);
  },
);
