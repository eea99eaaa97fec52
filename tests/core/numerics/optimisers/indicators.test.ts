import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { estimateHypervolume, hypervolume } from '../../../../src/core/numerics/optimisers/hypervolume.ts';
import {
  additiveEpsilon,
  generationalDistance,
  measureConvergence,
} from '../../../../src/core/numerics/optimisers/indicators.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { dtlz2 } from './test-problems.ts';

const SIDE = 4;
const gridPoints = fc
  .integer({ min: 1, max: 5 })
  .chain((size) => fc.array(fc.array(fc.nat(SIDE + 1), { minLength: size, maxLength: size }), { minLength: 1 }));

describe('hypervolume', () => {
  test('counts the dominated cells of a grid, with ties, duplicates and points beyond the reference', () => {
    fc.assert(
      fc.property(gridPoints, (points) => {
        const size = points[0].length;
        const cells = range(SIDE ** size).map((cell) =>
          range(size).map((axis) => Math.floor(cell / SIDE ** axis) % SIDE),
        );
        const covered = cells.filter((cell) =>
          points.some((point) => point.every((value, axis) => value <= cell[axis])),
        );
        expect(hypervolume(points, Array(size).fill(SIDE))).toBe(covered.length);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('handles mixed directions', () => {
    const points = [
      [5, 3],
      [2, 1],
      [-1, 0],
    ];
    expect(hypervolume(points, [0, 4], ['maximise', 'minimise'])).toBe(5 * 1 + 2 * 2);
  });

  test.each([4, 8])('is estimated within 5 percent for %i objectives', (size) => {
    const random = seedRandom(size);
    const points = range(40).map(() => dtlz2([...range(size - 1).map(() => uniform(random)), 0.5], size));
    const corner = Array(size).fill(1.1);
    expect(estimateHypervolume(points, corner) / hypervolume(points, corner)).toBeCloseTo(1, 1);
  });

  test.skipIf(withoutReferenceData())('matches moocore', () => {
    const lines = readFileSync(referenceFile('hypervolume', 'input1.dat'), 'utf8').split('\n');
    const points = lines.filter((line) => line.trim()).map((line) => line.trim().split(/\s+/).map(Number));
    expect(hypervolume(points.slice(0, 10), [10, 10])).toBeCloseTo(90.46272765, 7);
    expect(hypervolume(points, [10, 10])).toBeCloseTo(93.55331425585321, 11);
    const mirrored = points.map(([x, y]) => [x, -y]);
    expect(hypervolume(mirrored, [10, -10], ['minimise', 'maximise'])).toBeCloseTo(93.55331425585321, 11);
  });
});

describe('distances to the best known front', () => {
  const best = [
    [0, 10],
    [10, 0],
  ];

  test('match a case worked by hand', () => {
    const points = [
      [3, 14],
      [10, 1],
    ];
    expect(generationalDistance(points, best)).toBe((5 + 1) / 2);
    expect(additiveEpsilon(points, best)).toBe(4);
  });

  test('are scaled to its range, and skip the time before anything was feasible', () => {
    const history = [[], [5, 10], best.flat()].map((costs, index) => ({
      evaluations: index,
      costs: Float64Array.from(costs),
    }));
    const [[early, last]] = measureConvergence([history], best);
    expect(early).toMatchObject({ evaluations: 1, generationalDistance: 0.5, additiveEpsilon: 1 });
    expect(early.hypervolume).toBeCloseTo((0.6 * 0.1) / (1.21 - 1), 12);
    expect(last).toEqual({ evaluations: 2, hypervolume: 1, generationalDistance: 0, additiveEpsilon: 0 });
  });
});
