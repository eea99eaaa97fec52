import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { FIXED_CURVE, forecastRule, winterModel, WINTERS, winterSeries } from '../../../support/folsom-winters.ts';
import {
  DAY,
  inflow,
  lake,
  modelOf,
  problemsOf,
  release,
  rounded,
  run,
  series,
  timed,
} from '../../../support/models.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';

/** Flows, from each day's volume in hm³. */
const flows = (volumes: number[]) => Float64Array.from(volumes, (volume) => volume / DAY);
const WORKED = [
  [2, 3, 4],
  [3, 6, 8],
  [4, 10, 12],
  [5, 14, 20],
  [6, 20, 30],
];
const issue = (issued: string, start: string, members = WORKED) => ({
  issued: toDay(issued),
  start: toDay(start),
  members: members.map(flows),
});
const archive = (...forecasts: any[]) => [series('HEFS', WORKED, { forecasts })];
const yesterdays = issue('2022-12-31', '2023-01-01');
const given = (rule: any = {}, more: any = {}) => ({
  elements: [
    lake({
      table: [
        [100, 0],
        [300, 200],
      ],
      initialStorage: 100,
    }),
    inflow(0),
  ],
  rules: [forecastRule({ storage: 110, safeDays: 1, riskPerDay: 0.2, ...rule }), release('exactly', 1 / DAY)],
  ...more,
});
const released = (model: any, stored: any[]) =>
  rounded(
    run(model, stored)
      .of('release')
      .map((flow) => flow * DAY),
    2,
  );

test.each([
  [1, 0],
  [2, 4.5],
  [3, 5.33],
])('up to a lead of %d days, tolerances of 0, 0.2 and 0.4 need %d hm³ a day', (longestLead, needed) => {
  expect(released(given({ longestLead }), archive(yesterdays))).toEqual([needed]);
});

test('a lead can have a tolerance of its own', () => {
  expect(released(given({ tolerances: [{ lead: 3, risk: 0.2 }] }), archive(yesterdays))).toEqual([9.67]);
});

test('says which lead set the release, and on what', () => {
  const [{ rules }] = explain(modelOf(given()), archive(yesterdays), '2023-01-01').reservoirs;
  expect(rules[0].text).toMatch(
    /issued 2022-12-31, the lead of 3 days needs most: there 2 of the 5 members may end above 110 hm³, and the next wettest brings 26/,
  );
});

test('with no forecast it says so and counts the dates, and the rules beneath govern', () => {
  const [model, stored] = [given({}, { days: 3 }), archive(yesterdays)];
  expect(released(model, stored)).toEqual([5.33, 1, 1]);
  expect(run(model, stored).warnings).toEqual([
    expect.stringContaining('no current forecast on 2 days, first on 2023-01-02'),
  ]);
  expect(explain(modelOf(model), stored, '2023-01-02').reservoirs[0]).toMatchObject({
    governedBy: 'Rule 2',
    rules: [{ status: 'idle', text: expect.stringContaining('no current forecast') }, { status: 'governs' }],
  });
  expect(run(given({ when: { to: '01-01' } }, { days: 3 }), stored).warnings).toEqual([]);
});

test('an older issue serves for as long as it is told to, with the leads that it has left', () => {
  // From 94.67 hm³, the second wettest member brings 34 in the two days left.
  expect(released(given({ currentFor: 2 }, { days: 3 }), archive(yesterdays))).toEqual([5.33, 9.33, 1]);
});

test('uses no issue before it is out, though it covers the date', () => {
  const hindsight = issue(
    '2023-01-02',
    '2023-01-01',
    WORKED.map(() => [90, 90, 90]),
  );
  expect(released(given(), archive(yesterdays, hindsight))).toEqual([5.33]);
});

test('at hourly steps it takes up an issue at its hour, and counts the leads from each step', () => {
  const noon = Date.UTC(2023, 0, 1, 12);
  const members = [Float64Array.from({ length: 48 }, (_, hour) => (hour < 24 ? 12 : 36) / DAY)];
  const stored = [timed('HEFS', [[0]], { forecasts: [{ issued: noon, start: noon, members }] })];
  const found = released(given({}, { step: { unit: 'minute', minutes: 60 } }), stored);
  // (99.5 + 48 − 110) / 2. An hour later only one whole day is left: 13 hm³, onto 99.5 − 18.75 / 24.
  expect(found.slice(11, 14)).toEqual([1, 18.75, 1.72]);
});

test('a search of its tolerance scores as the fixed numbers do', () => {
  const objectives = [{ kind: 'statistic', statistic: 'last', of: variableOf('Lake', 'storage') }];
  const parameters = [{ name: 'risk', quantity: 'fraction', value: 0, min: 0, max: 1 }];
  const model = modelOf(given({ riskPerDay: { kind: 'parameter', name: 'risk' } }, { objectives, parameters }));
  expect(
    rounded(
      createEvaluator(model, archive(yesterdays))
        .evaluate([[0], [0.2], [1]])
        .flat(),
      2,
    ),
  ).toEqual([84.67, 94.67, 100]);
});

test('refuses a series that is no archive, and a lead given twice', () => {
  expect(problemsOf(given(), [series('HEFS', [1])])).toEqual([
    expect.stringContaining('“HEFS” is no archive of forecasts'),
  ]);
  const tolerances = [0, 1].map((risk) => ({ lead: 2, risk }));
  expect(problemsOf(given({ tolerances }), archive(yesterdays))).toEqual([expect.stringContaining('two tolerances')]);
});

test('the Folsom example’s policy runs on forecasts that are labelled synthetic, and has a smaller deficit', () => {
  const example = loadExample('folsom');
  const [curve, informed] = [undefined, 'Forecast-informed'].map((policy) => {
    const { model, series: stored } = resolveScenario(example.model, example.series, { policy });
    return simulate(model, stored, []);
  });
  expect(informed.warnings.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/synthetic: .*Inflow forecasts/),
  );
  expect(informed.runs[0].objectives[0]).toBeLessThan(curve.runs[0].objectives[0]);
});

describe.skipIf(withoutReferenceData())('Folsom on the real forecasts', () => {
  test.each([
    ['2014-2019', [759.5, 670.4, 784.4, 963.0, 938.1, 724.4], 978.3, 3085, 3190],
    ['2020-2024', [947.0, 797.6, 976.9, 940.7, 823.1], 987.2, 1436, 3016],
  ] as const)('%s', (winters, ends, highest, peak, fixedPeak) => {
    const stored = winterSeries(winters);
    const scores = (rule: any) =>
      WINTERS[winters].map((year) => simulate(winterModel(year, rule), stored, []).runs[0].objectives);
    const most = (found: number[][], at: number) => Math.max(...found.map((each) => each[at]));
    const found = scores(forecastRule());
    expect(found.map(([end]) => end)).toEqual(ends.map((end) => expect.closeTo(end, 0)));
    expect(most(found, 1)).toBeCloseTo(highest, 0);
    expect(most(found, 2)).toBeCloseTo(peak, 0);
    expect(most(scores(FIXED_CURVE), 2)).toBeCloseTo(fixedPeak, 0);
  });
});
