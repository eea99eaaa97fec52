import { describe, expect, it } from 'vitest';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { createCalendar, onEveryDay, skipsLeapDays } from '../../../../src/core/inflows/learned/calendar.ts';
import { driverRole, suggestDrivers } from '../../../../src/core/inflows/learned/drivers.ts';
import * as scores from '../../../../src/core/numerics/learning/scores.ts';
import { anomalies, fitSeasonal, smoothingFor } from '../../../../src/core/inflows/learned/seasonal.ts';
import { trailingMeans } from '../../../../src/core/inflows/learned/windows.ts';
import { changed, daily, madeUpRiver, START } from '../../inflows/learned/rivers.ts';

const pairs = (observed: number[], modelled: number[]) =>
  scores.completePairs(Float64Array.from(observed), Float64Array.from(modelled));

describe('scores', () => {
  it('match their definitions, over the days that have both values', () => {
    const doubled = pairs([1, 2, 3, NaN, 9], [2, 4, 6, 5, NaN]);
    expect(scores.rmse(doubled)).toBeCloseTo(Math.sqrt(14 / 3), 12);
    expect(scores.nse(doubled)).toBeCloseTo(1 - 14 / 2, 12);
    expect(scores.kge(doubled)).toBeCloseTo(1 - Math.SQRT2, 12);
    const rough = pairs([10, 20, 30, 40], [11, 18, 36, 40]);
    expect(scores.mape(rough)).toBeCloseTo(10, 12);
    expect(scores.mspe(rough)).toBeCloseTo(1.5, 12);
    expect(scores.adjustedR2(pairs([1, 2, 3, 4], [1, 3, 2, 4]), 1)).toBeCloseTo(1 - (0.36 * 3) / 2, 12);
  });

  it('take rounding for no variation, no mean and no error', () => {
    const [steady, balanced] = [pairs([0.3, 0.1 + 0.2, 0.3], [1, 2, 3]), pairs([0.1, 0.2, -0.3], [1, 2, 3])];
    expect([scores.nse(steady), scores.kge(steady), scores.pearson(steady)]).toEqual([NaN, NaN, NaN]);
    expect([scores.kge(balanced), scores.relativeBias(balanced)]).toEqual([NaN, NaN]);
    expect([scores.skillScore(1, 1e-17, 0.1), scores.skillScore(1, 0, 0), scores.skillScore(1, 4, 9)]).toEqual([
      NaN,
      NaN,
      0.75,
    ]);
    expect(scores.undefinedScoreWarnings('it', { NSE: -3, KGE: NaN }, balanced)).toEqual([
      'KGE is not defined for it: the measured values have a mean of zero.',
    ]);
  });

  it('are undefined, and never 0 or infinite, where they have no meaning', () => {
    const [steady, dry, none] = [pairs([0.1, 0.1, 0.1], [1, 2, 3]), pairs([0, 2, -2], [1, 2, 3]), pairs([NaN], [1])];
    const values = [
      scores.nse(steady),
      scores.kge(steady),
      scores.pearson(steady),
      scores.mape(dry),
      scores.mspe(dry),
      scores.kge(dry),
      scores.rmse(none),
      scores.adjustedR2(dry, 2),
      scores.median([NaN]),
    ];
    expect(values).toEqual(values.map(() => NaN));
  });

  it('give the correlogram of a wave', () => {
    const wave = Float64Array.from({ length: 600 }, (_, day) => (day === 50 ? NaN : Math.sin((Math.PI * day) / 3)));
    scores.correlogram(wave, 3).forEach((value, index) => expect(value).toBeCloseTo([0.5, -0.5, -1][index], 2));
  });
});

describe('seasonal standardisation', () => {
  const calendar = createCalendar(START, dayOf(2004, 12, 31));

  it('smooths over 13 days, round the New Year', () => {
    const { means } = fitSeasonal(
      Float64Array.from(calendar.days, (day) => (day === 0 ? 13 : 0)),
      calendar,
    );
    expect([358, 359, 0, 6, 7].map((day) => means[day])).toEqual([0, 1, 1, 1, 0]);
  });

  it('smooths a short record more', () => {
    expect([1, 2, 5, 20].map((years) => smoothingFor(new Float64Array(365 * years)))).toEqual([60, 30, 13, 13]);
  });

  it('gives anomalies of ±1 to years that lie evenly about the mean', () => {
    const values = Float64Array.from(calendar.years, (year) => (year % 2 ? 13 : 7));
    const standard = anomalies(values, fitSeasonal(values, calendar), calendar);
    expect([standard[200], standard[565]]).toEqual([1, -1]);
  });

  it('stays finite in a season that is always dry, or never observed', () => {
    const values = Float64Array.from(calendar.days, (day, index) => (day < 100 ? 0 : day < 200 ? NaN : index % 7));
    const { means, deviations } = fitSeasonal(values, calendar);
    expect(means.every(Number.isFinite) && deviations.every((deviation) => deviation > 0)).toBe(true);
  });
});

it('takes a window as whole while three quarters of it are there', () => {
  expect([...trailingMeans(Float64Array.of(1, 2, 3, 6, NaN, 9, NaN), 4)]).toEqual([NaN, NaN, 2, 3, 11 / 3, 6, NaN]);
});

it('reads a record with no 29 February as years of 365 days', () => {
  const [flow] = madeUpRiver(8);
  const without = (...days: number[]) => changed(flow, (value, day) => (days.includes(day) ? NaN : value));
  expect(skipsLeapDays(without(dayOf(2004, 2, 29), dayOf(2008, 2, 29)))).toBe(true);
  expect(skipsLeapDays(without(dayOf(2004, 2, 29)))).toBe(false);
  const calendar = createCalendar(dayOf(2004, 2, 27), dayOf(2004, 3, 1), false);
  expect([...onEveryDay(Float64Array.of(1, 2, 3), calendar)]).toEqual([1, 2, 2, 3]);
});

describe('drivers', () => {
  it.each([
    ['AverageDailyPrecipitation[mm/d]', 'number', 'rain'],
    ['P', 'number', 'rain'],
    ['Précipitations', 'depthRate', 'rain'],
    ['t2m_C', 'number', 'temperature'],
    ['Air', 'temperature', 'temperature'],
    ['snow_m_we', 'level', 'snow'],
    ['E0', 'number', 'other'],
    ['Evaporation', 'depthRate', 'other'],
    ['Rainy River', 'flow', 'other'],
  ] as const)('%s is %s', (name, quantity, role) => expect(driverRole({ name, quantity })).toBe(role));

  it('are the usable weather, or else the other series', () => {
    const [flow, rain, temperature, power] = madeUpRiver(2);
    const unusable = [
      daily(
        'Snow',
        'depth',
        flow.members[0].map(() => 0),
      ),
      daily('Rain gauge', 'depthRate', [1, 2]),
      { ...rain, name: 'Rain, made up', synthetic: true },
    ];
    expect(suggestDrivers([flow, rain, temperature, power, ...unusable], flow)).toEqual([rain, temperature]);
    const partial = changed({ ...rain, name: 'Rain, new gauge' }, (value, day) => (day < START + 300 ? NaN : value));
    expect(suggestDrivers([flow, rain, partial], flow)).toEqual([rain]);
    expect(suggestDrivers([flow, partial], flow)).toEqual([partial]);
    expect(suggestDrivers([flow, power, ...unusable], flow)).toEqual([power]);
  });
});
