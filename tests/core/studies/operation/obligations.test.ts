import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { solveFan, solversHere } from '../../../../src/core/studies/operation/methods.ts';
import { applyLastStep } from '../../../../src/core/studies/operation/overflow.ts';
import { decide, flatLake, river, smallModel, UNIT, UNIT_ENERGY } from '../../../support/dispatch.ts';
import { tryRandomObligations } from '../../../support/obligations.ts';
import { recommendOn } from '../../../support/recommend.ts';
import { byPrice, flows, GATES, lakeAndPlant, planOf, prices, riskOf } from './cases.ts';

const rule = (name: string, kind: string, more = {}) => ({ kind, id: name, name, reservoir: 'Lake', ...more });
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));
const KNOWN = { source: 'record' };
/** A metre holds 100 days of 1 m³/s. */
const SLOPED = { table: [100, 101].map((level, row) => [level, 100 * row * UNIT]) };

describe('roles', () => {
  const run = (rules: object[], dispatch = {}, lake = {}) =>
    recommendOn(smallModel(lakeAndPlant(100, 60, lake), { horizon: 3, ...byPrice, ...dispatch }, { rules }), [
      prices(10, 50, 30),
    ]);

  it('are the user’s to change', async () => {
    const [least, set] = ['atLeast', 'exactly'].map((limit) => rule('Rule', 'release', { limit, flow: 15 }));
    const variants = [least, { ...least, role: 'strategy' }, set, { ...set, role: 'obligation' }];
    const results = await Promise.all(variants.map((each) => run([each])));
    expect(results.map(({ flows: [flow] }) => flow)).toEqual(near(15, 0, 0, 15));
  });

  it('keep a formula, name it, and give what it costs', async () => {
    const flow = { kind: 'formula', text: '12 m3/s * [Lake].filling' };
    const { flows: released, outlook, score } = await run([rule('Fish', 'release', { limit: 'atLeast', flow })]);
    expect(released).toEqual(near(12));
    // The water earns 10 today, and would have earned 30 on the last day.
    const cost = expect.closeTo((20 * UNIT_ENERGY) / UNIT, 0);
    expect(outlook.reservoirs[0].holds).toEqual([{ name: 'Fish', against: 'less', cost }]);
    const own = await score([2]);
    expect(own.expectedCost - outlook.expectedCost).toBeCloseTo(10 * (UNIT * 1e5 - 20 * UNIT_ENERGY), 0);
    expect(own.rulesBroken).toEqual(['Lake releases 2 m³/s, where the rule “Fish” asks for at least 12 m³/s.']);
  });

  it('charge the rules for a strategy that outranks an obligation', async () => {
    const rules = [
      rule('Habit', 'release', { limit: 'exactly', flow: 0 }),
      rule('Fish', 'release', { limit: 'atLeast', flow: 5 }),
    ];
    const { flows: released, scores } = await run(rules);
    expect(released).toEqual(near(5));
    expect(scores.rules).toBeGreaterThan(scores.proposal);
    expect(scores.brokenByRules).toEqual([expect.stringContaining('“Fish”')]);
  });

  it('are kept where breaking them would pay', async () => {
    const { choice } = await run([rule('Fish', 'release', { limit: 'atLeast', flow: 15 })], { penalty: 1 });
    expect(choice.flows).toEqual(near(15));
  });

  it('give way to the rules’ answer where that scores better', async () => {
    const rules = [rule('Habit', 'release', { limit: 'exactly', flow: 0 })];
    const model = smallModel([...lakeAndPlant(60, 60), river('Lake')], { horizon: 2, ...byPrice }, { rules });
    // The wettest member, planned for alone, would empty the lake on the cheap day.
    const request = { method: 'median-scenario', percentile: 100 };
    const result = await recommendOn(model, [prices(10, 50), flows([0, 0], [0, 0], [0, 60])], request);
    expect([result.choice.flows[0], result.flows[0]]).toEqual(near(60, 0));
    expect(result.scores).toMatchObject({ recommended: 'rules', rules: result.outlook.expectedCost });
  });
});

describe('priorities', () => {
  it('let no lower obligation buy its way past a higher, however long it would suffer', async () => {
    // Each m³/s released on the second day leaves the level short for the eleven days after it.
    const rules = [
      rule('Order', 'override', { first: '2020-01-02', last: '2020-01-02', limit: 'atLeast', flow: 30 }),
      rule('Boats', 'level-limit', { side: 'above', level: 100.9 }),
    ];
    const result = await decide(smallModel(lakeAndPlant(100, 60, SLOPED), { horizon: 12 }, { rules }), []);
    expect(planOf(result).slice(0, 3)).toEqual([0, 30, 0]);
  });

  it('send water down for the obligation of a lake below', async () => {
    const elements = [...lakeAndPlant(100, 60, { to: 'Pond' }), flatLake('Pond', 10, 0)];
    const rules = [rule('Fish', 'release', { reservoir: 'Pond', limit: 'atLeast', flow: 8 })];
    const { flows: released, outlook } = await recommendOn(
      smallModel(elements, { horizon: 3, ...byPrice }, { rules }),
      [prices(10, 50, 30)],
    );
    expect(released).toEqual(near(8, 8));
    expect(outlook.reservoirs[0].heldBy).toEqual(['Fish']);
  });

  it('serve the senior user first', async () => {
    const users = [
      { kind: 'diversion', name: 'Junior', reservoir: 'Lake', demand: 10, priority: 2 },
      { kind: 'diversion', name: 'Senior', demand: 10, priority: 1 },
    ];
    const model = smallModel([...lakeAndPlant(40, 60, { to: 'Senior' }), ...users], { horizon: 3, ...byPrice });
    expect(planOf(await decide(model, [prices(10, 50, 30)]))).toEqual([10, 10, 10]);
  });
});

describe('the programme', () => {
  const lake = (more: object) => ({
    kind: 'reservoir',
    name: 'Lake',
    table: [
      [100, 0],
      [150, 500],
    ],
    ...more,
  });
  const plant = { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 100, fullFlow: 100, tailwater: [[0, 50]] };
  function run(
    inflow: number,
    ofLake: object,
    { dispatch = {}, rules = [] as object[], ofPlant = {}, endValue = 'flat' } = {},
  ) {
    const elements = [river('Lake'), lake(ofLake), { ...plant, ...ofPlant }];
    const model = smallModel(
      elements,
      { horizon: 6, ...dispatch },
      { rules: [...rules, rule('Guide', 'guide-curve')] },
    );
    return recommendOn(model, [flows(Array(6).fill(inflow))], { ...KNOWN, endValue });
  }

  it('draws a lake above full down at its safe release', async () => {
    const high = { ...GATES, fullLevel: 140, crestLevel: 149, initialStorage: 460 };
    const rules = [rule('Safe release', 'release', { limit: 'atMost', flow: 200 })];
    const { choice, outlook, score } = await run(50, high, { rules });
    expect(choice.flows).toEqual(near(200));
    expect(outlook.reservoirs[0]).toMatchObject({ heldBy: ['Safe release'], spill: 0 });
    for (const flow of [0, 190, 210, 500])
      expect((await score([flow])).expectedCost).toBeGreaterThan(outlook.expectedCost);
  });

  it('keeps within a limit on exports, by the gates where it must release more', async () => {
    const dispatch = { exportLimit: 20 };
    expect((await run(90, { initialStorage: 250 }, { dispatch, endValue: 'none' })).outlook.firstPower).toBeCloseTo(
      20,
      1,
    );
    const rules = [rule('Fish', 'release', { limit: 'atLeast', flow: 80 })];
    const { outlook } = await run(90, { initialStorage: 250, ...GATES }, { dispatch, rules });
    expect([outlook.firstPower, outlook.reservoirs[0].release]).toEqual(near(20, 80));
    expect(outlook.curtailed).toBeGreaterThan(30);
  });

  it('prices the limit on exports by what more power would sell for', async () => {
    const { outlook } = await run(90, { initialStorage: 250 }, { dispatch: { exportLimit: 20 }, endValue: 'none' });
    const [{ name, cost }] = outlook.reservoirs[0].holds!;
    // An hm³ through 75 m at 90 %, sold at 30.
    expect([name, cost / ((30 * 9.81 * 75 * 0.9) / 3.6)]).toEqual(['Limit on exports', expect.closeTo(1, 1)]);
  });

  it('takes an overflow that is under the least load by running at it', async () => {
    const { basin, situation, outlook } = await run(20, {}, { ofPlant: { minimumLoad: 0.5 } });
    expect(outlook.warnings).toContainEqual(expect.stringContaining('planned without least loads'));
    const [{ readings }] = applyLastStep(basin, situation.unshared, [[Array(6).fill(20)]]);
    const [{ release, spill }] = readings.reservoirs;
    expect([spill[4], release[5], spill[5]]).toEqual(near(20, 50, 0));
  });

  it('does not generate at a loss', async () => {
    const { choice, outlook } = await run(50, {}, { dispatch: { exportPrice: -10 } });
    expect([choice.flows[0], outlook.firstPower]).toEqual(near(0, 0));
  });

  it('runs at the least load, and does not spill what it could store', async () => {
    const { choice, outlook } = await run(20, {}, { ofPlant: { minimumLoad: 0.5 } });
    expect(choice.flows[0]).toBeGreaterThanOrEqual(50);
    expect(outlook.reservoirs[0].spill).toBe(0);
  });

  it('puts no value on the water of a spilling pond', async () => {
    const { outlook } = await run(2000, {
      table: [
        [100, 0],
        [150, 1],
      ],
    });
    expect(outlook.reservoirs[0].waterValue).toBeCloseTo(0, 6);
  });

  it('says that a demand holds a release only where it does', async () => {
    const elements = [...lakeAndPlant(100, 60, { to: 'Town' }), { kind: 'diversion', name: 'Town', demand: 5 }];
    const heldBy = async (...price: number[]) =>
      (await decide(smallModel(elements, { horizon: 3, ...byPrice }), [prices(...price)])).outlook.reservoirs[0].heldBy;
    expect([await heldBy(10, 50, 30), await heldBy(30, 50, 10)]).toEqual([['Demand (Town)'], []]);
  });

  const town = { kind: 'diversion', name: 'Town', demand: 10 };
  const plan = async (lakeSettings: object, others: object[], ofPlant = {}) =>
    decide(smallModel([...lakeAndPlant(100, 60, lakeSettings, ofPlant), ...others], { horizon: 3, ...byPrice }), [
      prices(10, 50, 30),
    ]);

  it('allows for a table of losses along a reach', async () => {
    const reach = { kind: 'reach', name: 'Reach', to: 'Town', travelTime: 0, lossTable: [[100, 20]] };
    expect(planOf(await plan({ to: 'Reach' }, [reach, town]))).toEqual([12.5, 60, 27.5]);
  });

  it('keeps water for an intake', async () => {
    const result = await plan({}, [{ ...town, reservoir: 'Lake' }]);
    expect([planOf(result), riskOf(result, 'Demand (Town)').chance]).toEqual([[0, 60, 10], 0]);
  });

  it('sends an outlet’s water where it leads', async () => {
    const outlets = [{ name: 'Canal', type: 'gated', law: 'constant', flow: 15, to: 'Town' }];
    const model = smallModel([flatLake('Lake', 100, 100, { outlets }), town], { horizon: 3 });
    expect(planOf(await decide(model, []))).toEqual([10, 10, 10]);
  });

  it('waits for a plant to come into service', async () => {
    expect(planOf(await plan({}, [], { inServiceFrom: '2020-01-03' }))).toEqual([0, 0, 60]);
  });

  it('knows that a free spillway takes what stands above it', async () => {
    const outlets = [
      {
        name: 'Weir',
        type: 'spillway',
        law: 'table',
        sill: 100.5,
        table: [
          [100.5, 0],
          [101, 25],
        ],
      },
    ];
    const lake = { ...SLOPED, fullLevel: 100.5, outlets };
    const { situation, choice, later } = await decide(
      smallModel(lakeAndPlant(100, 20, lake), { horizon: 2, ...byPrice }),
      [prices(10, 50)],
    );
    const [{ first }] = await solveFan(solversHere(await loadSolver(), situation.fan), situation.fan);
    // S = 100 − 20 − (S − 50) / 2, with the spillway read at the end of the step.
    expect([choice.flows[0], first[situation.fan.programme.ends[0]] / UNIT, later[0].plan[0][1]]).toEqual(
      near(20, 70, 20),
    );
  });
});

it.each([2, 3, 6])('breaks no obligation that could have been kept, on random network %i', async (seed) => {
  const { inForce, avoidable } = await tryRandomObligations(seed);
  expect(inForce).toBeGreaterThan(0);
  expect(avoidable).toEqual([]);
});

it('has no study that asks for a rule’s kind', () => {
  const kinds = RULE_KINDS.map(({ kind }) => kind).join('|');
  const asks = new RegExp(
    `\\b(rule|each|other)\\.kind\\b.*'(${kinds})'|\\(\\{[^}]*\\bkind\\b[^}]*\\}\\) =>.*[!=]== '(${kinds})'|\\(rule\\.kind\\)`,
  );
  expect(
    ["rule.kind === 'valve'", "({ kind }) => kind !== 'override'", 'switch (rule.kind) {'].every((line) =>
      asks.test(line),
    ),
  ).toBe(true);
  const found = ['core', 'main', 'renderer'].flatMap((part) =>
    readdirSync(join(import.meta.dirname, '../../../../src', part, 'studies'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && asks.test(readFileSync(join(entry.parentPath, entry.name), 'utf8')))
      .map(({ name }) => name),
  );
  expect(found).toEqual([]);
});

describe('what the recommendation keeps', () => {
  it.each([10, 25])('of a demand is no more than a licence for %d days of 1 m³/s', async (licence) => {
    const farm = { kind: 'diversion', name: 'Farm', demand: 20, licence: licence * UNIT };
    const rules = [rule('Supply', 'demand', { diversion: 'Farm' })];
    const model = smallModel([...lakeAndPlant(80, 80, { to: 'Farm' }), farm], { horizon: 4, ...byPrice }, { rules });
    const result = await decide(model, [prices(10, 10, 10, 50)]);
    expect(planOf(result)).toEqual([Math.min(20, licence), Math.max(0, licence - 20), 0, 80 - licence]);
    expect(riskOf(result, 'Supply (Lake)').chance).toBe(0);
  });

  it('of a level is named with its margin for the forecast', async () => {
    const rules = [rule('Top', 'level-limit', { side: 'below', level: 100.5 })];
    const elements = [...lakeAndPlant(50, 60, SLOPED), river('Lake')];
    const model = smallModel(elements, { horizon: 2, ...byPrice }, { rules });
    const { outlook } = await recommendOn(model, [prices(40, 50), flows([0, 0], [10, 0], [20, 0])]);
    expect(outlook.reservoirs[0].endLevel).toBeCloseTo(100.4, 3);
    expect(outlook.reservoirs[0].heldBy).toEqual(['Top, with a margin for the forecast’s error']);
  });

  it('of a shared power target still stands when the target is shared anew', async () => {
    expect((await tryRandomObligations(55)).avoidable).toEqual([]);
  });
});
