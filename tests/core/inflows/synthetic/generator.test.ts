import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EXAMPLE_RECORDS } from '../../../../scripts/example-records.ts';
import { mean, range } from '../../../../src/core/base/arrays.ts';
import { lastDay, type Series } from '../../../../src/core/base/series/series.ts';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { fitGenerator } from '../../../../src/core/inflows/synthetic/fit.ts';
import { generateSeries } from '../../../../src/core/inflows/synthetic/generate.ts';
import { generatorStatisticsSchema } from '../../../../src/core/inflows/synthetic/statistics.ts';
import { summariseSeries } from '../../../../src/core/inflows/synthetic/summary.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { correlation } from '../../../../src/core/numerics/statistics/summary.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';

const start = dayOf(1970, 1, 1);
const seriesOf = (name, values, more = {}): Series => ({
  name,
  quantity: 'flow',
  step: 'day',
  start,
  members: [Float64Array.from(values)],
  source: '',
  synthetic: false,
  ...more,
});
const drawYears = (statistics, years) => generateSeries(statistics, { first: 0, last: 365 * years, seed: 7 });

/** Two log-normal rivers that share a persistent driver, rain that is zero on 69 % of days, and a temperature. */
function madeUpRecord(years) {
  const random = seedRandom(3);
  let wetness = 0;
  const rows = range(Math.round(365.25 * years)).map((day) => {
    wetness = 0.97 * wetness + Math.sqrt(1 - 0.97 ** 2) * normal(random);
    const season = Math.sin((2 * Math.PI * day) / 365.25);
    const river = (scale) => scale * Math.exp(0.6 * season + 0.5 * wetness + 0.2 * normal(random));
    return [river(100), river(7), 9 * Math.max(0, normal(random) - 0.5), 12 * season + 3 * normal(random)];
  });
  const column = (index) => rows.map((row) => row[index]);
  return [
    seriesOf('Large', column(0)),
    seriesOf('Small', column(1)),
    seriesOf('Rain', column(2), { quantity: 'depthRate' }),
    seriesOf('Air', column(3), { quantity: 'temperature' }),
  ];
}

function expectAlike(record, years, correlationGap) {
  const drawn = summariseSeries(drawYears(fitGenerator(record), years));
  summariseSeries(record).forEach((real, site) => {
    const made = drawn[site];
    expect(Math.abs(made.mean - real.mean), real.name).toBeLessThan(0.08 * real.deviation);
    expect(Math.abs(made.deviation / real.deviation - 1), real.name).toBeLessThan(0.25);
    expect(Math.abs(made.zeroShare - real.zeroShare), real.name).toBeLessThan(0.02);
    expect(Math.abs(made.skew - real.skew), real.name).toBeLessThan(0.35 + 0.4 * Math.abs(real.skew));
    expect(Math.abs(made.monthlyPersistence - real.monthlyPersistence), real.name).toBeLessThan(0.15);
    if (record[site].step === 'day')
      expect(Math.abs(made.dailyPersistence - real.dailyPersistence), real.name).toBeLessThan(0.15);
    for (const month of range(12))
      expect(Math.abs(made.monthlyMeans[month] - real.monthlyMeans[month])).toBeLessThan(
        0.3 * real.monthlyDeviations[month],
      );
    real.correlations.forEach((value, other) =>
      expect(Math.abs(made.correlations[other] - value), real.name).toBeLessThan(correlationGap),
    );
  });
}

describe('the synthetic generator', () => {
  const short = fitGenerator(madeUpRecord(5));

  test('keeps seasons, skew, zeros, persistence and the correlation between sites', () => {
    expectAlike(madeUpRecord(40), 300, 0.1);
  });

  test('keeps the persistence from year to year of a monthly series', () => {
    const random = seedRandom(5);
    let slow = 0;
    const values = range(12 * 200).map(() => 50 + 4 * (slow = 0.98 * slow + 0.2 * normal(random)) + 4 * normal(random));
    const record = [seriesOf('Nile', values, { step: 'month' })];
    const [[real], [made]] = [record, drawYears(fitGenerator(record), 1000)].map(summariseSeries);
    expect(real.yearlyPersistence).toBeGreaterThan(0.7);
    expect(made.yearlyPersistence).toBeCloseTo(real.yearlyPersistence, 1);
  });

  test('follows the amounts of rain, though the gauge began to report drizzle halfway', () => {
    const random = seedRandom(4);
    const rain = range(365 * 40).map((day) => 20 * Math.max(0, normal(random) - 0.5) + (day > 365 * 20 ? 0.01 : 0));
    const record = [seriesOf('Rain', rain, { quantity: 'depthRate' })];
    const [[real], [made]] = [record, drawYears(fitGenerator(record), 200)].map(summariseSeries);
    expect(Math.abs(made.monthlyPersistence - real.monthlyPersistence)).toBeLessThan(0.1);
    expect(Math.abs(made.dailyPersistence - real.dailyPersistence)).toBeLessThan(0.15);
  });

  test('keeps how a river rises on the day after rain', () => {
    const random = seedRandom(6);
    let [drizzle, flow] = [0, 20];
    const storms = range(365 * 30).map(() => 20 * Math.max(0, normal(random) - 0.5));
    const rain = storms.map((storm) => storm + 0.1 * Math.exp((drizzle = 0.8 * drizzle + 0.6 * normal(random))));
    const flows = rain.map((_, day) => (flow = 0.85 * flow + (rain[day - 1] ?? 0) + 20 * Math.abs(normal(random))));
    const record = [seriesOf('River', flows), seriesOf('Rain', rain, { quantity: 'depthRate' })];
    const response = ([
      {
        members: [river],
      },
      {
        members: [fallen],
      },
    ]) =>
      correlation(
        river.subarray(1).map((value, day) => value - river[day]),
        fallen.subarray(0, -1),
      );
    expect(response(drawYears(fitGenerator(record), 200)) / response(record)).toBeGreaterThan(0.8);
  });

  test('covers any dates, with flows that are never negative, and repeats with its seed', () => {
    const drawings = fc.record({ first: fc.integer({ min: -9000, max: 30000 }), days: fc.nat(900), seed: fc.nat() });
    fc.assert(
      fc.property(drawings, ({ first, days, seed }) => {
        const drawing = { first, last: first + days, seed };
        const [river] = generateSeries(short, { ...drawing, members: 2 });
        expect([river.start, lastDay(river), river.synthetic]).toEqual([first, first + days, true]);
        expect(river.members[0].every((value) => value >= 0)).toBe(true);
        expect(river.members[0]).not.toEqual(river.members[1]);
        expect(generateSeries(short, { ...drawing, firstMember: 1 })[0].members[0]).toEqual(river.members[1]);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test('takes gaps, other dates, a constant, a trend and a season without water', () => {
    const [large, small] = madeUpRecord(8);
    const days = range(large.members[0].length);
    const statistics = fitGenerator([
      seriesOf(
        'Gappy',
        large.members[0].map((value, day) => (day % 400 < 50 ? NaN : value)),
      ),
      { ...small, start: start + 5000 },
      seriesOf('Constant', Array(days.length).fill(4)),
      seriesOf('Trend', days),
      seriesOf(
        'Wadi',
        large.members[0].map((value, day) => (day % 365.25 < 200 ? 0 : value)),
      ),
    ]);
    expect(generatorStatisticsSchema.parse(JSON.parse(JSON.stringify(statistics)))).toEqual(statistics);
    const drawn = drawYears(statistics, 100);
    for (const { members } of drawn) expect(members[0].every(Number.isFinite)).toBe(true);
    expect(drawn[2].members[0].every((value) => Math.abs(value - 4) < 1e-9)).toBe(true);
    expect(mean(drawn[3].members[0]) / mean(days)).toBeCloseTo(1, 0);
    expect(summariseSeries(drawn)[4].monthlyMeans.slice(1, 6)).toEqual([0, 0, 0, 0, 0]);
  });

  test('names a series that is too short', () => {
    expect(() => fitGenerator(madeUpRecord(2))).toThrow(/"Large" is too short.*January in 2 of its years/);
  });
});

describe.skipIf(withoutReferenceData())('on the public records', () => {
  test.each(['nechi', 'folsom', 'chatelot', 'gerd', 'saguenay'])('synthetic years resemble %s', (id) => {
    expectAlike(EXAMPLE_RECORDS[id](), 400, 0.2);
  });
});
