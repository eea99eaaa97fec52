import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { catchmentSchema } from '../../../../src/core/engine/schema/catchments.ts';
import { simulateFlow } from '../../../../src/core/inflows/catchments/catchment.ts';
import { caveatTexts } from '../../../../src/core/inflows/catchments/caveats.ts';
import {
  reduceMembers,
  weightedMean,
  weightedQuantile,
  withSpread,
  type Ensemble,
} from '../../../../src/core/inflows/ensembles/ensemble.ts';
import { hindcast } from '../../../../src/core/inflows/ensembles/hindcast.ts';
import { predictionOptionsSchema } from '../../../../src/core/inflows/ensembles/options.ts';
import { createPredictor } from '../../../../src/core/inflows/ensembles/prediction.ts';
import { crps, verify } from '../../../../src/core/inflows/ensembles/verification.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { quantile } from '../../../../src/core/numerics/statistics/summary.ts';
import { seriesOf } from '../../../support/dispatch.ts';

const random = seedRandom(3);
const DAYS = 20 * 365;
const rain = seriesOf(
  'Rain',
  'depthRate',
  [range(DAYS).map(() => (uniform(random) < 0.3 ? 20 * uniform(random) : 0))],
  '2000-01-01',
);
const warmth = seriesOf(
  'Warmth',
  'temperature',
  [range(DAYS).map((day) => 4 - 14 * Math.cos(day / 58.13) + 3 * normal(random))],
  '2000-01-01',
);
const catchment = catchmentSchema.parse({
  flow: 'Flow',
  area: 500,
  precipitation: 'Rain',
  temperature: 'Warmth',
  latitude: 47,
  timeBase: 1.8,
});
const flow = simulateFlow(catchment, [rain, warmth]);
const settings = { catchments: [catchment], forecasts: [] };
const today = toDay('2010-03-01');

function predict(
  series: Series[],
  options = {},
  given: Parameters<typeof createPredictor>[0]['settings'] = settings,
  day = today,
) {
  return createPredictor({ settings: given, series }, [series[2]])(
    day,
    day + 59,
    predictionOptionsSchema.parse(options),
  );
}
const changed = (series: Series, change: (value: number, day: number) => number): Series => ({
  ...series,
  members: [series.members[0].map((value, offset) => change(value, series.start + offset))],
});
const membersOf = ({ flows }: Ensemble) => flows[0].members;

describe('ensemble streamflow prediction', () => {
  it('has a member for each earlier year, and reads nothing from today on', () => {
    for (const source of ['best', 'history']) {
      const ensemble = predict([rain, warmth, flow], { source });
      expect(ensemble.names).toEqual(range(10).map((year) => String(2000 + year)));
      const blind = [rain, warmth, flow].map((series) => changed(series, (value, day) => (day >= today ? 77 : value)));
      expect(predict(blind, { source })).toEqual(ensemble);
    }
  });

  it('gives what came, for the year whose weather came again', () => {
    const back = today - toDay('2004-03-01');
    const weather = [rain, warmth].map((series) =>
      changed(series, (value, day) => (day >= today ? series.members[0][day - back - series.start] : value)),
    );
    const came = simulateFlow(catchment, weather);
    membersOf(predict([...weather, came]))[4].forEach((value, day) =>
      expect(value / came.members[0][today - came.start + day]).toBeCloseTo(1, 2),
    );
  });

  it('is nudged to the latest measured flow', () => {
    const measured = changed(flow, (value, day) => (day === today - 1 ? NaN : 1.5 * value));
    const firstDay = (nudge: boolean) => membersOf(predict([rain, warmth, measured], { nudge }))[0][0];
    expect(firstDay(true) / firstDay(false)).toBeCloseTo(1.5, 1);
  });

  it('starts earlier years’ flows from the latest one, for as long as that tells', () => {
    const fine = { catchments: [], forecasts: [] };
    const scores = [true, false].map((nudge) =>
      [3, 200].map((days) => {
        const plan = { ...predictionOptionsSchema.parse({ nudge }), first: today, last: today + 3000, days, every: 29 };
        return verify(hindcast({ settings: fine, series: [flow] }, flow, plan).hindcasts).skill;
      }),
    );
    expect(scores[1]).toEqual([expect.closeTo(0, 9), expect.closeTo(0, 9)]);
    expect(scores[0][0]).toBeGreaterThan(0.3);
    expect(scores[0][1]).toBeGreaterThan(-0.05);
  });

  it('does not start from the mean of a month that is not over', () => {
    const months = Float64Array.from(range(240), (month) => 10 + Math.floor(month / 12));
    const monthly = (values: Float64Array): Series => ({ ...flow, step: 'month', members: [values] });
    const forecast = (values: Float64Array) =>
      predict([rain, warmth, monthly(values)], { source: 'history' }, settings, today + 14);
    expect(forecast(months.with(122, 99))).toEqual(forecast(months));
    expect(forecast(months.with(121, 99))).not.toEqual(forecast(months));
  });

  it('gives the same whichever days were forecast before', () => {
    const predictor = createPredictor({ settings, series: [rain, warmth, flow] }, [flow]);
    for (const day of [today + 400, today - 50]) predictor(day, day + 5, predictionOptionsSchema.parse({}));
    expect(predictor(today, today + 59, predictionOptionsSchema.parse({}))).toEqual(predict([rain, warmth, flow]));
  });

  it('names a year with a gap, and falls back on flows where the weather ended over ten days ago', () => {
    const gappy = predict([changed(rain, (value, day) => (day === toDay('2003-03-09') ? NaN : value)), warmth, flow]);
    expect([gappy.names.length, caveatTexts(gappy.caveats)]).toEqual([9, [expect.stringContaining('2003')]]);
    const late = predict([changed(rain, (value, day) => (day >= today - 1 ? NaN : value)), warmth, flow]);
    expect([late.flows[0].source, caveatTexts(late.caveats)]).toEqual([
      'catchment',
      [expect.stringContaining('“Rain” has no value on 2010-02-28')],
    ]);
    const stale = predict([changed(rain, (value, day) => (day >= today - 11 ? NaN : value)), warmth, flow]);
    expect([stale.flows[0].source, caveatTexts(stale.caveats)]).toEqual([
      'history',
      [expect.stringContaining('no weather on 2010-02-18')],
    ]);
    expect(() => predict([rain, warmth, flow], {}, settings, toDay('2000-06-01'))).toThrow(/No year before 2000-06-01/);
  });

  it('takes the latest imported forecast that was known, runs a dry member and names one with a gap', () => {
    const issue = (issued: number, value: number) => ({
      issued,
      start: issued,
      members: [0, value, NaN].map((each) => new Float64Array(30).fill(each)),
    });
    const archive = {
      ...seriesOf('Agency', 'flow', [[0], [0], [0]]),
      forecasts: [issue(today - 9, 1), issue(today - 2, 2), issue(today + 1, 3)],
    };
    const ensemble = predict(
      [rain, warmth, flow, archive],
      { bias: 1.5 },
      { ...settings, forecasts: [{ flow: 'Flow', forecast: 'Agency' }] },
    );
    expect(membersOf(ensemble).map((member) => [member.length, member[0]])).toEqual([
      [28, 0],
      [28, 3],
    ]);
    expect(caveatTexts(ensemble.caveats)).toEqual([
      expect.stringContaining('issued on 2010-02-27, and is 2 days old'),
      expect.stringContaining('ends on 2010-03-28'),
      expect.stringMatching(/Member 3 .* 2010-03-01/),
    ]);
  });
});

describe('a catchment model that cannot be believed', () => {
  const preset = { ...catchment, timeBase: 1.7 };
  const forecastBy = (given: typeof catchment, measured = flow, day = today) => {
    const { flows, caveats } = predict([rain, warmth, measured], {}, { catchments: [given], forecasts: [] }, day);
    return { source: flows[0].source, told: caveatTexts(caveats).join(' ') };
  };

  it('does not forecast with preset parameters, unless they fit', () => {
    const flashy = simulateFlow({ ...catchment, soilCapacity: 20, routingCapacity: 8, timeBase: 6 }, [rain, warmth]);
    expect(forecastBy(preset, flashy)).toEqual({
      source: 'history',
      told: expect.stringContaining('forecast by its earlier years: its catchment model has never been calibrated'),
    });
    expect(forecastBy(preset)).toEqual({ source: 'catchment', told: expect.stringContaining('never been calibrated') });
    expect(forecastBy(catchment)).toEqual({ source: 'catchment', told: '' });
  });

  it('points out an area that cannot give the flow, and gives way where it is worse than the mean', () => {
    expect(forecastBy({ ...catchment, area: 50 }).told).toMatch(/area of 50 km², which is too small/);
    expect(forecastBy({ ...catchment, area: 5000 })).toEqual({
      source: 'history',
      told: expect.stringMatching(/NSE of -.* 5000 km², which seems too large/),
    });
  });

  it('forecasts no morning that it was calibrated on', () => {
    const fitted = { ...catchment, calibratedTo: '2010-03-01' };
    expect(forecastBy(fitted)).toEqual({ source: 'history', told: expect.stringContaining('up to 2010-03-01') });
    expect(forecastBy(fitted, flow, today + 1).source).toBe('catchment');
  });

  it('says when no recent flow corrects it', () => {
    const silent = changed(flow, (value, day) => (day >= today - 20 ? NaN : value));
    expect(forecastBy(catchment, silent).told).toContain('no measured flow in the 10 days before 2010-03-01');
  });
});

describe('changing an ensemble', () => {
  const ensembleOf = (members: number[][]): Ensemble => ({
    first: 0,
    last: members[0].length - 1,
    names: members.map((_, index) => String(index)),
    weights: members.map(() => 1 / members.length),
    flows: [
      {
        series: 'Flow',
        quantity: 'flow',
        source: 'history',
        members: members.map((member) => Float64Array.from(member)),
      },
    ],
    caveats: [],
  });

  it('has the percentiles of a spreadsheet, which lean towards a heavier member', () => {
    const values = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1 });
    const property = fc.property(values, fc.nat(100), (members, percent) => {
      const weights = members.map(() => 1 / members.length);
      expect(weightedQuantile(members, weights, percent / 100)).toBeCloseTo(quantile(members, percent / 100), 9);
    });
    fc.assert(property, { seed: 1 });
    // The members stand at 0, 0.2 and 1.
    const [members, weights] = [
      [50, 0, 10],
      [7 / 9, 1 / 9, 1 / 9],
    ];
    expect([0, 0.2, 0.6, 1].map((at) => +weightedQuantile(members, weights, at).toFixed(9))).toEqual([0, 10, 30, 50]);
  });

  it('spreads about the mean, which stays, and makes no flow negative', () => {
    expect(membersOf(withSpread(ensembleOf([[8], [12]]), 2)).map(([value]) => value)).toEqual([6, 14]);
    const members = fc.array(fc.array(fc.nat(100), { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 9 });
    const property = fc.property(members, fc.nat(50), (given, tenths) => {
      const [before, after] = [ensembleOf(given), withSpread(ensembleOf(given), tenths / 10)];
      const [old, now] = [before, after].map((each) => weightedMean(membersOf(each), each.weights));
      now.forEach((value, day) => expect(value).toBeCloseTo(old[day], 8));
      expect(membersOf(after).every((member) => member.every((value) => value >= 0))).toBe(true);
    });
    fc.assert(property, { seed: 1 });
  });

  it('reduces to one of each cluster, with the cluster’s weight', () => {
    const { names, weights } = reduceMembers(
      ensembleOf([[1], [2], [3], [4], [5], [100], [101], [102], [300], [300]]),
      3,
    );
    expect(names.map((name) => (Number(name) < 5 ? 'low' : Number(name) < 8 ? 'middle' : 'high'))).toEqual([
      'low',
      'middle',
      'high',
    ]);
    expect(weights).toEqual([0.5, 0.3, 0.2].map((weight) => expect.closeTo(weight, 9)));
  });
});

describe('verification', () => {
  const drawn = (shift: number, spread: number) =>
    verify(
      range(1500).map((day) => {
        const signal = 100 + 10 * normal(random);
        const members = range(30).map(() => shift * signal + spread * 5 * normal(random));
        return {
          day,
          measured: signal + 5 * normal(random),
          members,
          weights: members.map(() => 1 / 30),
          crpsByLead: [],
          climatology: range(30).map(() => 100 + 11.2 * normal(random)),
        };
      }),
    );

  it('scores CRPS by its closed forms', () => {
    expect(crps([3], [1], 5)).toBe(2);
    expect(crps([0, 4], [0.25, 0.75], 1)).toBeCloseTo(0.25 ** 2 + 3 * 0.75 ** 2, 9);
  });

  it('finds a reliable ensemble flat, on the diagonal and skilful', () => {
    const { rankHistogram, reliability, skill, bias } = drawn(1, 1);
    expect(sum(rankHistogram)).toBeCloseTo(1, 9);
    for (const share of rankHistogram) expect(Math.abs(share - 0.1)).toBeLessThan(0.025);
    for (const { chance, frequency } of reliability) expect(Math.abs(chance - frequency)).toBeLessThan(0.08);
    expect(skill).toBeCloseTo(1 - 5 / 11.2, 1);
    expect(bias).toBeCloseTo(0, 2);
  });

  it('shows a bias in every season, and too little spread as a U', () => {
    for (const { bias } of drawn(1.07, 1).bySeason) expect(bias).toBeCloseTo(0.07, 1.8);
    const { rankHistogram, byFlow } = drawn(1, 0.4);
    expect(Math.min(rankHistogram[0], rankHistogram[9])).toBeGreaterThan(0.25);
    expect([byFlow[0].bias > 0.02, byFlow[4].bias < -0.02]).toEqual([true, true]);
  });

  it('finds skill in the catchment model, and none in earlier years’ flows', () => {
    const skillOf = (source: string, nudge = true) =>
      verify(
        hindcast({ settings, series: [rain, warmth, flow] }, flow, {
          ...predictionOptionsSchema.parse({ source, nudge }),
          first: today,
          last: today + 3000,
          days: 20,
          every: 30,
        }).hindcasts,
      ).skill;
    expect(skillOf('best')).toBeGreaterThan(0.3);
    expect(skillOf('history', false)).toBeCloseTo(0, 9);
  });
});

describe('imported forecasts', () => {
  const steady = seriesOf('Flow', 'flow', [range(DAYS).map(() => 10)], '2000-01-01');
  /** Each issue has the five days after it. */
  const archive = (name: string, issues: number[], values: number[]) => ({
    ...seriesOf(
      name,
      'flow',
      values.map(() => [0]),
    ),
    forecasts: issues.map((issued) => ({
      issued,
      start: issued + 1,
      members: values.map((value) => new Float64Array(5).fill(value)),
    })),
  });
  const listing = (...names: string[]) => ({
    catchments: [],
    forecasts: names.map((forecast) => ({ flow: 'Flow', forecast })),
  });
  const said = (forecast: Series) =>
    caveatTexts(predict([rain, warmth, steady, forecast], {}, listing(forecast.name)).caveats).join('\n');

  it('of one flow serve by turns, each where it has the newest issue, and are scored together', () => {
    const series = [rain, warmth, steady, archive('Old', [today - 2], [9, 10, 11]), archive('New', [today], [12, 14])];
    const both = listing('Old', 'New');
    const on = (day: number) => predict(series, {}, both, day);
    expect([0, 1, 5].map((days) => on(today + days).flows[0].forecast)).toEqual(['Old', 'New', 'New']);
    expect(caveatTexts(on(today + 6).caveats)[0]).toContain('“Old” and “New” have no forecast for 2010-03-07');

    const plan = { ...predictionOptionsSchema.parse({}), first: today, last: today + 1, days: 2, every: 1 };
    // 2/3 − 4/9 for the first, and 3 − 1/2 for the second.
    expect(verify(hindcast({ settings: both, series }, steady, plan).hindcasts).crps).toBeCloseTo((2 / 9 + 2.5) / 2, 9);
  });

  it('are doubted where their latest issues look like another unit', () => {
    const issues = range(12).map((index) => today - 9 + index);
    expect(said(archive('Agency', issues, [10 / 35.3]))).toContain(
      'last 8 forecasts in “Agency” began 35 times too low',
    );
    expect(said(archive('Agency', issues, [353]))).toContain('35 times too high');
    expect(said(archive('Agency', issues, [30]))).not.toContain('unit');
  });

  it('are doubted where they have no date of issue and the length of a record', () => {
    expect(said({ ...steady, name: 'Gauge' })).toContain('If it was measured, this answer knows the flows that came');
    expect(said(seriesOf('Agency', 'flow', [[1, 2, 3]], '2010-02-28'))).not.toContain('measured');
  });
});
