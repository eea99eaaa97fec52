import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { forecastSource } from '../../../../src/core/base/series/modelled.ts';
import { firstDayOfStep, type Series } from '../../../../src/core/base/series/series.ts';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { catchmentSchema } from '../../../../src/core/engine/schema/catchments.ts';
import { calibrate, calibrationOptionsSchema } from '../../../../src/core/inflows/catchments/calibration.ts';
import { simulateFlow } from '../../../../src/core/inflows/catchments/catchment.ts';
import { recordOnMorning } from '../../../../src/core/inflows/ensembles/known.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { fillSeries, type Fill } from '../../../../src/core/numerics/records/fill.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { writeBriefing } from '../../../../src/core/studies/operation/briefing.ts';
import { computeWaterValues } from '../../../../src/core/studies/operation/value-training.ts';
import { testCaseSchema, testSetupSchema } from '../../../../src/core/studies/operation/requests.ts';
import {
  decideStep,
  advanceTestCase,
  testBedWarnings,
  testTimeline,
} from '../../../../src/core/studies/operation/test-bed.ts';
import { LITTLE_EFFORT, decide, flatLake, idealPlant, river, seriesOf, smallModel } from '../../../support/dispatch.ts';
import { startingStates } from '../../../../src/core/studies/operation/starts.ts';
import { midnight, timedSeries, ZONE } from '../../../support/hourly.ts';

const solver = await loadSolver();
const [FIRST, DAYS] = ['2010-01-01', 11 * 365];
const named = (name: string) => ({ kind: 'series', name });
const formula = (text: string) => ({ kind: 'formula', text });

const INFLOWS = {
  series: named('River'),
  derived: named('Both'),
  runoff: formula('[Runoff] * 900 km2'),
  'by an index': formula('[River] * (1 + [Index]) + MEAN([Gauge], 5 days)'),
  'by the weather': formula('IF([Warmth] > 5 °C, 2 * [River], LAG([River], 2 days))'),
  unitless: formula('[Index] * 20 m3/s'),
  rating: { kind: 'table', of: named('Stage'), points: [0, 9].map((at) => ({ at, value: 5 * at })) },
  monthly: named('Monthly'),
};
const FILLS: Fill['method'][] = [
  { kind: 'interpolation' },
  { kind: 'seasonal' },
  { kind: 'regression', names: ['Gauge'] },
];

const worlds = fc.record({
  seed: fc.nat(),
  morning: fc.integer({ min: toDay('2019-01-05'), max: toDay('2020-06-01') }),
  fill: fc.constantFrom(...FILLS),
  factor: fc.constantFrom(1, 1.3),
  method: fc.constantFrom('median-scenario', 'median-decision', 'unique-decision'),
});
type World = (typeof worlds extends fc.Arbitrary<infer Value> ? Value : never) & { inflow: object; forecast: string };

/** Two `futures` give records that are the same before the morning, and nowhere after. All else is made from them. */
function projectIn({ seed, morning, fill, forecast, factor, inflow }: World, future: number) {
  let stream = seed;
  function measured(name: string, quantity: Series['quantity'], size: number, step: Series['step'] = 'day'): Series {
    const [past, later] = [seedRandom(stream++), seedRandom(stream + 1000 * future)];
    const blank = { ...seriesOf(name, quantity, [[0]], FIRST), step };
    const values = Float64Array.from(range(step === 'day' ? DAYS : 131), (index) => {
      const isPast = firstDayOfStep(blank, index + 1) <= morning;
      return size * (isPast ? 0.2 + uniform(past) : 0.2 + future * uniform(later));
    });
    return { ...blank, members: [values] };
  }
  const weather = [measured('Rain', 'depthRate', 6), measured('Warmth', 'temperature', 9)];
  const given = catchmentSchema.parse({
    flow: 'River',
    area: 400,
    precipitation: 'Rain',
    temperature: 'Warmth',
    timeBase: 2,
  });
  const whole = simulateFlow(given, weather);
  const gauge = {
    ...whole,
    name: 'Gauge',
    members: [whole.members[0].map((value, day) => value / 2 + (day % 3) / 50)],
  };
  const isLost = (day: number) =>
    (day >= morning - 2 && day <= morning + 1) || (day >= morning - 365 && day < morning - 361);
  const gappy = {
    ...whole,
    members: [whole.members[0].map((value, day) => (isLost(whole.start + day) ? NaN : value))],
  };
  const flow = fillSeries(gappy, { method: fill }, [gauge]).series;
  const forecasts = range(12).map((index) => {
    const issued = morning - 5 + index;
    const members = [8, 20].map((value) => new Float64Array(7).fill(value + index * (issued > morning ? future : 1)));
    // Some agencies begin each issue with the days just past.
    return { issued, start: issued > morning ? issued - 2 : issued + 1, members };
  });
  const latest = [0, 1].map((member) => range(18).map((day) => forecasts[Math.min(day, 11)].members[member][0]));
  const archive = { ...seriesOf('Agency', 'flow', latest, isoDate(morning - 4)), forecasts };
  const series = [
    ...[...weather, flow, gauge, archive, measured('Runoff', 'depthRate', 1), measured('Index', 'number', 1)],
    ...[measured('Stage', 'level', 4), measured('Monthly', 'flow', 9, 'month'), measured('Price', 'price', 40)],
    ...[measured('Load', 'power', 9), measured('Demand', 'flow', 3), measured('Evaporation', 'flow', 1)],
    measured('Storage', 'volume', 9),
  ];
  const fitting = calibrationOptionsSchema.parse({ evaluations: 10, validateFrom: isoDate(morning + 1) });
  const catchments = {
    model: () => [given],
    'model fitted on later years': () => [calibrate(given, series, fitting).catchment],
  };
  const rule = (name: string, limit: string, text: string) => ({
    kind: 'release',
    id: name,
    name,
    reservoir: 'Lake',
    limit,
    flow: formula(text),
  });
  const model = smallModel(
    [
      { kind: 'inflow', name: 'In', to: 'Lake', flow: inflow, factor },
      flatLake('Lake', 200, 100, { to: 'Farms', seepage: named('Evaporation') }),
      idealPlant('Plant', 50, { reservoir: 'Lake' }),
      { kind: 'diversion', name: 'Farms', demand: named('Demand') },
    ],
    {
      horizon: 6,
      exportPrice: named('Price'),
      load: named('Load'),
      catchments: catchments[forecast]?.() ?? [],
      forecasts: forecast === 'archive' ? [{ flow: 'River', forecast: 'Agency' }] : [],
    },
    {
      derivedSeries: [{ name: 'Both', terms: [{ series: 'River' }, { series: 'Gauge' }], meanDays: 3 }],
      rules: [
        rule('Fish', 'atLeast', '[Index] * 2 m3/s + [Gauge] / 9'),
        rule('Follow', 'exactly', 'MEAN([Monthly], 9 days)'),
      ],
      observations: [{ of: { kind: 'variable', element: 'Lake', variable: 'storage' }, series: 'Storage' }],
    },
  );
  return { model, series };
}

async function answerOfToday(world: World, future: number, more = {}) {
  const { model, series } = projectIn(world, future);
  const date = isoDate(world.morning);
  const values = await computeWaterValues(solver, createBasin(model, series), Number(date.slice(0, 4)), LITTLE_EFFORT);
  const { basin, situation, choice, outlook } = await decide(
    model,
    series,
    { date, method: world.method, members: 3, ...more },
    values,
  );
  return { values, choice, outlook, briefing: writeBriefing(solver, basin, situation) };
}

/** The test bed starts on that morning: the days before it hold filled values, which it takes for what came. */
async function answerOfTestBed(world: World, future: number) {
  const { model, series } = projectIn(world, future);
  const basin = createBasin(model, series);
  const setup = testSetupSchema.parse({ from: isoDate(world.morning), to: isoDate(world.morning), members: 3 });
  const trial = { setup, testCase: testCaseSchema.parse(world), storages: [8], endValue: 'flat' as const };
  return decideStep(solver, basin, trial, testTimeline(basin, setup), []);
}

describe('nothing measured from a morning on is read', { timeout: 120_000 }, () => {
  const cases = [
    ...Object.keys(INFLOWS).map((name) => ({ name, forecast: 'none', source: 'history' })),
    ...['series', 'derived'].flatMap((name) => [
      { name, forecast: 'archive', source: 'imported' },
      { name, forecast: 'model', source: 'catchment' },
      { name, forecast: 'model fitted on later years', source: 'history' },
    ]),
  ];
  it.each(cases.map((each, seed) => ({ ...each, seed })))(
    'by Today or the test bed, with an inflow that is $name, and $forecast to forecast it',
    async ({ name, forecast, source, seed }) => {
      const property = fc.asyncProperty(worlds, async (drawn) => {
        const world = { ...drawn, inflow: INFLOWS[name], forecast };
        const answer = await answerOfToday(world, 1);
        expect(answer.values && answer.briefing.rules).toBeDefined();
        expect(answer.briefing.inflows[0].source).toBe(source);
        expect(await answerOfToday(world, 3)).toEqual(answer);
        expect(await answerOfTestBed(world, 3)).toEqual(await answerOfTestBed(world, 1));
      });
      await fc.assert(property, { seed, numRuns: 2, endOnFailure: true });
    },
  );

  const plain: World = {
    seed: 1,
    morning: toDay('2019-06-10'),
    fill: FILLS[0],
    forecast: 'none',
    factor: 1,
    method: 'unique-decision',
    inflow: INFLOWS.runoff,
  };

  it('though the two futures do differ to foresight', async () => {
    const [one, other] = await Promise.all([1, 3].map((future) => answerOfToday(plain, future, { source: 'record' })));
    expect(one.outlook.expectedCost).not.toBeCloseTo(other.outlook.expectedCost, 0);
  });

  it('by a test bed that has rolled up to that morning', async () => {
    const [one, other] = await Promise.all(
      [1, 3].map((future) => {
        const { model, series } = projectIn({ ...plain, fill: { kind: 'constant', value: 3 } }, future);
        const setup = testSetupSchema.parse({ from: '2019-06-06', to: '2019-06-11', members: 3 });
        const testCase = testCaseSchema.parse({ method: 'unique-decision' });
        // A month's mean is what came on each of its days, so the rules that read one are left out.
        const basin = createBasin({ ...model, rules: model.rules.slice(0, 1) }, series);
        return advanceTestCase(solver, basin, { setup, testCase, storages: [8], endValue: 'flat' }, []);
      }),
    );
    expect(other.slice(0, 4)).toEqual(one.slice(0, 4));
    expect(other[4].plannedPower).toBe(one[4].plannedPower);
    expect(other[4].storages).not.toEqual(one[4].storages);
  });

  it('and the answer says what stood in', async () => {
    const { warnings } = (await answerOfToday({ ...plain, inflow: INFLOWS.series }, 1)).briefing;
    expect(warnings).toEqual(
      expect.arrayContaining([
        expect.stringMatching(
          /^“Price” has no value on 2019-06-10 that is known that morning, so its mean of earlier years/,
        ),
        expect.stringMatching(/^“Index” .* so its last value, [\d.]+, stands in/),
        expect.stringMatching(/^In “River”, 2 values had been filled in with the help of later ones/),
        expect.stringMatching(/^“Monthly” lacks 9 days before 2019-06-10/),
      ]),
    );
  });
});

describe('nothing measured from a morning on is read in a series with times of day', () => {
  const [date, HOUR] = ['2019-10-28', 3_600_000];
  const morning = midnight(date);
  /** Its values are `offset` hours off the project's clocks, and differ between futures once measured after midnight. */
  function measured(name, quantity, size, future, { hours, sampling, offset }) {
    const start = midnight('2016-01-01') + offset * HOUR;
    const values = range((4 * 365 * 24) / hours).map((index) => {
      const measuredAt = start + (index + Number(sampling === 'mean')) * hours * HOUR;
      return size * (2 + Math.sin(index / 7)) * (measuredAt > morning ? future : 1);
    });
    return timedSeries(name, quantity, `${hours}h`, start, values, { sampling });
  }
  async function answer(timing, future, more = {}) {
    const issues = [-18, 6, 18].map((hour) => ({
      issued: morning + hour * HOUR,
      start: morning - 24 * HOUR,
      members: [new Float64Array(120).fill(hour === 18 ? future : 2)],
    }));
    const series = [
      measured('River', 'flow', 5, future, timing),
      measured('Price', 'price', 20, future, timing),
      measured('Storage', 'volume', 1, future, timing),
      timedSeries('Agency', 'flow', '1h', issues[0].start, issues[2].members[0], { forecasts: issues }),
    ];
    const flow = formula('LAG([River], 1 day) / 2 + [Agency]');
    const model = smallModel(
      [river('Lake'), flatLake('Lake', 200, 100), idealPlant('Plant', 50, { reservoir: 'Lake' })],
      { horizon: 3, exportPrice: named('Price') },
      {
        step: '1h',
        timeZone: ZONE,
        rules: [{ kind: 'release', id: 'Fish', name: 'Fish', reservoir: 'Lake', limit: 'atLeast', flow }],
        observations: [{ of: { kind: 'variable', element: 'Lake', variable: 'storage' }, series: 'Storage' }],
      },
    );
    const { basin, situation, choice, outlook } = await decide(model, series, { date, endValue: 'flat', ...more });
    const setup = testSetupSchema.parse({ from: date, to: date });
    const testCase = testCaseSchema.parse({ method: 'unique-decision' });
    const trial = { setup, testCase, storages: [8], endValue: 'flat' as const };
    return {
      starts: startingStates(model, series, toDay(date)),
      tested: await decideStep(solver, basin, trial, testTimeline(basin, setup), []),
      ...{ choice, outlook, briefing: writeBriefing(solver, basin, situation) },
    };
  }

  it.each([
    { hours: 1, sampling: 'mean', offset: 0 },
    { hours: 1, sampling: 'reading', offset: 0 },
    { hours: 6, sampling: 'mean', offset: 1 },
    { hours: 6, sampling: 'reading', offset: 1 },
  ])('%o', async (timing) => {
    const one = await answer(timing, 1);
    expect(one.starts[0].origin).toBe('recorded');
    expect(await answer(timing, 3)).toEqual(one);
    const [seen, other] = await Promise.all([1, 3].map((future) => answer(timing, future, { source: 'record' })));
    expect(seen.outlook.expectedCost).not.toBeCloseTo(other.outlook.expectedCost, 0);
  });
});

describe('what is known ahead', () => {
  const elements = [flatLake('Lake', 100, 10), idealPlant('Plant', 50, { reservoir: 'Lake', capacity: 49 })];
  const price = seriesOf('Price', 'price', [[...range(365).map((day) => 100 - day), 10, 90]], '2019-01-01');
  const decideWith = async (series: Series, more = {}) => {
    const { choice, basin, situation } = await decide(
      smallModel(elements, { horizon: 2, exportPrice: named('Price'), ...more }),
      [series],
    );
    return { release: Math.round(choice.flows[0]), ...writeBriefing(solver, basin, situation) };
  };

  it('is a series that the project lists, or one that has no past', async () => {
    expect(await decideWith(price)).toMatchObject({ release: 10, knownAhead: [] });
    expect(await decideWith(price, { knownAhead: [{ series: 'price' }] })).toMatchObject({
      release: 0,
      knownAhead: ['Price'],
      warnings: ['Taken as known ahead, and read beyond the morning: “Price”.'],
    });
    expect(await decideWith(seriesOf('Price', 'price', [[10, 90]]))).toMatchObject({
      release: 0,
      warnings: [expect.stringContaining('taken as a schedule')],
    });
  });

  it('of an archive is what had been issued, and of a saved forecast, that morning’s', () => {
    const day = toDay('2020-01-02');
    const forecasts = [1, 2, 3].map((value) => ({
      issued: day + value - 2,
      start: day + value - 2,
      members: [Float64Array.of(value, value)],
    }));
    const archive = { ...seriesOf('Agency', 'flow', [[1, 2, 3, 3]]), forecasts };
    const saved = { ...seriesOf('Saved', 'flow', [[1, 2, 3]]), source: forecastSource('River', 1) };
    const { known } = recordOnMorning([archive, saved], day);
    expect([[...known(archive).members[0]], [...known(saved).members[0]]]).toEqual([
      [1, 2, 2, NaN],
      [1, 2],
    ]);
  });
});

it('a test bed counts the mornings on which another source stood in', () => {
  const day = toDay('2020-01-01');
  const forecasts = [{ issued: day, start: day, members: [Float64Array.of(5, 5)] }];
  const series = [
    seriesOf('River', 'flow', [range(DAYS).fill(4)], FIRST),
    { ...seriesOf('Agency', 'flow', [[5, 5]]), forecasts },
  ];
  const model = smallModel([river('Lake'), flatLake('Lake', 100, 10)], {
    horizon: 2,
    exportPrice: 30,
    forecasts: [{ flow: 'River', forecast: 'Agency' }],
  });
  const setup = testSetupSchema.parse({ from: '2020-01-01', to: '2020-01-05' });
  expect(testBedWarnings(createBasin(model, series), setup)).toEqual([
    'On 2020-01-02: The newest forecast in “Agency” that covers 2020-01-02 was issued on 2020-01-01, and is 1 day old.',
    'On 2020-01-02: The forecast ends on 2020-01-02, and so does the horizon: 1 day in place of 2.',
    'On 3 of 5 mornings, from 2020-01-03 to 2020-01-05, as on 2020-01-03: “Agency” has no forecast for 2020-01-03, so “River” is forecast by its earlier years.',
    'The operating rules see each step’s inflow as it comes. The cases that forecast do not.',
  ]);
});
