import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { basinWarnings } from '../../../../src/core/studies/operation/assumptions.ts';
import { METHOD_NAMES } from '../../../../src/core/studies/operation/requests.ts';
import { decide, flatLake, idealPlant, river, smallModel, UNIT, UNIT_ENERGY } from '../../../support/dispatch.ts';
import { wholeFan } from '../../../support/whole-fan.ts';
import { byPrice, flows, GATES, lakeAndPlant, planOf, prices, riskOf, type Decided } from './cases.ts';

function expectCost({ choice, outlook }: Decided, cost: number) {
  expect(choice.cost).toBeCloseTo(cost, 0);
  expect(outlook.expectedCost).toBeCloseTo(cost, 0);
}

describe('answers worked by hand', () => {
  it('sells on the dearest days, and values water at the last day that it uses', async () => {
    const result = await decide(smallModel(lakeAndPlant(100, 60), { horizon: 3, ...byPrice }), [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([0, 60, 40]);
    expectCost(result, -UNIT_ENERGY * (60 * 50 + 40 * 30));
    expect(result.outlook.reservoirs[0].waterValue).toBeCloseTo((30 * UNIT_ENERGY) / UNIT, 1);
    expect(result.outlook.reservoirs[0].energyValue).toBeCloseTo(30, 4);
  });

  it('meets the load before it exports', async () => {
    const model = smallModel(lakeAndPlant(70, 100), { horizon: 3, load: 20 * 0.981, importPrice: 60, ...byPrice });
    const result = await decide(model, [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([20, 30, 20]);
    expectCost(result, -UNIT_ENERGY * 10 * 50);
  });

  it('exports no more than the line takes', async () => {
    const model = smallModel(lakeAndPlant(50, 100), { horizon: 3, exportLimit: 20 * 0.981, ...byPrice });
    expect(planOf(await decide(model, [prices(10, 50, 30)]))).toEqual([10, 20, 20]);
  });

  it('works round an outage', async () => {
    const outage = { units: 2, outages: [{ from: '2020-01-02', to: '2020-01-02', units: 1 }] };
    const result = await decide(smallModel(lakeAndPlant(100, 60, {}, outage), { horizon: 3, ...byPrice }), [
      prices(10, 50, 30),
    ]);
    expect(planOf(result)).toEqual([10, 30, 60]);
  });

  it('allows for the travel time to a plant downstream', async () => {
    const reach = { kind: 'reach', name: 'Reach', to: 'Plant', travelTime: 1, initialFlow: 7 };
    const model = smallModel(
      [flatLake('Lake', 100, 80, { to: 'Reach' }), reach, idealPlant('Plant', 60, { headwater: 100 })],
      { horizon: 3, ...byPrice },
    );
    const result = await decide(model, [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([60, 20, 0]);
    expectCost(result, -UNIT_ENERGY * (7 * 10 + 60 * 50 + 20 * 30));
  });

  it('pumps when power is cheap', async () => {
    const lower = {
      ...flatLake('Lower', 100, 100),
      table: [
        [0, 0],
        [1e-7, 100 * UNIT],
      ],
    };
    const pump = { kind: 'pump', name: 'Pump', from: 'Lower', to: 'Lake', flow: 0, capacity: 40, efficiency: 0.8 };
    const model = smallModel([...lakeAndPlant(0, 60), lower, pump], { horizon: 2, importPrice: 0, ...byPrice });
    const result = await decide(model, [prices(10, 50)]);
    expect([planOf(result), planOf(result, 2)]).toEqual([
      [0, 40],
      [40, 0],
    ]);
    expectCost(result, UNIT_ENERGY * 40 * (10 / 0.8 - 50));
  });

  it('serves a demand through a channel, and takes evaporation', async () => {
    const town = [
      { kind: 'channel', name: 'Canal', to: 'Town', capacity: 8 },
      { kind: 'diversion', name: 'Town', demand: 10 },
    ];
    const model = smallModel([...lakeAndPlant(50, 60, { to: 'Canal', evaporationFlow: 1 }), ...town], {
      horizon: 3,
      ...byPrice,
    });
    const result = await decide(model, [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([8, 31, 8]);
    expect(result.outlook.reservoirs[0].heldBy).toEqual(['Demand (Town)']);
    expect(riskOf(result, 'Demand (Town)')).toMatchObject({
      chance: 1,
      worst: expect.closeTo(2, 4),
      from: '2020-01-01',
    });
  });

  it('allows for an intake and a licence, and says where the licence starts from', async () => {
    const users = [
      { kind: 'diversion', name: 'City', reservoir: 'Lake', demand: 2 },
      { kind: 'diversion', name: 'Farm', demand: 10, licence: 10 * UNIT },
    ];
    const model = smallModel([...lakeAndPlant(50, 60, { to: 'Farm' }), ...users], { horizon: 3, ...byPrice });
    const result = await decide(model, [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([10, 34, 0]);
    expect(basinWarnings(result.basin).join(' ')).toMatch(/licence of “Farm” starts/);
  });

  it('does not spill from a lake that is not full, to get round a narrow gate', async () => {
    const gate = { to: 'Plant', outlets: [{ ...GATES.outlets[0], flow: 20 }] };
    const model = smallModel([flatLake('Lake', 100, 50, gate), idealPlant('Plant', 60, { headwater: 100 })], {
      horizon: 3,
      ...byPrice,
    });
    const result = await decide(model, [prices(10, 50, 30)]);
    expect(planOf(result)).toEqual([10, 20, 20]);
    expectCost(result, -UNIT_ENERGY * (100 + 1000 + 600));
  });

  it('draws no more through a gate than its falling level allows', async () => {
    const table = [
      [100, 0],
      [101, 100],
    ];
    const lake = {
      to: 'Plant',
      capacityAt: 'start',
      table: [
        [100, 0],
        [101, 200 * UNIT],
      ],
      outlets: [{ name: 'Gate', type: 'gated', law: 'table', table }],
    };
    const model = smallModel([flatLake('Lake', 200, 160, lake), idealPlant('Plant', 100, { headwater: 100 })], {
      horizon: 3,
      ...byPrice,
    });
    const result = await decide(model, [prices(50, 40, 30)]);
    expect(planOf(result)).toEqual([80, 40, 20]);
    expectCost(result, -UNIT_ENERGY * (4000 + 1600 + 600));
  });

  it('hedges against a dry member only as the unique decision', async () => {
    const model = smallModel([...lakeAndPlant(100, 100), river('Lake')], { horizon: 2, ...byPrice });
    const series = [prices(10, 50), flows([0, 0], [0, 100], [0, 100])];
    const unique = await decide(model, series);
    expect(unique.choice.flows[0]).toBeCloseTo(0, 4);
    expectCost(unique, -UNIT_ENERGY * 5000);
    for (const method of ['median-scenario', 'median-decision']) {
      const median = await decide(model, series, { method });
      expect(median.choice.flows[0]).toBeCloseTo(100, 4);
      expect(median.outlook.expectedCost).toBeCloseTo(-UNIT_ENERGY * (1000 + (2 / 3) * 5000), 0);
      expect((await decide(model, series, { method, percentile: 20 })).choice.flows[0]).toBeCloseTo(0, 4);
    }
  });

  it('plans no power until a lake is back at its minimum level', async () => {
    const lake = {
      table: [
        [100, 0],
        [101, 100 * UNIT],
      ],
      minimumLevel: 100.5,
    };
    const model = smallModel([...lakeAndPlant(20, 60, lake), river('Lake')], { horizon: 1 });
    for (const [inflow, release] of [
      [10, 0],
      [45, 15],
    ]) {
      const { choice, outlook } = await decide(model, [flows([inflow])], { source: 'record' });
      expect([choice.flows[0], choice.power]).toEqual([
        expect.closeTo(release, 4),
        expect.closeTo(outlook.firstPower, 1),
      ]);
    }
  });

  it('keeps a deep lake full where the price is steady, since head is worth having', async () => {
    const lake = {
      table: [
        [50, 0],
        [100, 1000 * UNIT],
      ],
      initialStorage: 1000 * UNIT,
    };
    const model = smallModel([...lakeAndPlant(0, 100, lake), river('Lake')], { horizon: 10 });
    const result = await decide(model, [flows(new Array(10).fill(20))], { source: 'record', endValue: 'flat' });
    expect(planOf(result)).toEqual(new Array(10).fill(20));
    expect(result.outlook.reservoirs[0].heldBy).toEqual(['Full lake']);
  });

  it('gives the chance of a spill that only foresight avoids, and of one in the first step', async () => {
    const model = smallModel([...lakeAndPlant(100, 40), river('Lake')], { horizon: 3, ...byPrice });
    const run = async (...members: number[][]) =>
      (await decide(model, [prices(10, 20, 60), flows(...members)], { endValue: 'flat' })).outlook;
    const later = await run([0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 70]);
    expect([later.risks[0].chance, later.unrevised.risks[0].chance]).toEqual([0, 0.25]);
    const first = await run([0, 0, 0], [0, 0, 0], [0, 0, 0], [80, 0, 0]);
    expect(first.unrevised.risks[0]).toMatchObject({ chance: 0.25, from: '2020-01-01' });
  });

  it('gives the chance of spilling by the weights of the members', async () => {
    const model = smallModel([...lakeAndPlant(50, 10), river('Lake')], { horizon: 3 });
    const result = await decide(model, [flows([0, 0, 0], [0, 10, 0], [0, 10, 0], [0, 10, 200])], { members: 3 });
    expect(riskOf(result, 'Lake')).toMatchObject({ chance: 0.25, from: '2020-01-03', worst: expect.closeTo(130, 3) });
  });
});

describe('on random cascades', { timeout: 120_000 }, () => {
  const between = (min: number, max: number) => fc.integer({ min, max });
  const sixOf = (min: number, max: number) => fc.array(between(min, max), { minLength: 6, maxLength: 6 });
  const cascade = fc.record({
    start: between(0, 100),
    travelTime: between(0, 25),
    load: between(0, 200),
    price: sixOf(0, 90),
    members: fc.array(sixOf(-5, 120), { minLength: 2, maxLength: 12 }),
  });
  function build({ start, travelTime, load }: { start: number; travelTime: number; load: number }) {
    const elements = [
      river('Lake'),
      ...lakeAndPlant(
        start,
        60,
        {
          ...GATES,
          to: 'Reach',
          table: [
            [80, 0],
            [100, 100 * UNIT],
          ],
        },
        {
          tailwater: [
            [0, 0],
            [300, 6],
          ],
        },
      ),
      { kind: 'reach', name: 'Reach', to: 'Lower', routing: 'muskingum', travelTime: travelTime / 10 },
      flatLake('Lower', 50, 20, GATES),
      idealPlant('Lower plant', 40, { reservoir: 'Lower' }),
    ];
    return smallModel(elements, { horizon: 6, load, minimumGeneration: load / 2, ...byPrice });
  }

  it('decomposes to the cost of the whole fan', async () => {
    await fc.assert(
      fc.asyncProperty(cascade, async (given) => {
        const { solver, situation, choice } = await decide(
          build(given),
          [prices(...given.price), flows(...given.members)],
          { endValue: 'flat' },
        );
        const whole = wholeFan(solver, situation.fan).solve();
        expect(Math.abs(choice.cost - whole)).toBeLessThan(1e-4 * Math.max(Math.abs(whole), 1e5));
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  it('reaches one cost by all three methods when the members are identical', async () => {
    await fc.assert(
      fc.asyncProperty(cascade, async (given) => {
        const series = [prices(...given.price), flows(given.members[0], given.members[0], given.members[0])];
        const costs = [];
        for (const method of METHOD_NAMES)
          costs.push((await decide(build(given), series, { method, endValue: 'flat' })).choice.cost);
        for (const cost of costs) expect(cost).toBeCloseTo(costs[0], 0);
      }),
      { seed: 2, numRuns: 3 },
    );
  });
});
