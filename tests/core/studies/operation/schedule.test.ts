import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { CancelledError } from '../../../../src/core/base/protocol.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { planSchedule } from '../../../../src/core/studies/operation/schedule/planner.ts';
import { scheduleRequestSchema } from '../../../../src/core/studies/operation/schedule/request.ts';
import { countStarts, withWaterLeft } from '../../../../src/core/studies/operation/schedule/result.ts';
import { setUpSchedule } from '../../../../src/core/studies/operation/schedule/setup.ts';
import { withPumpedLakes } from '../../../../src/core/studies/operation/pumped-lakes.ts';
import { formula, fromSeries, inflow, release, rounded, series, timed } from '../../../support/models.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';
import { FULL_POWER, germanWeek, peakingLake, priceSeries, SEA, WITH_PUMP } from '../../../support/schedule.ts';

const solver = await loadSolver();
const HOUR = 0.0036;
/** MW for each m³/s. */
const YIELD = FULL_POWER / 100;
const at = (hour: number) => `2023-01-01T${String(hour).padStart(2, '0')}:00`;
const ending = (storage: number) => [{ reservoir: 'Lake', storage }];

/** The lake ends as it began, unless the request says otherwise. */
function plan(system: any, prices: number[], { stored = [], watcher = {}, ...asked }: any = {}) {
  const usual = { from: at(0), hours: prices.length, price: 'Price', ends: ending(5), gap: 0, timeLimit: 600 };
  const request = scheduleRequestSchema.parse({ ...usual, ...asked });
  const setup = setUpSchedule(peakingLake(system), [...stored, priceSeries(prices)], request);
  const schedule = planSchedule(solver, setup, request, { isStopped: () => false, ...watcher });
  const flows = rounded([...schedule.plan.lakes[0].outflow], 2);
  const loads = schedule.plan.machines[0].units.map(({ load }) => rounded([...load], 2));
  return { ...schedule, flows, loads, text: schedule.warnings.join('\n') };
}

const group = (more = {}) => ({ name: 'Unit', count: 2, capacity: 45, fullFlow: 50, ...more });

describe('a schedule', () => {
  test('puts the water into the dearest hours, and earns what its power sells for', () => {
    const { flows, plan: course, gap } = plan({}, [10, 50, 20, 40, 5]);
    expect(flows).toEqual([0, 100, 0, 50, 0]);
    expect(course.income).toBeCloseTo(YIELD * (100 * 50 + 50 * 40), 1);
    expect(gap).toBeLessThan(1e-6);
  });

  test('is as good as the best of all commitments, with a least load and a cost of starts', () => {
    function bestByEnumeration(prices: number[], startCost: number) {
      const incomes = range(2 ** prices.length).map((mask) => {
        const running = range(prices.length).filter((hour) => (mask >> hour) & 1);
        let left = 30 * prices.length - 40 * running.length;
        if (left < 0) return -Infinity;
        const sales = running
          .toSorted((a, b) => prices[b] - prices[a])
          .map((hour) => {
            const more = prices[hour] > 0 ? Math.min(60, left) : 0;
            left -= more;
            return (40 + more) * YIELD * prices[hour];
          });
        return sum(sales) - startCost * running.filter((hour) => !running.includes(hour - 1)).length;
      });
      return Math.max(...incomes);
    }
    const prices = fc.array(fc.integer({ min: -30, max: 90 }), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(prices, fc.integer({ min: 0, max: 3000 }), (values, startCost) => {
        const { income } = plan({ plant: { minimumLoad: 0.4, startCost } }, values).plan;
        expect(Math.abs(income - bestByEnumeration(values, startCost))).toBeLessThan(1);
      }),
      { seed: 1, numRuns: 6 },
    );
  });

  test('keeps out of rough zones, and leaves a unit that is out at rest', () => {
    const outages = [{ from: '2023-01-01', fromTime: '01:00', to: '2023-01-01', toTime: '02:00', units: 1 }];
    const plant = { unitGroups: [group({ leastFlow: 10, roughZones: [[15, 45]], outages })] };
    const { loads, flows } = plan({ plant }, [40, 90, 30]);
    // 90 m³/s for an hour: the one unit takes 50, and the other 40 are too rough for one and too many for two.
    expect(flows).toEqual([30, 50, 10]);
    expect(loads).toEqual([
      rounded(
        [15, 50, 10].map((flow) => flow * YIELD),
        2,
      ),
      rounded([15 * YIELD, 0, 0], 2),
    ]);
  });

  test('runs units near their best efficiency', () => {
    const efficiency = [
      [0, 0.3],
      [0.6, 0.9],
      [1, 0.7],
    ];
    const { loads, plan: course } = plan({ plant: { units: 2, efficiency } }, [50, 50]);
    expect(loads.flat().filter(Boolean)).toEqual(rounded([30 * YIELD, 30 * YIELD], 2));
    expect(course.income).toBeCloseTo(60 * YIELD * 50, 0);
  });

  test.each([
    ['a pump', WITH_PUMP],
    [
      'reversible units',
      { lake: { to: 'Sea' }, elements: [SEA], plant: { lakeBelow: 'Sea', unitGroups: [group({ pumpFlow: 40 })] } },
    ],
  ])('with %s buys cheap, and spills sooner than generate at a negative price', (_, system) => {
    const { plan: course } = plan(system, [-50, -50, 10, 80]);
    const taken = (80 * 0.981) / 0.85;
    expect(rounded([...course.power], 2)).toEqual(rounded([-taken, -taken, FULL_POWER, FULL_POWER], 2));
    expect(course.pumpingCost).toBeCloseTo(-100 * taken, 0);
    expect(sum(course.lakes[0].pastTurbines)).toBeCloseTo(80, 3);
  });

  test('does not spill from a lake that has no gates and is not full', () => {
    const { plan: course } = plan({ lake: { outlets: [] } }, [-10, -20]);
    expect(rounded([...course.power], 2)).toEqual(rounded([60 * YIELD, 0], 2));
  });

  test('keeps a ramp and a minimum flow of certain hours, whatever they cost', () => {
    const rules = [
      { kind: 'flow-ramp', rise: 24 * 30 },
      release('atLeast', 20, { when: { hours: [{ from: '04:00', to: '05:00' }] } }),
    ];
    const { flows, text } = plan({ rules, lake: { initialRelease: 0 } }, [1, 2, 9000, 3, 0.5]);
    const turbined = [10 + 10 / 3, 40 + 10 / 3, 70 + 10 / 3, 0, 20];
    expect(flows).toEqual(rounded(turbined, 2));
    expect(text).not.toMatch(/not met|change the release/);
  });

  test('keeps an obligation that is a formula of the state', () => {
    const rules = [release('atMost', formula('IF(Lake.storage > 5.05 hm3, 40 m3/s, 100 m3/s)'))];
    const { plan: course, flows } = plan({ rules }, [1, 1, 90, 1], { ends: [], endValue: 'flat' });
    const starts = [5, ...course.lakes[0].storage];
    expect(flows[2]).toBeGreaterThan(0);
    flows.forEach((flow, hour) => expect(flow).toBeLessThanOrEqual(starts[hour] > 5.05 ? 40 : 100));
  });

  test('releases early for a plant that the water reaches later', () => {
    const elements = [
      { kind: 'reach', name: 'Gorge', to: 'Mill', travelTime: 2 / 24 },
      { kind: 'plant', name: 'Mill', headwater: 1100, capacity: 900, fullFlow: 100, tailwater: [[0, 100]] },
    ];
    expect(plan({ lake: { to: 'Gorge' }, elements }, [10, 10, 10, 50], { ends: ending(5 + 20 * HOUR) }).flows).toEqual([
      0, 100, 0, 0,
    ]);
  });

  test('holds a pinned hour, and plans the rest around it', () => {
    const pins = [
      { element: 'plant', time: at(0), power: 20 * YIELD },
      { element: 'Plant', time: at(1), power: 0 },
    ];
    expect(plan({}, [10, 50, 20, 40, 5], { pins }).flows).toEqual([20, 0, 30, 100, 0]);
  });

  test('lets an obligation outrank a pin, and says so', () => {
    const pins = [{ element: 'Plant', time: at(1), power: 80 }];
    const { flows, text } = plan({ rules: [release('atMost', 50)] }, [10, 50, 20], { pins });
    expect(flows).toEqual([0, 50, 40]);
    expect(text).toMatch(/Plant misses its pin for 1 hour, first at 2023-01-01 01:00/);
  });

  test('serves a load before it sells', () => {
    const stored = [timed('Load', [20, 30, 10], { quantity: 'power' })];
    const { plan: course } = plan({}, [10, 10, 15], { load: 'Load', stored });
    expect(rounded([...course.power], 2)).toEqual(rounded([20, 30, 90 * YIELD - 50], 2));
    expect(course.income).toBeCloseTo(15 * (90 * YIELD - 60), 1);
  });

  test('follows 15-minute prices, and a day on which the clocks change', () => {
    const prices = range(16).map((step) => (step === 9 ? 90 : 10));
    const stored = [timed('Quarters', prices, { quantity: 'price', step: '15min', start: '2023-10-28T22:00' })];
    const { flows, instants } = plan({ timeZone: 'Europe/Oslo' }, [1], {
      from: '2023-10-29',
      hours: 4,
      price: 'Quarters',
      stored,
    });
    expect([flows.length, flows[9], instants[0]]).toEqual([16, 100, Date.parse('2023-10-28T22:00Z')]);
  });

  test('with a free end, generates where the price is above the value of the water', () => {
    const { flows, plan: course, rules } = plan({}, [10, 50, 20, 40], { ends: [], endValue: 'flat' });
    expect(flows).toEqual([0, 100, 0, 100]);
    expect(course.waterGain).toBeCloseTo(-80 * YIELD * 30, 0);
    expect(withWaterLeft(course) - withWaterLeft(rules)).toBeCloseTo(100 * YIELD * (20 + 10), 0);
  });

  test('values a pumped lake’s water as that of the lake below, with what it makes on the way', () => {
    const plant = { lakeBelow: 'Sea', unitGroups: [group({ pumpFlow: 40 })] };
    const request = scheduleRequestSchema.parse({ from: at(0), hours: 1 });
    const { basin } = setUpSchedule(peakingLake({ lake: { to: 'Sea' }, elements: [SEA], plant }), [], request);
    const [[height, upper, lower]] = withPumpedLakes(basin, [[9e6, -4e5, -70]], [5, 100], 30);
    expect(upper).toBeCloseTo(-70 - (30 * YIELD) / HOUR, 1);
    expect([lower, Math.round(height + 5 * upper)]).toEqual([-70, 9e6 - 5 * 4e5]);
  });

  test.each([0, 0.4])('warns of idling only where the least load is none: %d', (minimumLoad) => {
    const { text } = plan({ plant: { startCost: 10, minimumLoad } }, [10, 50]);
    expect(text.includes('may idle them at 1 % of their flow')).toBe(minimumLoad === 0);
  });

  test('gives the rules’ course where the search has found nothing better', () => {
    const system = { rules: [{ kind: 'pass-inflow', limit: 'exactly' }], plant: { startCost: 10 } };
    const { followsRules, flows, gap, text } = plan(system, [10, 50, 20, 40], { timeLimit: 1e-9 });
    expect([followsRules, flows, gap]).toEqual([true, [30, 30, 30, 30], undefined]);
    expect(text).toMatch(/rules’ course/);
  });

  test('says that the rules earn more where a pin costs that much', () => {
    const pins = [{ element: 'Plant', time: at(1), power: 0 }];
    const { followsRules, text } = plan({ rules: [{ kind: 'pass-inflow', limit: 'exactly' }] }, [10, 50], { pins });
    expect(followsRules).toBe(false);
    expect(text).toMatch(/the rules earn 1059 more than this plan, but they do not keep to what you have pinned/);
  });

  test('says how near it comes to an end that cannot be reached', () => {
    expect(plan({}, [10, 50], { ends: ending(9) }).text).toMatch(
      /Lake ends at 5.216 hm³, and not at the 9 hm³.*: at 200 m/,
    );
  });

  test('takes Today’s forecast past the end of the record, and says so', () => {
    const stored = [
      series(
        'Brook',
        range(730).map(() => 10),
        { start: '2021-01-01' },
      ),
    ];
    const { flows, text } = plan({ elements: [inflow(fromSeries('Brook'), 'Lake', 'Brook')] }, [10, 50], { stored });
    expect(flows).toEqual([0, 80]);
    expect(text).toMatch(/mean of Today’s forecast.*“Brook”/);
  });

  test('loads several plants of one lake in their order', () => {
    const second = {
      kind: 'plant',
      name: 'Better',
      reservoir: 'Lake',
      capacity: 900,
      fullFlow: 50,
      tailwater: [[0, 0]],
    };
    const { flows, text } = plan({ elements: [second] }, [49, 50, 10, 10, 10]);
    expect(flows).toEqual([0, 150, 0, 0, 0]);
    expect(text).toMatch(/several plants/);
  });

  test('keeps the best plan so far when it is stopped, and has none to keep before it has begun', () => {
    const system = { plant: { units: 3, minimumLoad: 0.7, startCost: 700 } };
    const prices = range(48).map((hour) => 40 + 30 * Math.sin(hour) + ((hour * 37) % 11));
    let hasPlan = false;
    const watcher = {
      isStopped: () => hasPlan,
      onSearch: (_: number, gap?: number) => (hasPlan ||= gap !== undefined),
    };
    const { stoppedBy, gap, plan: course } = plan(system, prices, { watcher });
    expect([stoppedBy, gap! > 0, countStarts(course) > 0]).toEqual(['user', true, true]);
    expect(() => plan(system, prices, { watcher: { isStopped: () => true } })).toThrow(CancelledError);
  });

  test.each([
    [{ hours: 3 }, /“Price” has no value at 2023-01-01 02:00/],
    [{ from: '2023-01-01T00:10' }, /begins on the hour/],
    [{ ends: ending(11) }, /Lake cannot end at 11 hm³/],
    [{ price: 'Flow', stored: [timed('Flow', [1, 1])] }, /“Flow” is not a price/],
    [{ pins: [{ element: 'Plant', time: at(2), power: 1 }] }, /No step of the schedule begins then/],
    [{ pins: [{ element: 'Plant', time: at(1), power: -1 }] }, /no reversible units/],
    [{ pins: [{ element: 'Plant', time: at(1), power: 91 }] }, /90 MW installed/],
  ])('refuses %j', (asked, message) => expect(() => plan({}, [1, 2], asked)).toThrow(message));
});

describe.skipIf(withoutReferenceData())('a week of German prices', () => {
  const withStarts = { plant: { minimumLoad: 0.4, startCost: 2000 } };
  test.each([
    ['2017-01-23', 'as it is', {}, 441_515],
    ['2017-01-23', 'with the pump', WITH_PUMP, 474_299],
    ['2017-01-23', 'with starts', withStarts, 426_365, 7],
    ['2017-10-23', 'as it is', {}, 206_623],
    ['2017-10-23', 'with the pump', WITH_PUMP, 379_547],
    ['2017-10-23', 'with starts', withStarts, 191_099, 4],
  ])('from %s, %s, earns the known optimum', (from, _, system, income, starts?: number) => {
    const { plan: course } = plan(system, [...germanWeek(from).members[0]], { gap: 1e-4 });
    expect(Math.abs(course.income / income - 1)).toBeLessThan(1e-3);
    if (starts) expect(countStarts(course)).toBe(starts);
  });
});
