import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { maximiseByCmaEs } from '../../../../src/core/numerics/optimisers/cma-es.ts';
import { maximiseByDds } from '../../../../src/core/numerics/optimisers/dds.ts';
import { seedRandom } from '../../../../src/core/numerics/statistics/random.ts';

describe.each([
  ['CMA-ES', maximiseByCmaEs],
  ['DDS', maximiseByDds],
])('%s', (_, maximise) => {
  function search(score, given: any = {}) {
    const tried: number[][] = [];
    const evaluate = (points) => points.map((point) => (tried.push([...point]), score(point)));
    const problem = { start: [0, 0], spread: 0.2, evaluations: 1000, random: seedRandom(1), evaluate, ...given };
    return { ...maximise(problem), tried };
  }
  const hill = ([x, y]) => -((x - 3) ** 2) - (y - 9) ** 2;

  test('climbs a hill within its evaluations, and the same way each time', () => {
    const found = search(hill);
    expect(found.point).toEqual([expect.closeTo(3, 1), expect.closeTo(9, 1)]);
    expect(found.value).toBe(hill(found.point as any));
    expect(found.tried.length).toBeLessThanOrEqual(1000);
    expect(search(hill)).toEqual(found);
  });

  test('keeps within its bounds, and leaves a start that scores NaN', () => {
    const bounds = range(2).map(() => [0, 5]);
    const { point, tried } = search((at) => (at[0] === 0 ? NaN : hill(at)), { bounds, start: [-1, 0] });
    expect(point).toEqual([expect.closeTo(3, 1), expect.closeTo(5, 1)]);
    expect(tried.flat().filter((value) => value < 0 || value > 5)).toEqual([]);
  });

  test('gives nothing worse than its start', () => {
    expect(search(hill, { start: [3, 9] }).point).toEqual([3, 9]);
  });

  test('stops when its progress throws', () => {
    const onProgress = (done) => {
      if (done > 50) throw new Error('Cancelled');
    };
    expect(() => search(hill, { onProgress })).toThrow('Cancelled');
  });
});

test('CMA-ES solves Rosenbrock’s valley within its evaluations', () => {
  let count = 0;
  const valley = (x) => -sum(range(7).map((i) => 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2));
  const evaluate = (points) => ((count += points.length), points.map(valley));
  const start = new Array(8).fill(0);
  const { point } = maximiseByCmaEs({ start, spread: 0.3, evaluations: 8000, random: seedRandom(1), evaluate });
  for (const value of point) expect(value).toBeCloseTo(1, 4);
  expect(count).toBeLessThanOrEqual(8000);
});
