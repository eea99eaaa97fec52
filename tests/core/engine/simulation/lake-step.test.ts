import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, fromSeries, inflow, lake, modelOf, plant, release, run, series } from '../../../support/models.ts';

const ORIFICE = { name: 'Orifice', type: 'gated', law: 'orifice', opening: 10 };
const WEIR = { name: 'Weir', type: 'spillway', law: 'weir', flow: 100, sill: 120 };
const VALVE = { kind: 'valve', lowest: 102, opening: 0.3, from: 108, to: 116, highest: 121 };
const keep = (side: string, level: number) => ({ kind: 'level-limit', side, level });

/** Upright, with its bed at 100 m, and full at 120 m. */
const pond = (area: number, level = 122.4, more: any = {}) =>
  lake({
    table: [
      [100, 0],
      [130, 30 * area],
    ],
    fullLevel: 120,
    initialStorage: (level - 100) * area,
    outlets: [ORIFICE, WEIR],
    ...more,
  });

describe('one day of a lake that starts above its weir, against steps of a second', () => {
  test.each([
    [0.1, release('exactly', 30), 111.753, 0.2007],
    [0.69, release('exactly', 30), 119.141, 1.385],
    [5, release('exactly', 30), 120.365, 9.313],
    [0.1, VALVE, 105.829, 0.0918],
    [0.69, VALVE, 113.994, 0.6328],
    [5, VALVE, 118.852, 4.585],
  ])('%d km² under %o', (area, rule, level, spilled) => {
    const { of, warnings } = run({ elements: [pond(area), inflow(20)], rules: [rule] });
    expect(Math.abs(of('level')[0] - level)).toBeLessThan(0.005);
    expect(Math.abs((of('spill')[0] * DAY) / spilled - 1)).toBeLessThan(0.002);
    expect(warnings).toEqual([]);
  });
});

describe('a rule that aims at a level ends the step on it', () => {
  test.each([
    [0.1, 100, { kind: 'guide-curve' }, 120],
    [5, 100, { kind: 'guide-curve' }, 120],
    [0.1, 20, keep('below', 119.5), 119.5],
    [0.1, 200, keep('below', 120.5), 120.5],
    [0.1, 20, keep('below', 101), 101],
    [5, 500, { kind: 'level-ramp', rise: 0.1 }, 122.5],
  ])('%d km² with %d m³/s under %o', (area, flow, rule, level) => {
    const { of } = run({ elements: [pond(area), inflow(flow)], rules: [rule] });
    expect(of('level')[0]).toBeCloseTo(level, 5);
  });

  test('holding back what the spill leaves', () => {
    const { of } = run({ elements: [pond(5), inflow(200)], rules: [keep('above', 121), release('exactly', 180)] });
    expect(of('level')[0]).toBeCloseTo(121, 6);
    expect(of('release')[0]).toBeGreaterThan(0);
  });

  test('or with its gates wide open, where they cannot get there', () => {
    const levels = [keep('below', 105), release('exactly', 1e4)].map(
      (rule) => run({ elements: [pond(5), inflow(20)], rules: [rule] }).of('level')[0],
    );
    expect(levels[0]).toBeCloseTo(levels[1], 9);
    expect(levels[0]).toBeGreaterThan(105);
  });
});

describe('the guide curve’s time to return means the same at a step of', () => {
  const levels = (step: string, start: number, rules: any[]) =>
    run({ step, days: 3, elements: [pond(1, start, { fullLevel: 115 }), inflow(40)], rules }).of('level');

  test.each([
    ['6h', 4],
    ['1h', 24],
    ['1min', 1440],
  ])('%s', (step, perDay) => {
    for (const start of [113, 117]) {
      for (const days of [0.25, 1, 1.5, 5]) {
        const rules = [{ kind: 'guide-curve', days }];
        const short = levels(step, start, rules);
        // All the inflow raises the lake by 0.864 m in six hours.
        const moved = start < 115 && days <= 1 ? 0.864 : ((115 - start) * 0.25) / days;
        expect(short[perDay / 4 - 1]).toBeCloseTo(start + moved, 6);
        levels('1d', start, rules).forEach((level, day) => expect(short[(day + 1) * perDay - 1]).toBeCloseTo(level, 6));
      }
    }
  });

  test('an hour, where a lake under its curve stores the whole of a sudden flood that it has room for', () => {
    const flood = { kind: 'timetable', hours: [{ days: ['sunday'], from: '03:00', to: '05:00', value: 250 }] };
    const elements = [pond(1, 113, { fullLevel: 115 }), inflow({ ...flood, otherwise: 0 })];
    const { of } = run({ step: '1h', days: 1, elements, rules: [{ kind: 'guide-curve' }] });
    expect(Math.max(...of('outflow'))).toBe(0);
    expect(of('level')[23]).toBeCloseTo(114.8, 9);
  });

  test('an hour, counted from when a higher rule lets go', () => {
    const found = levels('1h', 115, [
      release('exactly', 0, { when: { hours: [{ days: ['sunday'], from: '12:00', to: '22:00' }] } }),
      { kind: 'guide-curve' },
    ]);
    [1.44, 0.72, 0, 0].forEach((above, half) => expect(found[21 + 12 * half]).toBeCloseTo(115 + above, 6));
  });
});

describe('closed forms', () => {
  test('an orifice lowers the root of the head at a steady rate', () => {
    const { of } = run({ days: 3, elements: [pond(5, 119)], rules: [release('exactly', 1e4)] });
    const fall = (10 * Math.sqrt(2 * 9.81) * DAY) / (2 * 5);
    of('level').forEach((level, day) => expect(level).toBeCloseTo(100 + (Math.sqrt(19) - fall * (day + 1)) ** 2, 3));
    expect(of('peakOutflow')[0]).toBeCloseTo(10 * Math.sqrt(2 * 9.81 * 19), 1);
    expect(of('peakLevel')).toEqual([119, ...of('level').slice(0, -1)]);
  });

  test('a weir raises the inverse root of the head at a steady rate', () => {
    const { of } = run({ days: 3, elements: [pond(5)] });
    const rise = (100 * DAY) / (2 * 5);
    of('level').forEach((level, day) =>
      expect(Math.abs(level - 120 - (2.4 ** -0.5 + rise * (day + 1)) ** -2)).toBeLessThan(5e-4),
    );
  });

  test.each([1e-4, 0.1, 10, 1e4])('a straight rating on %d km² gives an exponential', (area) => {
    const outlets = [
      {
        name: 'Chute',
        type: 'spillway',
        law: 'table',
        table: [
          [120, 0],
          [130, 500],
        ],
      },
    ];
    const peak = { kind: 'statistic', statistic: 'peak', of: variableOf('Lake', 'outflow') };
    const { of, objectives } = run({ elements: [pond(area, 120, { outlets }), inflow(200)], objectives: [peak] });
    const share = 1 - Math.exp((-50 * DAY) / area);
    expect(of('level')[0]).toBeCloseTo(120 + 4 * share, 7);
    expect(objectives[0]).toBeCloseTo(200 * share, 6);
  });

  test('a spillway that opens all at once holds the lake on its sill', () => {
    const outlets = [{ name: 'Siphon', type: 'spillway', law: 'constant', flow: 500, sill: 120 }];
    const { of } = run({ days: 2, elements: [pond(1, 119, { outlets }), inflow(50)] });
    expect(of('level')[1]).toBeCloseTo(120, 8);
    expect(of('spill')[0]).toBeCloseTo(50 - 1 / DAY, 7);
    expect(of('spill')[1]).toBeCloseTo(50, 7);
  });
});

test.each(['start', 'step'])('no gate draws the lake below its sill, with its capacity at the %s', (capacityAt) => {
  const outlets = [
    { name: 'High', type: 'gated', law: 'weir', flow: 300, sill: 115 },
    { name: 'Low', type: 'gated', law: 'constant', flow: 1, sill: 110 },
  ];
  const { of } = run({ days: 30, elements: [pond(1, 120, { outlets, capacityAt })], rules: [release('exactly', 900)] });
  expect(of('level')[0]).toBeGreaterThan(115 - DAY - 1e-9);
  expect(of('level')[0]).toBeLessThan(115.1);
  expect(of('level')[29]).toBeGreaterThan(115 - 30 * DAY - 1e-9);
});

test.each([
  ['atMost', 500],
  ['atLeast', 0],
])('a flow downstream of %s counts the spill of the step, though none flows at its start', (limit, usual) => {
  const elements = [
    pond(5, 119.5, { to: 'Town' }),
    inflow(130),
    { kind: 'junction', name: 'Town' },
    inflow(30, 'Town', 'Side'),
  ];
  const rules = [{ kind: 'downstream-flow', point: 'Town', limit, flow: 100 }, release('exactly', usual)];
  const { of } = run({ elements, rules });
  expect(of('spill')[0]).toBeGreaterThan(2);
  expect(of('inflow', 'Town')[0]).toBeCloseTo(100, 6);
});

test('a policy scores the same to the bit whichever others run beside it', () => {
  const tuned = (name: string) => ({ kind: 'parameter', name });
  const model = modelOf({
    days: 60,
    parameters: [
      { name: 'top', quantity: 'level', value: 119, min: 105, max: 123 },
      { name: 'gates', quantity: 'number', value: 1, min: 1, max: 3 },
    ],
    elements: [
      pond(0.69, 110, { outlets: [{ ...ORIFICE, count: tuned('gates') }, WEIR] }),
      inflow(fromSeries('Q')),
      plant({ headLoss: 2, capacity: 10 }),
    ],
    rules: [{ kind: 'power', limit: 'atLeast', power: 2 }, { ...keep('below', 0), level: tuned('top') }, VALVE],
    objectives: [{ kind: 'mean-power' }, { kind: 'statistic', statistic: 'peak', of: variableOf('Lake', 'level') }],
  });
  const { evaluate } = createEvaluator(model, [
    series(
      'Q',
      range(60).map((day) => 20 + 600 * Math.sin(day) ** 8),
    ),
  ]);
  const policies = range(8).map((place) => [105 + 2.5 * place, 1 + (place % 3)]);
  const together = evaluate(policies);
  expect(together).toEqual(policies.map((policy) => evaluate(range(8).map(() => policy))[0]));
  expect(new Set(together.map(([power]) => power)).size).toBe(8);
});
