import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { inDays, valuesOnAxis } from '../../../../src/core/base/series/axis.ts';
import { correctSeries, withoutCorrections } from '../../../../src/core/base/series/correct.ts';
import { findGaps } from '../../../../src/core/base/series/gaps.ts';
import { combineSeries } from '../../../../src/core/base/series/merge.ts';
import { countProvenance } from '../../../../src/core/base/series/provenance.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { parseStep } from '../../../../src/core/base/time/step.ts';
import { createTimeline } from '../../../../src/core/base/time/timeline.ts';
import { parseIsoTime } from '../../../../src/core/base/time/times.ts';
import { parseSeries } from '../../../../src/core/engine/model/contents.ts';
import { readContents, writeContents } from '../../../../src/core/exchange/project/text.ts';
import { fillSeries } from '../../../../src/core/numerics/records/fill.ts';
import { modelOf, series, timed } from '../../../support/models.ts';

const HOUR = 3_600_000;
const at = (time: string) => parseIsoTime(`2023-01-01T${time}`)!;
const today = (...times: string[]) => times.map((time) => `2023-01-01T${time}`);
const onAxis = (given: any, times: string[], wanted?: any) => [
  ...valuesOnAxis(given, 0, { instants: Float64Array.from(times, at), timeZone: undefined }, wanted),
];

describe('on an axis', () => {
  test('any series keeps its volume at any step, across a change of the clocks', () => {
    const lengths = fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1, maxLength: 30 });
    const steps = fc.constantFrom('10min', '1h', '6h', '1d', '2d');
    const property = fc.property(lengths, steps, fc.constantFrom('2021-03-27', '2021-10-30'), (minutes, step, date) => {
      const axis = createTimeline(toDay(date), toDay(date) + 2, parseStep(step)!, 'Europe/Oslo');
      const [start, end] = [axis.instants[0], axis.instants[axis.count]];
      const inner = minutes
        .map((_, index) => start + 60_000 * sum(minutes.slice(0, index)))
        .filter((time) => time < end);
      const times = Float64Array.from([...inner, end]);
      const values = inner.map((_, index) => minutes[index] % 37);
      const given = { ...timed('Q', values), step: 'irregular' as const, start, times };
      const volume = sum(values.map((value, index) => (value * (times[index + 1] - times[index])) / (24 * HOUR)));
      expect(sum(valuesOnAxis(given, 0, axis).map((flow, index) => flow * axis.days[index]))).toBeCloseTo(volume, 9);
      expect(sum(valuesOnAxis({ ...given, sampling: 'total' }, 0, axis))).toBeCloseTo(sum(values), 9);
    });
    fc.assert(property, { seed: 17, numRuns: 100 });
  });

  test('readings are joined by straight lines, and reach no further than the last', () => {
    const flows = timed('Q', [0, 10, 30], { sampling: 'reading' });
    expect(onAxis(flows, ['00:00', '00:30', '02:00', '02:30'])).toEqual([2.5, (7.5 * 0.5 + 20) / 1.5, NaN]);
    expect(onAxis({ ...flows, quantity: 'level' }, ['00:00', '00:30', '02:00'])).toEqual([5, 30]);
  });

  test('a gap spoils only the steps that touch it', () => {
    expect(onAxis(timed('Q', [1, NaN, 3, 5]), ['00:00', '01:00', '02:00', '04:00'])).toEqual([1, NaN, 4]);
  });

  test('a day of 25 hours has all its prices, and one that is covered in part is a gap', () => {
    const prices = timed('Price', range(26), { quantity: 'price', start: '2021-10-30T22:00Z' });
    const daily = inDays(prices, 'Europe/Oslo');
    expect([daily.start, ...daily.members[0]]).toEqual([toDay('2021-10-31'), 12, NaN]);
  });
});

describe('a timed series', () => {
  const holed = timed('Q', [1, NaN, NaN, 4]);
  const irregular = timed('Q', [0, NaN, 8], { sampling: 'reading', times: today('00:00', '01:00', '04:00', '04:01') });

  test('has gaps, which are filled and marked', () => {
    expect(findGaps(holed)).toEqual([{ member: 0, first: at('01:00'), last: at('03:00') - 1 }]);
    const { series: filled } = fillSeries(holed, { method: { kind: 'interpolation' } }, []);
    expect([...filled.members[0]]).toEqual([1, 2, 3, 4]);
    expect(countProvenance(filled)).toMatchObject({ real: 2, filled: 2 });
    expect([...fillSeries(irregular, { method: { kind: 'interpolation' } }, []).series.members[0]]).toEqual([0, 2, 8]);
  });

  test('is filled from a daily one, and from the same hour of other days', () => {
    const spliced = fillSeries(holed, { method: { kind: 'series', name: 'Daily' } }, [series('Daily', [7])]);
    expect([...spliced.series.members[0]]).toEqual([1, 7, 7, 4]);
    const days = timed(
      'Q',
      range(72).map((hour) => (hour === 30 ? NaN : hour % 24)),
    );
    expect(fillSeries(days, { method: { kind: 'seasonal' } }, []).series.members[0][30]).toBe(6);
  });

  test('takes corrections, and gives them back', () => {
    const corrected = correctSeries(holed, [{ day: at('03:20'), value: 9 }], 'Misread');
    expect(corrected.corrected).toMatchObject([{ first: at('03:00'), value: 9, replaced: 4 }]);
    expect(withoutCorrections(corrected, corrected.corrected!)).toEqual(holed);
    expect([...correctSeries(irregular, [{ day: at('02:00'), value: 5 }], 'Read').members[0]]).toEqual([0, NaN, 5, 8]);
  });

  test('is merged with more of its kind, and with no other', () => {
    const merge = (stored: any, incoming: any) =>
      combineSeries(stored, incoming, { merge: true, prefer: 'corrections' }).series;
    expect([...merge(holed, timed('Q', [3, 4, 5], { start: '2023-01-01T02:00' })).members[0]]).toEqual([
      1,
      NaN,
      3,
      4,
      5,
    ]);
    const later = timed('Q', [6, 9], { sampling: 'reading', times: today('03:00', '05:00', '05:01') });
    expect([...parseSeries(merge(irregular, later)).members[0]]).toEqual([0, NaN, 6, 8, 9]);
    expect(combineSeries(irregular, later, { merge: false, prefer: 'file' }).series).toEqual(later);
    expect(() => merge(holed, series('Q', [1]))).toThrow('an hourly series of means, and the file has a daily series');
    expect(() => merge(holed, timed('Q', [1], { start: '2023-01-01T00:30' }))).toThrow('begin at other times');
  });

  test('goes through the project’s text unchanged', () => {
    const { series: filled } = fillSeries(holed, { method: { kind: 'interpolation' } }, []);
    const forecasts = [{ issued: at('00:00'), start: at('00:00'), members: holed.members }];
    const contents = {
      model: modelOf({ step: '15min', timeZone: 'Europe/Oslo' }),
      series: [filled, { ...irregular, name: 'Gauge' }, { ...holed, name: 'Archive', forecasts }],
    };
    const text = writeContents(contents);
    expect(text).toContain('"step": "15min"');
    expect(text).toContain('"start": "2023-01-01T01:00+01:00"');
    expect(readContents(new TextEncoder().encode(text), 'text')).toEqual(contents);
  });

  test('is refused where it cannot be', () => {
    expect(() => parseSeries({ ...irregular, times: irregular.times!.toReversed() })).toThrow('rising times');
    expect(() => parseSeries({ ...holed, sampling: 'total' })).toThrow('Give a rate as its mean');
    expect(() => parseSeries({ ...holed, step: 'week' })).toThrow('15min or 1h');
  });
});
