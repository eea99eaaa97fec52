import { describe, expect, it } from 'vitest';
import { namesLeftOut } from '../../../../src/core/studies/operation/limits.ts';
import { decide, river, smallModel, UNIT } from '../../../support/dispatch.ts';
import { byPrice, flows, GATES, lakeAndPlant, planOf, prices, riskOf } from './cases.ts';

describe('limits', () => {
  it('keeps a seasonal level, and breaks it when that is cheaper', async () => {
    const lake = {
      table: [
        [100, 0],
        [101, 100 * UNIT],
      ],
    };
    const run = (penalty: number) => {
      const limit = {
        name: 'Boats',
        reservoir: 'Lake',
        side: 'above',
        level: 100.7,
        from: '01-01',
        to: '01-02',
        penalty,
      };
      return decide(smallModel(lakeAndPlant(100, 100, lake), { horizon: 3, levelLimits: [limit], ...byPrice }), [
        prices(10, 50, 30),
      ]);
    };
    const [kept, broken] = [await run(1e5), await run(100)];
    expect(planOf(kept)).toEqual([0, 30, 70]);
    expect(riskOf(kept, 'Boats').chance).toBe(0);
    expect(riskOf(broken, 'Boats')).toMatchObject({
      chance: 1,
      from: '2020-01-02',
      worst: expect.closeTo(70 * UNIT, 4),
    });
  });

  it('names what cannot be met, and does not fail', async () => {
    const fish = { name: 'Fish', element: 'Lake', side: 'above', flow: 50 };
    const model = smallModel([...lakeAndPlant(10, 60, { seepage: 30 }), river('Lake')], {
      horizon: 3,
      flowLimits: [fish],
      minimumGeneration: 5000,
    });
    const result = await decide(model, [flows([5, -20, 5])], { source: 'record' });
    expect(riskOf(result, 'Fish')).toMatchObject({ chance: 1, worst: 50 });
    expect(riskOf(result, 'Minimum generation').chance).toBe(1);
    expect(result.outlook.expectedCost).toBeCloseTo(3 * (5000 * 24 * 600 + 50 * UNIT * 1e5), 0);
  });

  it('keeps the limits of the rules unless told not to, and lists the other rules', async () => {
    const rule = (id: string, limit: string, flow: number) => ({
      kind: 'release',
      id,
      name: id,
      reservoir: 'Lake',
      limit,
      flow,
    });
    const rules = [rule('Least', 'atLeast', 15), rule('Most', 'atMost', 50), rule('Habit', 'exactly', 20)];
    const run = (ignoreRules: boolean) =>
      decide(smallModel(lakeAndPlant(100, 60), { horizon: 3, ignoreRules, ...byPrice }, { rules }), [
        prices(10, 50, 30),
      ]);
    const kept = await run(false);
    expect([planOf(kept), namesLeftOut(kept.basin.model, kept.basin.limits)]).toEqual([[15, 50, 35], ['Habit']]);
    expect(kept.outlook).toMatchObject({ rulesBroken: [], reservoirs: [{ heldBy: ['Least'] }] });
    const free = await run(true);
    expect(planOf(free)).toEqual([0, 60, 40]);
    expect(free.outlook.rulesBroken).toEqual([
      'Lake releases 0 m³/s, where the rule “Least” asks for at least 15 m³/s.',
    ]);
  });

  it('keeps the flood space empty', async () => {
    const zone = (name: string, top: number, guide: boolean) => ({
      reservoir: 'Lake',
      name,
      measure: 'storage',
      top: top * UNIT,
      guide,
    });
    const zones = [zone('Flood', 100, false), zone('Conservation', 30, true)];
    const result = await decide(smallModel(lakeAndPlant(100, 20, GATES), { horizon: 3, ...byPrice }, { zones }), [
      prices(10, 50, 30),
    ]);
    expect(planOf(result)).toEqual([70, 20, 10]);
  });

  it('keeps room under a level limit for a wet first step', async () => {
    const zones = [100, 30].map((top) => ({
      reservoir: 'Lake',
      name: `To ${top}`,
      measure: 'storage',
      top: top * UNIT,
      guide: top < 100,
    }));
    const model = smallModel([...lakeAndPlant(30, 60), river('Lake')], { horizon: 2, ...byPrice }, { zones });
    const { choice } = await decide(model, [prices(30, 50), flows([10, 0], [10, 0], [40, 0])]);
    expect(choice.flows[0]).toBeCloseTo(40, 4);
  });
});

describe('the rules', () => {
  const rule = (kind: string, more: object, name = 'Rule') => ({ kind, id: name, name, reservoir: 'Lake', ...more });
  const run = (rules: object[], given = {}, { lake = {}, others = [] as object[], zones = [] as object[] } = {}) =>
    decide(
      smallModel([...lakeAndPlant(100, 60, lake), ...others], { horizon: 3, ...byPrice }, { rules, zones }),
      [prices(10, 50, 30)],
      given,
    );

  it('ramp the release from the last one, and not from the project’s release before its start', async () => {
    const [rules, lake] = [[rule('flow-ramp', { rise: 10, fall: 5 })], { initialRelease: 0 }];
    const known = await run(rules, { lastReleases: [{ name: 'Lake', flow: 2 }] }, { lake });
    expect(planOf(known)).toEqual([12, 22, 32]);
    expect(known.outlook.risks.map(({ chance }) => chance)).toEqual([0, 0, 0]);
    expect(planOf(await run(rules, {}, { lake }))[0]).toBeGreaterThan(20);
    const stuck = await run(rules, { lastReleases: [{ name: 'Lake', flow: 90 }] });
    expect(riskOf(stuck, 'Rule (Lake, fall)')).toMatchObject({ chance: 1, from: '2020-01-01', quantity: 'flowRamp' });
  });

  it('ramp the level', async () => {
    const lake = {
      table: [
        [100, 0],
        [101, 100 * UNIT],
      ],
    };
    const result = await run([rule('level-ramp', { fall: 0.4 })], {}, { lake });
    expect(planOf(result)).toEqual([20, 40, 40]);
    expect(riskOf(result, 'Rule (Lake, fall)').chance).toBe(0);
  });

  it('hold today where they hang on a zone or on the level, as those stand today', async () => {
    const zones = [100, 50].map((top) => ({
      reservoir: 'Lake',
      name: `To ${top}`,
      measure: 'storage',
      top: top * UNIT,
    }));
    const inZone = (zone: string) =>
      run([rule('release', { limit: 'atLeast', flow: 25, when: { zone } })], {}, { zones });
    expect(planOf(await inZone('To 100'))).toEqual([25, 60, 15]);
    expect(planOf(await inZone('To 50'))).toEqual([0, 60, 40]);
    const of = { kind: 'variable', element: 'Lake', variable: 'filling' };
    const flow = {
      kind: 'table',
      of,
      points: [0, 1].map((at) => ({ at, value: 30 * at })),
    };
    const byLevel = await run([rule('release', { limit: 'atLeast', flow })]);
    expect([planOf(byLevel), riskOf(byLevel, 'Rule (Lake)').chance]).toEqual([[30, 60, 10], 0]);
  });

  it('are kept today, where the water will not last', async () => {
    expect(planOf(await run([rule('release', { limit: 'atLeast', flow: 40 })]))).toEqual([40, 40, 20]);
  });

  it('keep a channel within its own capacity', async () => {
    const others = [{ kind: 'channel', name: 'Canal', capacity: 35 }];
    const rules = [rule('downstream-flow', { point: 'Canal', limit: 'atMost' })];
    expect(planOf(await run(rules, {}, { lake: { to: 'Canal' }, others }))).toEqual([30, 35, 35]);
  });

  it.each([
    rule('downstream-stage', { point: 'Town', limit: 'atMost', stage: 2 }),
    { kind: 'shared-downstream', id: 'shared', name: 'Shared', reservoirs: ['Lake'], point: 'Town', flow: 28 },
  ])('keep a limit of the kind $kind below a reach that loses a fifth', async (limit) => {
    const others = [
      { kind: 'reach', name: 'Reach', to: 'Town', travelTime: 0, lossShare: 0.2 },
      {
        kind: 'junction',
        name: 'Town',
        rating: [
          [1, 0],
          [3, 56],
        ],
      },
    ];
    expect(planOf(await run([limit], {}, { lake: { to: 'Reach' }, others }))).toEqual([30, 35, 35]);
  });

  it('win by their priority where they cannot all be kept', async () => {
    const rules = [
      rule('release', { limit: 'atLeast', flow: 30 }, 'Least'),
      rule('release', { limit: 'atMost', flow: 20 }, 'Most'),
    ];
    expect(planOf(await run(rules))).toEqual([30, 30, 30]);
    expect(planOf(await run(rules.toReversed()))).toEqual([20, 20, 20]);
  });

  it('hold a power contract', async () => {
    const result = await run([rule('power', { limit: 'atLeast', power: 9.81 })]);
    expect(planOf(result)).toEqual([10, 60, 30]);
    expect(result.outlook).toMatchObject({ rulesBroken: [], reservoirs: [{ heldBy: ['Rule'] }] });
  });
});
