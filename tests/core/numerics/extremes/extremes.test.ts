import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { exceedanceOfFlow, flowAtExceedance } from '../../../../src/core/numerics/extremes/curve.ts';
import { fitByExpectedMoments } from '../../../../src/core/numerics/extremes/expected-moments.ts';
import { fitByLMoments } from '../../../../src/core/numerics/extremes/l-moments.ts';
import { countLowOutliers, lowOutlierChance } from '../../../../src/core/numerics/extremes/low-outliers.ts';
import { frequencyFactor, momentsBelow } from '../../../../src/core/numerics/extremes/pearson.ts';
import { logGamma, normalDeviate } from '../../../../src/core/numerics/extremes/special-functions.ts';
import { COVERAGE_CASES, measureCoverage } from './coverage.ts';

const evenChances = (count: number) => range(count).map((rank) => 1 - (rank + 0.5) / count);

test('the special functions have their known values', () => {
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 13);
  expect(logGamma(11)).toBeCloseTo(Math.log(3_628_800), 12);
  expect(normalDeviate(0.025)).toBeCloseTo(1.959963984540054, 12);
  expect(normalDeviate(1e-9)).toBeCloseTo(5.997807015, 8);
});

test.each([0.99, 0.5, 0.01, 1e-7])('a skew of ±2 is the exponential distribution, at a chance of %d', (chance) => {
  expect(frequencyFactor(2, chance)).toBeCloseTo(-Math.log(chance) - 1, 8);
  expect(frequencyFactor(-2, chance)).toBeCloseTo(1 + Math.log1p(-chance), 8);
  // The two ways of computing it meet.
  expect(frequencyFactor(0.004999999, chance)).toBeCloseTo(frequencyFactor(0.005, chance), 4);
});

test.each([-2.5, -0.9, 0, 0.001, 0.4, 2.5])('quantiles, chances and partial moments agree at a skew of %d', (shape) => {
  for (const curve of [
    { id: 'lp3', location: 2, scale: 0.3, shape },
    { id: 'gev', location: 100, scale: 10, shape: shape / 5 },
  ] as const) {
    for (const chance of [0.9, 0.5, 0.01, 1e-4])
      expect(exceedanceOfFlow(curve, flowAtExceedance(curve, chance)) / chance).toBeCloseTo(1, 4);
  }
  const lowest = evenChances(20_000)
    .slice(0, 6000)
    .map((chance) => frequencyFactor(shape, chance));
  momentsBelow(shape, frequencyFactor(shape, 0.7)).forEach((moment, power) => {
    const summed = lowest.reduce((total, k) => total + k ** (power + 1), 0) / lowest.length;
    expect(summed / moment).toBeCloseTo(1, 1.7);
  });
});

test('a long sample gives back its distribution, with a third of it censored', () => {
  const logs = evenChances(6000).map((chance) => 3 + 0.4 * frequencyFactor(-0.6, chance));
  const fit = fitByExpectedMoments({ exact: logs.slice(2000), censored: 2000, threshold: logs[2000] });
  expect(fit).toMatchObject({
    location: expect.closeTo(3, 2),
    scale: expect.closeTo(0.4, 2),
    shape: expect.closeTo(-0.6, 1.5),
  });
  for (const shape of [-0.3, 0, 0.6]) {
    const flows = evenChances(6000).map((chance) =>
      flowAtExceedance({ id: 'gev', location: 500, scale: 50, shape }, chance),
    );
    expect(fitByLMoments(flows)).toEqual({
      location: expect.closeTo(500, 0),
      scale: expect.closeTo(50, 0),
      shape: expect.closeTo(shape, 2),
    });
  }
});

test('the Grubbs–Beck test finds a group of low years that hide each other, and none in a log-normal record', () => {
  const flows = Float64Array.from(evenChances(30), (chance) => 10 ** (2 + 0.2 * normalDeviate(chance)));
  expect(countLowOutliers(flows)).toBe(0);
  expect(countLowOutliers(flows.map((flow, rank) => (rank < 5 ? flow / 20 : flow)))).toBe(5);
});

// The same integral by SciPy: with its own non-central t for the short records, and PeakFQ's for the long.
test.each([
  [10, 1, -3, 0.1037],
  [10, 4, -3, 0.03645],
  [58, 2, -3.561143, 0.001105],
])('the Grubbs–Beck p-value among %i years of rank %i at %f deviations is %f', (count, rank, distance, chance) => {
  expect(lowOutlierChance(count, rank, distance) / chance).toBeCloseTo(1, 2);
});

test.each(COVERAGE_CASES)('the 90 % limits hold the true 100-year flood in about 90 % of records: $name', (given) => {
  const { below, above } = measureCoverage(given, 150, 60);
  // Three standard errors of 150 records are 7 %.
  expect(below + above).toBeLessThan(0.2);
  expect(Math.min(below, above)).toBeGreaterThan(0.01);
});
