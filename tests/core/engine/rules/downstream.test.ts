import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { tunableRange } from '../../../../src/core/engine/model/tunable-range.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import {
  formula,
  fromSeries,
  inflow,
  lake,
  modelOf,
  problemsOf,
  release,
  rounded,
  run,
  series,
} from '../../../support/models.ts';

const reach = (name: string, to: string, more: any = {}) => ({ kind: 'reach', name, to, travelTime: 0, ...more });
const diversion = (name: string, demand: any, more: any = {}) => ({ kind: 'diversion', name, demand, ...more });
const town = (more: any = {}) => ({ kind: 'junction', name: 'Town', ...more });
const bigLake = (more: any) =>
  lake({
    table: [
      [100, 0],
      [200, 2000],
    ],
    initialStorage: 1000,
    ...more,
  });
const why = (given: any, stored: any[], date: string, rule: number, reservoir = 0) =>
  explain(modelOf(given), stored, date).reservoirs[reservoir].rules[rule].text;

describe('an order downstream covers the losses on the way', () => {
  const orders = [0, 0, 0, 8, 8, 8, 0, 0, 16, 0, 0];
  const supply = (between: any[], ofReach: any = {}) =>
    run(
      {
        days: orders.length,
        elements: [
          lake({ to: 'R' }),
          reach('R', between[0]?.name ?? 'Farm', { travelTime: 2, ...ofReach }),
          ...between,
          diversion('Farm', fromSeries('D')),
        ],
        rules: [{ kind: 'demand', diversion: 'Farm' }],
      },
      [series('D', orders)],
    );
  const loss = (demand: any, more: any = {}) => [diversion('Loss', demand, { to: 'Farm', ...more })];
  const table = (element: string, variable: any, rows: number[][]) => ({
    kind: 'table',
    of: variableOf(element, variable),
    points: rows.map(([at, value]) => ({ at, value })),
  });

  test.each<[string, any[], any, number, number]>([
    ['a formula of the reach above', loss(formula('0.2 * [R].outflow')), {}, 10, 20],
    ['a formula of its own inflow', loss(formula('0.2 * [Loss].inflow')), {}, 10, 20],
    ['a formula of the release', loss(formula('0.2 * LAG([Lake].release, 2 days)')), {}, 10, 20],
    ['a curve', loss(formula('SQRT([R].outflow * 4 m3/s)')), {}, 16, 18 + Math.sqrt(68)],
    [
      'a formula with no value at no flow',
      loss(formula('IF([R].outflow > 0 m3/s, 20 m3/s * 1 m3/s / [R].outflow, 0 m3/s)')),
      {},
      10,
      8 + Math.sqrt(84),
    ],
    [
      'a table of its inflow',
      loss(
        table('Loss', 'inflow', [
          [0, 0],
          [12, 4],
          [100, 4],
        ]),
      ),
      {},
      12,
      20,
    ],
    ['a fixed demand', loss(3), {}, 11, 19],
    ['a demand of which half comes back', loss(4, { returned: 0.5 }), {}, 10, 18],
    ['a large one whose return flow is enough', loss(20, { returned: 0.5, returnTo: 'Farm' }), {}, 16, 26],
    ['a demand that leaves enough', loss(50, { leaves: 8 }), {}, 8, 66],
    ['a negative inflow', [{ kind: 'junction', name: 'J', to: 'Farm' }, inflow(-2, 'J')], {}, 10, 18],
    ['the reach’s own share', [], { lossShare: 0.2 }, 10, 20],
    [
      'the reach’s own table and share',
      [],
      {
        lossShare: 0.2,
        lossTable: [
          [5, 4],
          [100, 4],
        ],
      },
      15,
      25,
    ],
  ])('written as %s', (_, between, ofReach, forEight, forSixteen) => {
    const { of } = supply(between, ofReach);
    expect(rounded(of('delivered', 'Farm'))).toEqual(orders);
    expect(rounded(of('release'))).toEqual(rounded([0, forEight, forEight, forEight, 0, 0, forSixteen, 0, 0, 0, 0]));
  });

  test('written as an inflow that takes a share of the last step’s flow', () => {
    const { of } = supply([{ kind: 'junction', name: 'J', to: 'Farm' }, inflow(formula('-0.2 * [R].outflow'), 'J')]);
    expect(rounded(of('delivered', 'Farm'))).toEqual(orders);
    expect(rounded(of('release'))).toEqual([0, 8, 9.6, 9.92, 0, 0, 16, 0, 0, 0, 0]);
  });

  test('and releases no more than a channel can carry, and nothing into a river that loses all', () => {
    const { of } = supply([{ kind: 'channel', name: 'Canal', to: 'Farm', capacity: 12 }], { lossShare: 0.2 });
    expect(rounded(of('release'))).toEqual([0, 10, 10, 10, 0, 0, 15, 0, 0, 0, 0]);
    expect(Math.max(...supply([], { lossShare: 1 }).of('release'))).toBe(0);
    expect(Math.max(...supply(loss(formula('[R].outflow'))).of('release'))).toBe(0);
  });
});

test('a minimum that no release can meet counts as missed', () => {
  const given = {
    elements: [lake({ to: 'R' }), reach('R', 'Town', { lossShare: 1 }), town()],
    rules: [{ kind: 'downstream-flow', point: 'Town', limit: 'atLeast', flow: 5 }],
  };
  expect(explain(modelOf(given), [], '2023-01-01').reservoirs[0].rules[0]).toMatchObject({ asked: 0, kept: false });
});

test('a maximum allows for losses, and does not hold back what a channel keeps from the point', () => {
  const released = (between: any) =>
    run({
      elements: [lake({ to: 'Way' }), { name: 'Way', to: 'Town', ...between }, town()],
      rules: [{ kind: 'downstream-flow', point: 'Town', limit: 'atMost', flow: 40 }, release('exactly', 90)],
    }).of('release')[0];
  expect(released({ kind: 'reach', travelTime: 0, lossShare: 0.2 })).toBeCloseTo(50, 8);
  expect(released({ kind: 'diversion', demand: formula('[Way].inflow / 2') })).toBeCloseTo(80, 8);
  expect([30, 60].map((capacity) => released({ kind: 'channel', capacity }))).toEqual([90, 40]);
});

test('a limit can be a stage at a gauge', () => {
  const given = (rating: any, stage = 2) => ({
    elements: [lake({ to: 'Town' }), inflow(15, 'Town'), town({ rating })],
    rules: [{ kind: 'downstream-stage', point: 'Town', limit: 'atMost', stage }, release('exactly', 90)],
  });
  const rating = [
    [1, 10],
    [3, 110],
  ];
  const { of, model, warnings } = run(given(rating));
  expect(warnings).toEqual([]);
  const tuned = { path: ['rules', 0, 'stage'], index: 0, value: 2, quantity: 'level', bounds: {} } as const;
  expect(tunableRange(model, tuned)).toEqual({ min: 1, max: 3 });
  expect(rounded([...of('release'), ...of('stage', 'Town')])).toEqual([45, 2]);
  expect(problemsOf(given(undefined)).join()).toMatch(/Give “Town” a rating curve/);
  expect(problemsOf(given(rating, 0.5)).join()).toMatch(/below the first row/);
});

describe('a maximum downstream beneath a ramp', () => {
  const local = [series('L', [0, 0, 0, 0, 0, 0, 90, 90, 90, 0, 0])];
  const limit = { kind: 'downstream-flow', point: 'Town', limit: 'atMost', flow: 100 };
  const ramp = { kind: 'flow-ramp', fall: 20 };
  const given = (rules: any[], more: any = {}) => ({
    days: 11,
    elements: [
      bigLake({ to: 'R', initialRelease: 100 }),
      reach('R', 'Town', { travelTime: 1, initialFlow: 100 }),
      inflow(fromSeries('L'), 'Town'),
      town(),
    ],
    rules: [...rules, release('exactly', 100)],
    ...more,
  });
  const releases = (rules: any[]) => rounded(run(given(rules), local).of('release'));
  const sudden = [100, 100, 100, 100, 100, 10, 10, 10, 100, 100, 100];

  test('starts down in time, and says for which step', () => {
    expect(releases([ramp, limit])).toEqual([100, 90, 70, 50, 30, 10, 10, 10, 100, 100, 100]);
    expect(why(given([ramp, limit]), local, '2023-01-02', 1)).toMatch(
      /at most 90 m³\/s\. It is ramping down in time: Town will have room for only 10 m³\/s from this reservoir on 2023-01-07, so the outflow must be down to that on 2023-01-06\. It set/,
    );
    expect(why(given([ramp, limit]), local, '2023-01-06', 1)).not.toMatch(/ramping/);
  });

  test('does so at an hourly step', () => {
    const { of } = run(given([ramp, limit], { step: { unit: 'minute', minutes: 60 } }), local);
    expect(Math.max(...of('inflow', 'Town'))).toBeCloseTo(100, 8);
    expect(of('release')[72]).toBeCloseTo(50, 8);
  });

  test('does not for a ramp that it outranks, or where either will be out of season', () => {
    expect(releases([limit, ramp])).toEqual(sudden);
    expect(releases([{ ...ramp, when: { to: '01-05' } }, limit])).toEqual(sudden);
    expect(releases([ramp, { ...limit, when: { to: '01-05' } }])).toEqual(Array(11).fill(100));
  });

  test('warns where the ramp takes longer than it looks ahead', () => {
    expect(run(given([{ ...ramp, fall: 1 }, limit]), local).warnings.join()).toMatch(
      /longer to ramp down than “Rule 2”/,
    );
    expect(run(given([ramp, limit]), local).warnings.join()).not.toMatch(/longer to ramp/);
  });
});

describe('a limit that reservoirs share', () => {
  const given = ({
    days = 6,
    lags = [2, 0],
    wants = [200, 200],
    far = {},
    ofReach = {},
    above = [],
    ...rule
  }: any = {}) => ({
    days,
    elements: [
      bigLake({ name: 'Far', to: 'Long', ...far }),
      bigLake({ name: 'Near', to: 'Short' }),
      reach('Long', 'Town', { travelTime: lags[0], ...ofReach }),
      reach('Short', 'Town', { travelTime: lags[1] }),
      inflow(fromSeries('L'), 'Town'),
      town(),
    ],
    rules: [
      ...above,
      { kind: 'shared-downstream', reservoirs: ['Far', 'Near'], point: 'Town', flow: 100, preference: 0, ...rule },
      release('exactly', wants[0], { reservoir: 'Far' }),
      release('exactly', wants[1], { reservoir: 'Near' }),
    ],
  });
  const local = [series('L', [20, 20, 20, 60, 20, 20])];
  const releases = (settings: any) => {
    const { of } = run(given(settings), local);
    return ['Far', 'Near'].map((name) => rounded(of('release', name)));
  };

  test('goes by weight, for the time when each one’s water arrives', () => {
    const weights = [{ reservoir: 'Far', weight: 3 }];
    expect(releases({ weights })).toEqual([
      [60, 30, 60, 60, 60, 60],
      [80, 80, 20, 10, 20, 20],
    ]);
    expect(why(given({ weights }), local, '2023-01-03', 0)).toMatch(/Its weight is 75 % of the whole/);
  });

  test('gives one the room that the other cannot use, and leaves room for what it must release', () => {
    expect(releases({ wants: [200, 5] })[0]).toEqual([75, 35, 75, 75, 75, 75]);
    expect(releases({ wants: [5, 200] })[1]).toEqual([80, 80, 75, 35, 75, 75]);
    expect(releases({ above: [release('atLeast', 30, { reservoir: 'Near' })] })[0]).toEqual([40, 10, 40, 40, 40, 40]);
  });

  test('favours the fuller lake, and allows for losses', () => {
    const [far, near] = releases({ lags: [0, 0], preference: 2, far: { initialStorage: 2000 } });
    expect([far[0], near[0]]).toEqual([64, 16]);
    expect(releases({ lags: [0, 0], ofReach: { lossShare: 0.4 } }).map(([first]) => first)).toEqual([50, 50]);
  });

  test('is kept whatever the lags, wants and floods, with ramps too', () => {
    const number = (most: number) => fc.integer({ min: 0, max: 4 * most }).map((value) => value / 4);
    const pair = (most: number) => fc.tuple(number(most), number(most));
    const floods = fc.array(number(95), { minLength: 16, maxLength: 16 });
    const property = fc.property(pair(3), pair(150), floods, fc.boolean(), (lags, wants, flows, isRamped) => {
      const above = isRamped ? ['Far', 'Near'].map((reservoir) => ({ kind: 'flow-ramp', reservoir, fall: 15 })) : [];
      const { of } = run(given({ days: 16, lags, wants, above, preference: 1 }), [series('L', flows)]);
      expect(Math.max(...of('inflow', 'Town'))).toBeLessThan(100 + 1e-6);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('leaves room for water that a flattening reach brings early', () => {
    const ofReach = {
      routing: 'puls',
      storageOutflow: [
        [0, 0],
        [8.64, 100],
      ],
    };
    const flows = run(given({ ofReach }), local).of('inflow', 'Town');
    // What is still in the reach after twice its travel time is not counted.
    expect(Math.max(...flows)).toBeLessThan(101);
    // On the first day each gets 40, and the empty reach, a store of one day, passes 1/e of its own.
    expect(flows[0]).toBeCloseTo(20 + 40 + 40 / Math.E, 6);
  });

  test('refuses a stray weight, and drops that of a reservoir that is removed', () => {
    const weights = [{ reservoir: 'Far', weight: 3 }];
    expect(problemsOf(given({ weights, reservoirs: ['Near'] }), local).join()).toMatch(/“Far” has a weight/);
    const model = modelOf(given({ weights }));
    removeElement(model, 'Far');
    expect(model.rules[0]).toMatchObject({ reservoirs: ['Near'], weights: [] });
  });
});
