import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../../src/core/base/arrays.ts';
import { withoutFilled } from '../../../../src/core/base/series/correct.ts';
import { findGaps } from '../../../../src/core/base/series/gaps.ts';
import { dailyValues, seriesSchema } from '../../../../src/core/base/series/series.ts';
import { atStep } from '../../../../src/core/base/series/steps.ts';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { fillSeries } from '../../../../src/core/numerics/records/fill.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { seriesStatistics } from '../../../../src/core/numerics/statistics/series.ts';
import { count, rounded, seriesOf } from '../../exchange/formats/support.ts';

const day = (number: number) => dayOf(2020, 1, number);

describe('steps', () => {
  test('a month takes the mean of a rate, the total of an energy and the last level', () => {
    const monthly = (quantity: 'flow' | 'energy' | 'level') =>
      rounded(atStep(seriesOf(count(61), { quantity }), 'month').members[0]);
    expect([monthly('flow'), monthly('energy'), monthly('level')]).toEqual([
      [16, 46, NaN],
      [496, 1334, NaN],
      [31, 60, NaN],
    ]);
  });

  test('months to days and back changes nothing, and keeps the volume', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 0, max: 1000 }), { minLength: 1, maxLength: 30 }),
      fc.constantFrom('flow', 'energy', 'level'),
      (values, quantity) => {
        const series = seriesOf(values, { step: 'month', quantity });
        const daily = atStep(series, 'day');
        expect(rounded(atStep(daily, 'month').members[0])).toEqual(values);
        if (quantity !== 'level')
          expect(sum(daily.members[0])).toBeCloseTo(sum(quantity === 'flow' ? dailyValues(series) : values), 6);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('filling', () => {
  const gappy = seriesOf([1, NaN, 3, NaN, NaN, NaN, 7]);

  test('interpolation leaves longer gaps, never extends, and marks what it fills', () => {
    const { series, filled, left } = fillSeries(
      gappy,
      { method: { kind: 'interpolation', longestGap: 2 }, last: day(9) },
      [],
    );
    expect([rounded(series.members[0]), filled, left]).toEqual([[1, 2, 3, NaN, NaN, NaN, 7], 1, 5]);
    expect(series.filled).toEqual([{ first: day(2), last: day(2), method: 'Interpolated' }]);
    expect(withoutFilled(series)).toEqual(gappy);
  });

  test('the seasonal mean rests on observed values alone', () => {
    const filled = [{ first: dayOf(2022, 1, 1), last: dayOf(2022, 1, 31), method: 'Guess' }];
    const series = seriesOf([...count(12), ...count(12, 3), 1000], { step: 'month', filled });
    const result = fillSeries(series, { method: { kind: 'seasonal' }, last: dayOf(2023, 1, 31) }, []);
    expect(rounded(result.series.members[0]).slice(24)).toEqual([1000, ...count(11, 3), 2]);
  });

  test('another series extends, or is spliced in between two dates', () => {
    const other = seriesOf(count(9, 101), { name: 'Model', start: day(0) });
    const extended = fillSeries(gappy, { method: { kind: 'series', name: 'model' }, first: day(-5) }, [other]).series;
    expect([extended.start, rounded(extended.members[0])]).toEqual([day(0), [101, 1, 103, 3, 105, 106, 107, 7]]);
    const spliced = fillSeries(gappy, { method: { kind: 'series', name: 'Model', replace: true }, last: day(3) }, [
      other,
    ]).series;
    expect(rounded(spliced.members[0])).toEqual([102, 103, 104, NaN, NaN, NaN, 7]);
    expect(() =>
      fillSeries(gappy, { method: { kind: 'series', name: 'Model' } }, [{ ...other, quantity: 'level' }]),
    ).toThrow(/is level.*is flow/);
  });

  const random = seedRandom(1);
  const noise = (name: string) =>
    seriesOf(
      count(500).map(() => 50 + 5 * normal(random)),
      { name },
    );
  const [a, b, unrelated] = ['A', 'B', 'C'].map(noise);
  const truth = count(500, 0).map((index) => 3 + 2 * a.members[0][index] - b.members[0][index]);

  test('a regression finds the law, and its score is that of values held out', () => {
    const target = seriesOf(truth.map((value, index) => (index >= 100 && index < 150 ? NaN : value + normal(random))));
    const { series, validation } = fillSeries(target, { method: { kind: 'regression', names: ['A', 'B'] } }, [a, b]);
    expect(validation).toMatchObject({ count: 450, coefficients: [expect.closeTo(2, 1), expect.closeTo(-1, 1)] });
    // The noise has variance 1, and the signal 5² (2² + 1²).
    expect(validation?.efficiency).toBeCloseTo(1 - 1 / 126, 2);
    expect(series.members[0][120]).toBeCloseTo(truth[120], 0);
  });

  test('a regression with no skill or too few values is refused', () => {
    const method = { kind: 'regression' as const, names: ['C'] };
    expect(() => fillSeries(seriesOf(truth.with(9, NaN)), { method }, [unrelated])).toThrow(/no better than the mean/);
    expect(() => fillSeries(gappy, { method }, [unrelated])).toThrow(/needs 20 steps.*there are 3/);
  });

  test('filling never changes an observed value, and marks every other', () => {
    const values = fc
      .array(fc.oneof(fc.nat(100), fc.constant(NaN)), { maxLength: 40 })
      .map((inner) => [1, ...inner, 2]);
    const methods = fc.constantFrom(
      { kind: 'interpolation' as const },
      { kind: 'seasonal' as const },
      { kind: 'constant' as const, value: 0 },
    );
    const property = fc.property(values, methods, fc.integer({ min: -9, max: 9 }), (each, method, from) => {
      const { series } = fillSeries(seriesOf(each), { method, first: day(from), last: day(50) }, []);
      expect(withoutFilled(seriesSchema.parse(series))).toEqual(seriesOf(each));
    });
    fc.assert(property, { seed: 2 });
  });
});

test('of 50 members the dry one counts, and the one with a gap is named with its date', () => {
  const members = count(50).map((member) =>
    member === 7 ? [0, 0, 0] : member === 20 ? [900, NaN, 900] : [49, 49, 49],
  );
  const series = seriesOf(members);
  expect(findGaps(series)).toEqual([{ member: 19, first: day(2), last: day(2) }]);
  expect(seriesStatistics(series)).toMatchObject({
    membersUsed: 49,
    membersLeftOut: ['20'],
    mean: 48,
    lowest: 0,
    missing: 1,
  });
});
