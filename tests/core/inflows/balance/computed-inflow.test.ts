import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time.ts';
import { computeInflow } from '../../../../src/core/inflows/balance/computed-inflow.ts';
import { evaporationAsFlow, storageFromLevels } from '../../../../src/core/inflows/balance/lake-table.ts';
import { smoothInflows } from '../../../../src/core/inflows/balance/smoothing.ts';
import { inUsualTiming } from '../../../../src/core/inflows/balance/terms.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { rounded, series, timed } from '../../../support/models.ts';

const UPRIGHT = { name: 'a table', storageByLevel: { x: [90, 110], y: [0, 200] } };
const ignore = () => undefined;
const valuesIn = (result, digits = 2) => rounded([...result.series.members[0]], digits);
const storage = (values: number[], more = {}) => series('Storage', values, { quantity: 'volume', ...more });

describe('the inflow of a lake of 10 km², from hourly levels', () => {
  const level = timed('Level', [100, 100.03, 100.02, 100.06, 100.07], {
    quantity: 'level',
    step: '1h',
    sampling: 'reading',
  });
  const operation = {
    storage: storageFromLevels(level, UPRIGHT, 'si', ignore),
    release: timed('Release', [50, 50, 50, 50, 50], { step: '1h', sampling: 'mean' }),
  };

  it('is the change of storage plus the release, dated at the start of its hour', () => {
    const result = computeInflow(operation);
    expect(valuesIn(result)).toEqual([133.33, 22.22, 161.11, 77.78]);
    expect(result.series).toMatchObject({ start: level.start, step: '1h', sampling: 'mean' });
  });

  it('gets one pass of (1, 2, 1)/4, being too short for a fit', () => {
    expect(valuesIn(computeInflow(operation, { smooth: true }))).toEqual([105.56, 84.72, 105.56, 98.61]);
  });
});

describe('a computed inflow', () => {
  const release = series('Release', [1, 2, 3, 4, 5, 6]);

  it('has a gap on both sides of a missing storage, and none for the first day', () => {
    const result = computeInflow({ storage: storage([10, 10.864, NaN, 12, 12, 11.136]), release }, { smooth: false });
    expect(valuesIn(result)).toEqual([12, NaN, NaN, 5, -4]);
    expect(result).toMatchObject({ negative: 1, series: { start: release.start + 1 } });
    expect(result.mean).toBeCloseTo(13 / 3, 9);
  });

  it('sets a storage at the start of the day against that day’s release', () => {
    const result = computeInflow({ storage: inUsualTiming(storage([10, 10.864, 10.864]), 'start'), release });
    expect([result.series.start, ...valuesIn(result)]).toEqual([release.start, 11, 2]);
  });

  it('gives each month its own length, and takes the longer of two steps', () => {
    const monthly = { ...storage([0, 2.4192, 5.0976]), step: 'month', start: toDay('2023-01-01') };
    const result = computeInflow({ storage: monthly, release: series('Release', Array(90).fill(2)) });
    expect([result.series.step, ...valuesIn(result)]).toEqual(['month', 3, 3]);
  });

  it('takes evaporation as a depth over the lake’s area', () => {
    const depth = series('Pan', [8.64, 8.64], { quantity: 'depthRate' });
    expect(rounded([...evaporationAsFlow(depth, storage([50, 60]), UPRIGHT, undefined).members[0]])).toEqual([1, 1]);
  });

  it('refuses levels of another datum, and leaves a gap for a stray one', () => {
    const level = (values) => series('Level', values, { quantity: 'level' });
    expect(() => storageFromLevels(level([5, 6, 95]), UPRIGHT, 'si', ignore)).toThrow('lie outside a table');
    expect([...storageFromLevels(level([95, 6, 100]), UPRIGHT, 'si', ignore).members[0]]).toEqual([50, NaN, 100]);
  });
});

describe('smoothing', () => {
  it('keeps the volume of each stretch and its gaps, and is never negative where the volume is not', () => {
    const step = fc.record({ flow: fc.integer({ min: -300, max: 1000 }), days: fc.constantFrom(1, 1, 0.25, 3) });
    const stretch = fc.array(step, { minLength: 1, maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(stretch, stretch, (first, second) => {
        const steps = [...first, { flow: NaN, days: 1 }, ...second];
        const smoothed = smoothInflows(
          Float64Array.from(steps, ({ flow }) => flow),
          Float64Array.from(steps, ({ days }) => days),
        );
        expect(smoothed[first.length]).toBeNaN();
        for (const [part, from] of [
          [first, 0],
          [second, first.length + 1],
        ] as const) {
          const volume = sum(part.map(({ flow, days }) => flow * days));
          expect(sum(part.map(({ days }, at) => smoothed[from + at] * days))).toBeCloseTo(volume, 5);
          if (volume > 0) expect(Math.min(...smoothed.subarray(from, from + part.length))).toBeGreaterThanOrEqual(0);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('takes out most of a centimetre of noise on 10 km², and leaves a flood its peak', () => {
    const random = seedRandom(1);
    const truth = new Float64Array(720).map((_, hour) => 20 + 1000 * Math.exp(-(((hour - 300) / 12) ** 2)));
    const errors = new Float64Array(721).map(() => (0.01 * 1e7 * normal(random)) / 3600);
    const raw = truth.map((flow, hour) => flow + errors[hour + 1] - errors[hour]);
    const smoothed = smoothInflows(raw, new Float64Array(720).fill(1 / 24));
    const error = (flows) => Math.sqrt(sum(flows.map((flow, hour) => (flow - truth[hour]) ** 2)) / 720);
    expect(error(raw)).toBeGreaterThan(35);
    expect(error(smoothed)).toBeLessThan(error(raw) / 6);
    expect(Math.abs(Math.max(...smoothed) / 1020 - 1)).toBeLessThan(0.03);
  });
});
