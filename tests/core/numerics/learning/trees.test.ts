import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mean, range, sum } from '../../../../src/core/base/arrays.ts';
import { predict, train } from '../../../../src/core/numerics/learning/learner.ts';
import { trainedModelSchema } from '../../../../src/core/numerics/learning/model-schema.ts';
import { LEARNERS } from '../../../../src/core/numerics/learning/presets.ts';
import { drawSamples, errorOn, friedman } from './problems.ts';

const seeded = { seed: 1 };

/** The squared error of a tree grown by trying every split. */
function exhaustiveError(samples, rows: number[], leafSize: number, depth: number): number {
  const error = (part: number[]) => {
    const centre = mean(part.map((row) => samples.target[row]));
    return sum(part.map((row) => (samples.target[row] - centre) ** 2));
  };
  let best = { error: error(rows), parts: [] as number[][] };
  for (const column of depth > 0 ? samples.columns : []) {
    for (const threshold of new Set<number>(rows.map((row) => column[row]))) {
      const parts = [rows.filter((row) => column[row] <= threshold), rows.filter((row) => column[row] > threshold)];
      const total = parts.every((part) => part.length >= leafSize) ? sum(parts.map(error)) : Infinity;
      if (total < best.error) best = { error: total, parts };
    }
  }
  return best.parts.length > 0
    ? sum(best.parts.map((part) => exhaustiveError(samples, part, leafSize, depth - 1)))
    : best.error;
}

it('finds the same splits as an exhaustive search, in large nodes and small', () => {
  const check = (seed: number, count: number, leafSize: number) => {
    const drawn = drawSamples(count, 5, friedman, 1, seed);
    const samples = { ...drawn, columns: drawn.columns.map((column) => column.map((value) => Math.round(30 * value))) };
    const model = train({ ...LEARNERS.tree, leafSize, maxDepth: 4 }, samples, seeded);
    expect(count * errorOn(model, samples) ** 2).toBeCloseTo(exhaustiveError(samples, range(count), leafSize, 4), 6);
  };
  fc.assert(fc.property(fc.nat(), fc.integer({ min: 5, max: 900 }), fc.integer({ min: 1, max: 20 }), check), {
    seed: 6,
    numRuns: 25,
  });
});

it('puts a threshold halfway across a step', () => {
  const samples = { columns: [Float64Array.of(1, 2, 8, 9)], target: Float64Array.of(0, 0, 10, 10) };
  const model = train({ ...LEARNERS.tree, leafSize: 1 }, samples, seeded);
  expect([...predict(model, [Float64Array.of(-100, 5, 5.01, 100)])]).toEqual([0, 0, 10, 10]);
  expect(model.trees[0].inputs).toHaveLength(3);
});

it('keeps to its limit on leaves', () => {
  const { trees } = train({ ...LEARNERS.boosting, trees: 3, maxLeaves: 6 }, drawSamples(500, 5, friedman), seeded);
  expect(trees.map(({ inputs }) => inputs.filter((input) => input < 0).length)).toEqual([6, 6, 6]);
});

it('leaves (1 − rate)ⁿ of a step after n rounds of boosting', () => {
  const samples = { columns: [Float64Array.of(0, 1)], target: Float64Array.of(-1, 1) };
  const model = train({ ...LEARNERS.boosting, trees: 5, learningRate: 0.1, leafSize: 1 }, samples, seeded);
  expect(errorOn(model, samples)).toBeCloseTo(0.9 ** 5, 12);
});

it.each(['extraTrees', 'bagging', 'boosting'])('%s shares the importance as the inputs share the variance', (name) => {
  const { importances } = train(
    LEARNERS[name],
    drawSamples(1500, 4, ([a, b]) => 2 * a + b),
    seeded,
  );
  [0.8, 0.2, 0, 0].forEach((share, input) => expect(Math.abs(importances[input] - share)).toBeLessThan(0.04));
});

it('refuses a saved tree that has no way to a leaf', () => {
  const model = train(LEARNERS.tree, drawSamples(200, 5, friedman), seeded);
  model.trees[0].children[0] = 0;
  expect(trainedModelSchema.safeParse(model).success).toBe(false);
});
