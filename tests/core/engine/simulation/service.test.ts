import { describe, expect, test } from 'vitest';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, inflow, lake, modelOf, plant, problemsOf, release, rounded, run } from '../../../support/models.ts';

/** 1 hm³ a day, which is a metre of the lake. */
const UNIT = 1 / DAY;
const inUnits = (flows: number[]) => rounded(flows.map((flow) => flow / UNIT));
const window = { inServiceFrom: '2023-01-02', inServiceTo: '2023-01-03' };

describe('a dam', () => {
  const built = {
    days: 4,
    elements: [lake({ inServiceFrom: '2023-01-03', seepage: 0.25 * UNIT, crestLevel: 200 }), plant(), inflow(UNIT)],
    rules: [release('exactly', 0.25 * UNIT)],
    objectives: [{ kind: 'spill' }],
  };

  test('passes its inflow until it is built, with no losses, power or spill, and then fills from empty', () => {
    const { of, objectives, warnings } = run(built);
    expect(inUnits(of('outflow'))).toEqual([1, 1, 0.25, 0.25]);
    expect(rounded(of('storage'))).toEqual([0, 0, 0.5, 1]);
    expect(of('power').map((power) => power > 0)).toEqual([false, false, true, true]);
    expect(objectives).toEqual([0]);
    expect(warnings).toContain('Lake is not in service until 2023-01-03, so it starts empty.');
    expect(warnings).toContain(
      'The score is of the whole run, though “Lake” is out of service on 2 days, first on 2023-01-01.',
    );
    expect(warnings.join()).not.toMatch(/overtopped/);
  });

  test('says why its rules are idle', () => {
    const [before] = explain(modelOf(built), [], '2023-01-02').reservoirs;
    expect(before).toMatchObject({
      headline: expect.stringMatching(/^Passed .*: Lake is not in service until 2023-01-03\.$/),
      governedBy: 'Out of service',
      rules: [{ status: 'idle', text: 'Not in force: Lake is not in service until 2023-01-03.' }],
    });
    expect(explain(modelOf(built), [], '2023-01-03').reservoirs[0].governedBy).toBe('Rule 1');
  });

  const retired = { elements: [lake({ inServiceTo: '2023-01-01', initialStorage: 4, drawdown: 2 }), inflow(UNIT)] };

  test('once retired, lets its water down the river at its rate, whatever the step', () => {
    expect(inUnits(run({ ...retired, days: 5 }).of('outflow'))).toEqual([0, 3, 3, 2, 1]);
    const hourly = run({ ...retired, days: 5, step: { unit: 'minute', minutes: 60 } }).of('storage');
    expect(rounded(hourly.filter((_, hour) => hour % 24 === 23))).toEqual([5, 3, 1, 0, 0]);
  });

  test('goes on draining from a saved state', () => {
    const { state } = simulate(modelOf({ ...retired, days: 2 }), [], [], { continues: true });
    const { runs } = simulate(modelOf({ ...retired, days: 4 }), [], [variableOf('Lake', 'storage')], { from: state });
    expect(rounded([...runs[0].found[0]])).toEqual([1, 0]);
  });

  test('changes at the nearest edge of a long step, and says so', () => {
    const { of, warnings } = run({
      days: 90,
      step: { unit: 'month' },
      elements: [lake({ inServiceFrom: '2023-02-20' }), inflow(1)],
    });
    expect(rounded(of('outflow'))).toEqual([1, 1, 0]);
    expect(warnings).toContainEqual(expect.stringContaining('its change on 2023-02-20 takes effect on 2023-03-01'));
  });
});

describe('a raising', () => {
  const raised = (more: any, raising: any = {}) => ({
    days: 6,
    elements: [
      lake({
        fullLevel: 150,
        initialStorage: undefined,
        raisings: [{ from: '2023-01-03', fullLevel: 152, ...raising }],
        ...more,
      }),
      inflow(UNIT),
    ],
  });

  test('moves the full level, and the guide curve with it', () => {
    expect(rounded(run(raised({})).of('level'))).toEqual([150, 150, 151, 152, 152, 152]);
    expect(rounded(run({ ...raised({}), rules: [{ kind: 'guide-curve' }] }).of('level'))).toEqual([
      150, 150, 151, 152, 152, 152,
    ]);
  });

  test('moves the crest', () => {
    const { of } = run(raised({ crestLevel: 151 }, { crestLevel: 153 }));
    expect(rounded(of('level'))).toEqual([151, 151, 152, 153, 153, 153]);
    expect(inUnits(of('overtopping'))).toEqual([0, 1, 0, 0, 1, 1]);
  });

  test('takes the spillway up, as a new one in place of the old would', () => {
    const weir = { name: 'Weir', type: 'spillway', law: 'weir', flow: 10 * UNIT, head: 1, exponent: 1 };
    const levels = run(raised({ outlets: [weir] })).of('level');
    // A linear weir settles where it passes the inflow, 0.1 m over its sill.
    expect(rounded([levels[1], levels[2], levels[5]])).toEqual([150.1, 151.1, 152.1]);
    const outlets = [
      { ...weir, sill: 150, inServiceTo: '2023-01-02' },
      { ...weir, name: 'New', sill: 152, inServiceFrom: '2023-01-03' },
    ];
    expect(rounded(run(raised({ outlets })).of('level'))).toEqual(rounded(levels));
    expect(run(raised({ outlets: [{ ...weir, sill: 150 }] })).warnings).toContainEqual(
      expect.stringContaining('keeps its own sill'),
    );
  });

  test('is checked, as dates are', () => {
    expect(problemsOf(raised({ crestLevel: 151 }))).toEqual([
      expect.stringMatching(/raising 1: The crest, 151.* is below the new full level/),
    ]);
    expect(problemsOf(raised({}, { crestLevel: 153 }))).toEqual([expect.stringContaining('before it is raised')]);
    expect(problemsOf(raised({ inServiceFrom: '2023-01-02', inServiceTo: '2023-01-01' }))).toEqual([
      'Reservoir “Lake”, last day in service: 2023-01-01 is before its first day, 2023-01-02.',
    ]);
  });
});

test.each<[string, any[], string, string, number[]]>([
  ['an inflow', [lake(), { ...inflow(5), ...window }], 'Lake', 'inflow', [0, 5, 5, 0]],
  [
    'a plant of unlike units',
    [lake(), plant({ ...window, unitGroups: [{ name: 'A', capacity: 10, fullFlow: 20 }] })],
    'Plant',
    'turbine',
    [0, 3, 3, 0],
  ],
  ['a plant', [lake(), plant(window)], 'Plant', 'turbine', [0, 3, 3, 0]],
  [
    'a gate',
    [lake({ outlets: [{ name: 'Gate', type: 'gated', law: 'constant', ...window }] })],
    'Lake',
    'release',
    [0, 3, 3, 0],
  ],
  [
    'a plant on the river',
    [lake({ to: 'Plant' }), plant({ reservoir: undefined, headwater: 110, ...window })],
    'Plant',
    'turbine',
    [0, 3, 3, 0],
  ],
  [
    'a channel',
    [lake({ to: 'It' }), { kind: 'channel', name: 'It', capacity: 2, ...window }],
    'It',
    'outflow',
    [0, 2, 2, 0],
  ],
  [
    'a reach',
    [lake({ to: 'It' }), { kind: 'reach', name: 'It', travelTime: 1, ...window }],
    'It',
    'outflow',
    [3, 0, 3, 6],
  ],
  [
    'a diversion',
    [lake({ to: 'It' }), { kind: 'diversion', name: 'It', demand: 4, ...window }],
    'It',
    'shortage',
    [0, 1, 1, 0],
  ],
  [
    'a pump',
    [
      lake(),
      lake({ name: 'Up' }),
      { kind: 'pump', name: 'It', from: 'Lake', to: 'Up', flow: 2, capacity: 2, ...window },
    ],
    'It',
    'outflow',
    [0, 2, 2, 0],
  ],
])('%s works only between its dates', (_, elements, name, variable, expected) => {
  expect(rounded(run({ days: 4, elements, rules: [release('exactly', 3)] }).of(variable, name))).toEqual(expected);
});

test('a rule releases nothing for a user who is not in service', () => {
  const elements = [lake({ to: 'Farm' }), { kind: 'diversion', name: 'Farm', demand: 4, ...window }];
  expect(rounded(run({ days: 4, elements, rules: [{ kind: 'demand', diversion: 'Farm' }] }).of('release'))).toEqual([
    0, 4, 4, 0,
  ]);
});
