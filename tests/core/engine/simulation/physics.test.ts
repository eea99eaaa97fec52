import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { interpolate } from '../../../../src/core/numerics/kernel/tables.ts';
import { DAY, fromSeries, inflow, lake, plant, release, rounded, run, series } from '../../../support/models.ts';

const GAMMA = 0.00981;
/** So wide that its level stays at 150 m. */
const sea = (more: any = {}) =>
  lake({
    table: [
      [100, 0],
      [200, 2e9],
    ],
    initialStorage: 1e9,
    ...more,
  });
const FRANCIS = [0, 0.29, 0.48, 0.61, 0.71, 0.82, 0.86, 0.9, 0.9, 0.89, 0.88].map((value, at) => [at / 10, value]);
const gate = { name: 'Gate', type: 'gated', law: 'constant', flow: 1000 };
const generate = (power: any) => ({ kind: 'power', limit: 'exactly', power });

describe('reservoirs', () => {
  test('rain, evaporation and seepage add up', () => {
    const evaporation = { kind: 'monthly', values: range(12).map((month) => 2 + month) };
    const { of } = run({
      start: '2023-01-31',
      days: 2,
      elements: [lake({ rain: 10, evaporation, seepage: 1, evaporationFlow: 0.5 })],
    });
    expect(rounded(of('storage'))).toEqual(rounded([50.008 - 1.5 * DAY, 50.015 - 3 * DAY]));
  });

  test('with no area column, the area is the slope of storage', () => {
    const { of } = run({
      elements: [
        lake({
          table: [
            [100, 0],
            [200, 300],
          ],
          evaporation: 10,
        }),
      ],
    });
    expect(of('storage')[0]).toBeCloseTo(50 - 0.03, 12);
  });

  test('an open orifice drains the lake as Torricelli says', () => {
    const outlets = [
      { name: 'Bottom', type: 'gated', law: 'orifice', sill: 100, opening: 2, coefficient: 0.6, count: 2 },
    ];
    const levels = run({ days: 12, elements: [lake({ outlets })], rules: [release('exactly', 1e4)] }).of('level');
    const rate = (2 * 0.6 * 2 * Math.sqrt(2 * 9.81) * DAY) / 2;
    levels.forEach((level, day) =>
      expect(Math.abs(level - 100 - (Math.sqrt(50) - rate * (day + 1)) ** 2)).toBeLessThan(0.05),
    );
  });

  test('a gate’s capacity follows the level within a month, unless told not to', () => {
    const outlets = [
      {
        name: 'Gate',
        type: 'gated',
        law: 'table',
        table: [
          [100, 0],
          [200, 40],
        ],
      },
    ];
    const after = (capacityAt: string) =>
      run({
        days: 31,
        step: { unit: 'month' },
        elements: [lake({ outlets, capacityAt })],
        rules: [release('exactly', 1e4)],
      }).of('storage')[0];
    expect(after('step')).toBeCloseTo(50 * Math.exp(-0.4 * DAY * 31), 1);
    expect(after('start')).toBeCloseTo(0, 9);
  });

  test('as a flood leaves a small pond with open gates, the level settles where they pass the inflow', () => {
    const outlets = [
      { name: 'Gate', type: 'gated', law: 'orifice', opening: 2.5 },
      { name: 'Crest', type: 'overtopping', law: 'weir', flow: 15, exponent: 2 },
    ];
    const pond = lake({
      table: [
        [100, 0],
        [200, 1],
      ],
      fullLevel: 150,
      crestLevel: 150,
      initialStorage: 0.55,
      outlets,
    });
    const { of } = run({ elements: [pond, inflow(40)], rules: [release('exactly', 1000)] });
    expect(of('level')[0]).toBeCloseTo(100 + (40 / 2.5) ** 2 / (2 * 9.81), 1);
  });

  test('a crest holds water above full, and the rest overtops', () => {
    const given = (outlets: any[]) => ({
      days: 30,
      elements: [lake({ initialStorage: 60, fullLevel: 160, crestLevel: 162, outlets }), inflow(60)],
    });
    const ideal = run(given([]));
    expect(rounded([ideal.of('level')[29], ideal.of('overtopping')[29]])).toEqual([162, 60]);
    expect(ideal.warnings.join()).toMatch(/overtopped on 30 days, first on 2023-01-01/);
    const overCrest = run(given([{ name: 'Crest', type: 'overtopping', law: 'weir', flow: 15, exponent: 2 }]));
    expect(overCrest.of('level')[29]).toBeCloseTo(164, 1);
  });

  test('turbines stop at the minimum operating level, and gates at the dead level', () => {
    const given = (outlets: any[]) => ({
      days: 3,
      elements: [lake({ deadLevel: 140, minimumLevel: 145, outlets }), plant()],
      rules: [release('exactly', 100)],
    });
    expect(rounded(run(given([])).of('level'))).toEqual([145, 145, 145]);
    const { of } = run(given([gate]));
    expect(rounded(of('level'))).toEqual([150 - 100 * DAY, 140, 140]);
    expect(rounded(of('turbine').map((flow) => flow * DAY))).toEqual([5, 0, 0]);
  });

  test('the bypass goes round the plant, and counts as release', () => {
    const { of } = run({ elements: [sea({ bypass: 9 }), plant()], rules: [release('atLeast', 20)] });
    expect(rounded([of('release')[0], of('turbine')[0], of('outlet')[0]])).toEqual([20, 11, 9]);
  });
});

describe('plants', () => {
  const curve = { x: FRANCIS.map(([load]) => load), y: FRANCIS.map(([, value]) => value) };
  const days = 400;

  test('a plant runs the number of units that yields most', () => {
    const flows = range(days).map((day) => (100 * (day + 0.37)) / days);
    const powers = run(
      {
        days,
        elements: [sea(), plant({ units: 3, efficiency: FRANCIS })],
        rules: [release('exactly', fromSeries('Q'))],
      },
      [series('Q', flows)],
    ).of('power');
    flows.forEach((flow, day) => {
      const efficiencies = [1, 2, 3].map((units) =>
        0.03 * flow <= units ? interpolate(curve, (0.03 * flow) / units) : 0,
      );
      expect(Math.abs(powers[day] - GAMMA * flow * 50 * Math.max(...efficiencies))).toBeLessThan(0.005);
    });
  });

  test.each([
    ['a curve', { units: 3, efficiency: FRANCIS }],
    [
      'head loss and a rising tailwater',
      {
        headLoss: 4,
        tailwater: [
          [0, 100],
          [100, 103],
        ],
      },
    ],
  ])('a power target is met with %s', (_, more) => {
    const targets = range(days).map((day) => 2 + (34 * day) / days);
    const stored = [series('P', targets, { quantity: 'power' })];
    const powers = run({ days, elements: [sea(), plant(more)], rules: [generate(fromSeries('P'))] }, stored).of(
      'power',
    );
    targets.forEach((target, day) => expect(Math.abs(powers[day] / target - 1)).toBeLessThan(1e-3));
  });

  test('a power target allows for the level that it draws down', () => {
    expect(run({ elements: [lake(), plant()], rules: [generate(30)] }).of('power')[0]).toBeCloseTo(30, 4);
  });

  test('head loss grows with the square of the flow', () => {
    expect(
      run({ elements: [sea(), plant({ headLoss: 8 })], rules: [release('exactly', 50)] }).of('head', 'Plant')[0],
    ).toBeCloseTo(48, 5);
  });

  test('no unit runs under its minimum load', () => {
    const given = {
      days: 4,
      elements: [sea({ outlets: [gate] }), plant({ units: 2, minimumLoad: 0.7 })],
      rules: [release('exactly', fromSeries('Q'))],
    };
    const { of } = run(given, [series('Q', [30, 35, 60, 70])]);
    expect(rounded(of('turbine'))).toEqual([0, 35, 50, 70]);
    expect(rounded(of('outlet'))).toEqual([30, 0, 10, 0]);
  });

  test('outages take units away on their dates, and by their share of a longer step', () => {
    const out = plant({
      units: 4,
      outages: [
        { from: '2023-01-02', to: '2023-01-03', units: 1 },
        { from: '2023-01-03', to: '2023-01-03', units: 3 },
      ],
    });
    const given = { days: 4, elements: [sea(), out], rules: [release('exactly', 100)] };
    expect(rounded(run(given).of('turbine'))).toEqual([100, 75, 0, 100]);
    expect(run({ ...given, step: { unit: 'day', count: 4 } }).of('turbine')[0]).toBeCloseTo(275 / 4, 9);
  });

  test('the turbines take no more than the installed power needs', () => {
    const { of } = run({
      elements: [sea({ outlets: [gate] }), plant({ capacity: 22.0725 })],
      rules: [release('exactly', 100)],
    });
    expect(rounded([of('turbine')[0], of('outlet')[0], of('power')[0]], 4)).toEqual([50, 50, 22.0725]);
  });

  test('a run-of-river plant turbines what it can and spills the rest', () => {
    const { of } = run(
      { days: 2, elements: [inflow(fromSeries('Q'), 'Plant'), plant({ reservoir: undefined, headwater: 110 })] },
      [series('Q', [40, 130])],
    );
    expect(rounded(of('power', 'Plant'))).toEqual(rounded([40, 100].map((flow) => GAMMA * flow * 10 * 0.9)));
    expect([of('spill', 'Plant'), of('outflow', null)]).toEqual([
      [0, 30],
      [40, 130],
    ]);
  });

  test('two plants on one pond load in order, by flow or by power, each to its own river', () => {
    const elements = [
      sea(),
      plant(),
      plant({ name: 'Second', tailwater: [[0, 125]], to: 'Side' }),
      { kind: 'junction', name: 'Side' },
    ];
    const byFlow = run({ elements, rules: [release('exactly', 130)] });
    expect(rounded([byFlow.of('turbine', 'Plant')[0], byFlow.of('outflow', 'Side')[0]])).toEqual([100, 30]);
    expect(run({ elements, rules: [generate(55)] }).of('power')[0]).toBeCloseTo(55, 4);
  });
});

describe('the river', () => {
  test('a lag delays the flow, after what was in transit at the start', () => {
    const through = (travelTime: number) =>
      run(
        {
          days: 4,
          elements: [inflow(fromSeries('Q'), 'Reach'), { kind: 'reach', name: 'Reach', travelTime, initialFlow: 7 }],
        },
        [series('Q', [10, 20, 30, 40])],
      ).of('outflow', 'Reach');
    expect(through(0)).toEqual([10, 20, 30, 40]);
    expect(through(2)).toEqual([7, 7, 10, 20]);
    expect(through(1.5)).toEqual([7, 8.5, 15, 25]);
  });

  test('Muskingum routing gives the textbook’s coefficients', () => {
    const flows = [10, 10, 50, 90, 60, 30, 10, 10];
    const [k, x] = [2, 0.2];
    const reach = { kind: 'reach', name: 'Reach', routing: 'muskingum', travelTime: k, weighting: x, initialFlow: 10 };
    const out = run({ days: 8, elements: [inflow(fromSeries('Q'), 'Reach'), reach] }, [series('Q', flows)]).of(
      'outflow',
      'Reach',
    );
    const [c0, c1, c2] = [0.5 - k * x, 0.5 + k * x, k * (1 - x) - 0.5].map((part) => part / (k * (1 - x) + 0.5));
    expect(out[0]).toBeCloseTo(10, 12);
    for (let day = 1; day < 8; day++)
      expect(out[day]).toBeCloseTo(c0 * flows[day] + c1 * flows[day - 1] + c2 * out[day - 1], 10);
  });

  test('a channel loses what it cannot carry', () => {
    const { of } = run({
      elements: [inflow(30, 'Canal'), { kind: 'channel', name: 'Canal', capacity: 20, to: 'Lake' }, lake()],
    });
    expect([of('inflow'), of('spill', 'Canal'), of('outflow', null)]).toEqual([[20], [10], [10]]);
  });

  test('a diversion leaves its minimum in the river, and returns its share where it is told', () => {
    const town = { kind: 'diversion', name: 'Town', demand: 10, leaves: 2, returned: 0.25, returnTo: 'Lake' };
    const { of } = run({ days: 2, elements: [inflow(fromSeries('Q'), 'Town'), town, lake()] }, [series('Q', [20, 6])]);
    expect([of('delivered', 'Town'), of('shortage', 'Town'), of('outflow', 'Town'), of('inflow')]).toEqual([
      [10, 4],
      [0, 6],
      [10, 2],
      [2.5, 1],
    ]);
  });

  test('a pump lifts water back up until there is no room, and its power counts against the system’s', () => {
    const upper = lake({
      name: 'Upper',
      to: 'Lake',
      table: [
        [300, 0],
        [310, 10],
      ],
      initialStorage: 5,
    });
    const pump = { kind: 'pump', name: 'Pump', from: 'Lake', to: 'Upper', flow: 100, capacity: 40, efficiency: 0.8 };
    const { of } = run({ days: 3, elements: [upper, lake(), pump] });
    expect(rounded(of('storage', 'Upper'))).toEqual([5 + 40 * DAY, 10, 10].map((value) => Number(value.toFixed(6))));
    expect(of('storage').at(-1)).toBeCloseTo(45, 10);
    expect(of('power', null)[0]).toBeCloseTo((-GAMMA * 40 * 155) / 0.8, 10);
  });
});
