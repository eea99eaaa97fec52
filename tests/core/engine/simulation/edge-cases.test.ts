/** Small inputs of kinds that have broken other tools in this field. */
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { toStored, unitOf } from '../../../../src/core/base/units/quantities.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { readDataFile, seriesOfReading } from '../../../../src/core/exchange/formats/read.ts';
import {
  DAY,
  formula,
  fromSeries,
  inflow,
  lake,
  modelOf,
  plant,
  problemsOf,
  release,
  rounded,
  run,
  series,
} from '../../../support/models.ts';

const STEPS = [{ unit: 'day', count: 1 }, { unit: 'day', count: 7 }, { unit: 'month' }];

describe('calendar and units', () => {
  const points = [
    { date: '01-01', value: 10 },
    { date: '03-01', value: 20 },
  ];
  const ways = {
    'a pattern by date': [release('atLeast', { kind: 'seasonal', between: 'step', points })],
    'a pattern by month': [
      release('atLeast', { kind: 'monthly', values: range(12).map((month) => (month < 2 ? 10 : 20)) }),
    ],
    'two seasons': [
      release('atLeast', 10, { when: { from: '01-01', to: '02-28' } }),
      release('atLeast', 20, { when: { from: '03-01', to: '12-31' } }),
    ],
  };
  test.each(Object.entries(ways))('a minimum release by %s steps up on 1 March in every kind of year', (_, rules) => {
    const from27February = (year: number) =>
      run({ start: `${year}-02-27`, end: `${year}-03-02`, elements: [lake()], rules }).of('release');
    expect(from27February(2023)).toEqual([10, 10, 20, 20]);
    expect(from27February(2024)).toEqual([10, 10, 10, 20, 20]);
    expect(from27February(2100)).toEqual([10, 10, 20, 20]);
  });

  test.each(Object.entries(ways))('a week across 1 March counts each of its days under %s', (_, rules) => {
    const [week] = run({ start: '2023-02-25', days: 7, step: STEPS[1], elements: [lake()], rules }).of('release');
    expect(week).toBeCloseTo((4 * 10 + 3 * 20) / 7, 12);
  });

  test.each([
    ['2023-01', 2.6784, 31],
    ['2023-02', 2.4192, 28],
    ['2024-02', 2.5056, 29],
  ])('%s: %d hm³ is 1 m³/s', (month, volume, days) => {
    const text = `date,Inflow [hm³/month]\n2022-12,2.6784\n${month},${volume}\n`;
    const stored = seriesOfReading(readDataFile(new TextEncoder().encode(text), 'volumes.csv')).series;
    const { of } = run(
      { start: `${month}-01`, days, step: STEPS[2], elements: [lake(), inflow(fromSeries('Inflow'))] },
      [...stored],
    );
    expect(of('inflow')[0]).toBeCloseTo(1, 12);
    expect(of('storage')[0]).toBeCloseTo(50 + volume, 12);
  });

  test.each(STEPS)('a shortfall of 1 m³/s through 2023 is 31.536 hm³ at a step of %j', (step) => {
    const objectives = [{ kind: 'deficit', of: variableOf('Lake', 'outflow'), target: 3 }];
    const found = run({ days: 365, step, elements: [lake(), inflow(2)], rules: [release('exactly', 2)], objectives });
    expect(found.objectives[0]).toBeCloseTo(31.536, 9);
  });

  test.each(STEPS)('a lag, a ramp and a window are durations at a step of %j', (step) => {
    const elements = [inflow(5, 'Reach'), { kind: 'reach', name: 'Reach', travelTime: 10 }];
    expect(run({ days: 59, step, elements }).of('storage', 'Reach').at(-1)).toBeCloseTo(5 * 10 * DAY, 12);

    const rules = [{ kind: 'level-ramp', fall: 0.1 }, release('exactly', 500)];
    expect(
      run({ days: 59, step, elements: [lake()], rules })
        .of('level')
        .at(-1),
    ).toBeCloseTo(150 - 5.9, 9);

    // The mean of the last 5 of the days 0, 1, 2 … is today's less 2.
    const counted = series('Count', range(100), { start: '2022-12-22' });
    const found = run({ days: 59, step, elements: [lake(), inflow(formula('MEAN(Count, 5 days)'))] }, [counted]);
    const total = found.of('inflow').reduce((sum, flow, at) => sum + flow * found.timeline.days[at], 0);
    expect(total).toBeCloseTo(59 * (10 + 29 - 2), 9);
  });

  test('a window on simulated values that is no whole number of steps is refused', () => {
    const rules = [release('exactly', formula('MEAN(Lake.inflow, 10 days)'))];
    expect(problemsOf({ days: 70, step: STEPS[1], elements: [lake()], rules }).join()).toMatch(/once each 7 days/);
  });

  test('a series that ends a day early is named with both dates', () => {
    const short = series('Gauge', range(364));
    expect(problemsOf({ days: 365, elements: [lake(), inflow(fromSeries('Gauge'))] }, [short])).toEqual([
      'Inflow “River”, flow: The series “Gauge” ends on 2023-12-30, and the run on 2023-12-31.',
    ]);
  });

  test('a gap is named with its date, also where a window reaches back to it', () => {
    const gappy = series('Gauge', [1, NaN, 1, 1, 1]);
    const given = { start: '2023-01-04', days: 2, elements: [lake(), inflow(formula('MEAN(Gauge, 3 days)'))] };
    expect(problemsOf(given, [gappy]).join()).toMatch(/“Gauge” has a gap on 2023-01-02/);
    expect(problemsOf({ ...given, start: '2023-01-05', days: 1 }, [gappy])).toEqual([]);
  });

  test('an ensemble runs its dry member, and names the one with a gap', () => {
    const members = range(50).map((member) => (member === 3 ? [0, 0] : member === 7 ? [1, NaN] : [member, member]));
    const model = modelOf({ days: 2, elements: [lake(), inflow(fromSeries('Gauge'))] });
    const { runs, warnings } = simulate(model, [series('Gauge', members)], [variableOf('Lake', 'inflow')]);
    expect(runs).toHaveLength(49);
    expect(runs.map(({ found }) => found[0][1])).toEqual(members.filter((_, at) => at !== 7).map(([flow]) => flow));
    expect(warnings.map(({ message }) => message).join()).toMatch(/Member 8 .* gap on 2023-01-02/);
    expect(viewRun(model, [series('Gauge', members)], {})).toMatchObject({ memberCount: 49 });
  });
});

describe('water balance and power', () => {
  test('evaporation takes a lake below its dead level and down to empty, and draws nothing from upstream', () => {
    const lower = lake({ name: 'Lower', deadLevel: 100.025, initialStorage: 0.025, evaporation: 10 });
    const { of } = run({
      days: 4,
      elements: [lake({ to: 'Lower', evaporation: 10 }), lower],
      rules: [release('atLeast', 5, { reservoir: 'Lower' })],
    });
    expect(rounded(of('storage', 'Lower'))).toEqual([0.015, 0.005, 0, 0]);
    expect(rounded(of('evaporation', 'Lower').map((flow) => flow * DAY))).toEqual([0.01, 0.01, 0.005, 0]);
    expect([...of('outflow'), ...of('outflow', 'Lower')]).toEqual(Array(8).fill(0));
  });

  test('a negative net inflow is taken by a half-full lake, and reported by an empty one', () => {
    const net = [series('Net', [5, -3, 5])];
    const half = run({ days: 3, elements: [lake(), inflow(fromSeries('Net'))] }, net);
    expect(rounded(half.of('storage'))).toEqual(rounded([5, 2, 7].map((flow) => 50 + flow * DAY)));
    expect(half.warnings).toEqual([]);
    const empty = run(
      { days: 3, elements: [lake({ initialStorage: 0 }), inflow(fromSeries('Net'))], rules: [release('exactly', 4)] },
      net,
    );
    expect(rounded(empty.of('unmet'))).toEqual([0, 2, 0]);
    expect(empty.warnings.join()).toMatch(/on 2023-01-02: a loss of 0.1728 hm³/);
  });

  test('a pool drains over a free crest as the closed form says, and never below it', () => {
    const outlets = [{ name: 'Weir', type: 'spillway', law: 'weir', sill: 150, flow: 100 }];
    const heads = run({ days: 5, elements: [lake({ initialStorage: 51, fullLevel: 150, outlets })] })
      .of('level')
      .map((level) => level - 150);
    // dh/dt = −100 h^1.5 / 10⁶
    heads.forEach((head, day) => expect(Math.abs(head - (1 + 0.5e-4 * 86_400 * (day + 1)) ** -2)).toBeLessThan(0.002));
    expect(Math.min(...heads)).toBeGreaterThan(0);
  });

  test('Muskingum refuses K and X that give negative flows, and with subreaches conserves a pulse', () => {
    const pulse = [
      series(
        'Pulse',
        range(12).map((day) => (day === 1 ? 100 : 0)),
      ),
    ];
    const given = (subreaches: number) => ({
      days: 12,
      elements: [
        inflow(fromSeries('Pulse'), 'Reach'),
        { kind: 'reach', name: 'Reach', routing: 'muskingum', travelTime: 3, weighting: 0.4, subreaches },
      ],
    });
    expect(problemsOf(given(1), pulse).join()).toMatch(/negative flows .* at least 3 subreaches/);
    const { of } = run(given(3), pulse);
    const out = of('outflow', 'Reach');
    expect(Math.min(...out)).toBeGreaterThanOrEqual(0);
    expect(out.reduce((a, b) => a + b) + of('storage', 'Reach')[11] / DAY).toBeCloseTo(100, 10);
    expect(out.reduce((moment, flow, day) => moment + flow * (day - 1), 0) / 100).toBeCloseTo(3, 3);
  });

  const tailwater = [
    [100, 100],
    [500, 105],
  ];
  const powerWith = (flow: number, more: any = {}) =>
    run({
      elements: [lake({ fullLevel: 150 }), inflow(flow), plant({ tailwater, ...more })],
      rules: [release('exactly', 100)],
    }).of('power')[0];

  test('the tailwater rises with the spill, and a negative head gives no power', () => {
    expect(powerWith(100)).toBeCloseTo(44.145, 9);
    expect(powerWith(500)).toBeCloseTo(39.7305, 9);
    expect(powerWith(100, { tailwater: [[0, 160]] })).toBe(0);
  });

  test('a day’s energy is the same entered in feet and cfs', () => {
    const [ft, cfs] = (['level', 'flow'] as const).map(
      (quantity) => (shown: number) => toStored(shown, unitOf(quantity, 'us')),
    );
    const flow = cfs(3531.4667);
    const elements = [
      lake({ fullLevel: ft(492.126) }),
      inflow(flow),
      plant({
        fullFlow: flow,
        tailwater: [
          [flow, ft(328.084)],
          [cfs(17_657.33), ft(344.488)],
        ],
      }),
    ];
    expect(24 * run({ elements, rules: [release('exactly', flow)] }).of('power')[0]).toBeCloseTo(1059.48, 2);
  });
});

describe('curves and rules', () => {
  test('a flood past the table’s last row gives a dated warning, and loses no water', () => {
    const outlets = [{ name: 'Weir', type: 'spillway', law: 'weir', sill: 199, flow: 10 }];
    const { of, warnings } = run(
      { days: 2, elements: [lake({ initialStorage: 99, fullLevel: 199, outlets }), inflow(fromSeries('Flood'))] },
      [series('Flood', [0, 300])],
    );
    expect(of('level')[1]).toBeGreaterThan(205);
    expect(of('storage')[1] + of('spill')[1] * DAY).toBeCloseTo(99 + 300 * DAY, 10);
    expect(warnings.join()).toMatch(/above the table’s last row, 200 m, on 2023-01-02/);
  });

  test('a sill under the bed is caught with both values', () => {
    const outlets = [{ name: 'Low', type: 'gated', law: 'orifice', sill: 95 }];
    expect(problemsOf({ elements: [lake({ outlets })] })).toEqual([
      'Reservoir “Lake”, outlet “Low”: Its sill, 95 m, is below the reservoir’s bed, 100 m.',
    ]);
  });

  test('a release table and an efficiency curve may fall, and storage may not', () => {
    const points = [
      [100, 10],
      [140, 30],
      [160, 20],
    ].map(([at, value]) => ({ at, value }));
    const humped = plant({
      efficiency: [
        [0.2, 0.6],
        [0.7, 0.92],
        [1, 0.85],
      ],
    });
    const { of } = run({
      elements: [lake(), humped],
      rules: [release('exactly', { kind: 'table', of: variableOf('Lake', 'level'), points })],
    });
    expect(of('release')[0]).toBeCloseTo(25, 12);
    expect(
      problemsOf({
        elements: [
          lake({
            table: [
              [100, 0],
              [110, 60],
              [120, 55],
            ],
          }),
        ],
      }).join(),
    ).toMatch(/Row 3, storage: 55 hm³ .* 60 hm³/);
  });

  test('minimum 50, maximum 30 and an outlet of 20 release 20, and say why', () => {
    const outlets = [{ name: 'Gate', type: 'gated', law: 'constant', flow: 20 }];
    const { of, model } = run({
      elements: [lake({ outlets })],
      rules: [release('atLeast', 50), release('atMost', 30)],
    });
    expect(of('release')).toEqual([20]);
    const [why] = explain(model, [], '2023-01-01').reservoirs;
    expect(why.governedBy).toBe('Outlet and turbine capacity');
    expect(why.headline).toBe(
      'Released 20 m³/s, 30 m³/s less than the rules wanted: the outlets could pass only 20 m³/s.',
    );
    expect(why.rules.map(({ status, missedBy }) => [status, missedBy])).toEqual([
      ['lost', 30],
      ['met', 0],
    ]);
  });
});
