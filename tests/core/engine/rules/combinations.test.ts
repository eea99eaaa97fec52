/** Rules and physics that are each right alone, and must stay so together. */
import { describe, expect, test } from 'vitest';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { RunView } from '../../../../src/core/engine/runs/view.ts';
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

const MONTH = { unit: 'month' };
const gate = (flow: number) => ({ name: 'Gate', type: 'gated', law: 'constant', flow });
const weir = { name: 'Weir', type: 'spillway', law: 'weir', sill: 150, flow: 100 };
const town = { kind: 'junction', name: 'Town' };
const atTown = (limit: string, flow: number) => ({ kind: 'downstream-flow', point: 'Town', limit, flow });
const generate = (limit: string, power: number) => ({ kind: 'power', limit, power });
const why = (given: any, date = '2023-01-01') => explain(modelOf(given), [], date, { reservoir: 'Lake' }).reservoirs[0];
const kept = (given: any) => (viewRun(modelOf(given), [], { element: 'Lake' }) as RunView).summary[0];

describe('beside a free spillway', () => {
  test.each([{ unit: 'day', count: 1 }, MONTH])('a power target is met at a step of %j', (step) => {
    const { of } = run({
      days: 31,
      step,
      elements: [lake({ outlets: [weir] }), inflow(300), plant()],
      rules: [generate('exactly', 30)],
    });
    for (const power of of('power')) expect(Math.abs(power / 30 - 1)).toBeLessThan(0.005);
  });

  test('the level settles on a guide curve above the sill', () => {
    const zones = [{ reservoir: 'Lake', name: 'Pool', top: 151, guide: true }];
    const { of } = run({
      days: 8,
      zones,
      elements: [lake({ initialStorage: 52, outlets: [weir] }), inflow(300)],
      rules: [{ kind: 'guide-curve' }],
    });
    expect(of('level').at(-1)).toBeCloseTo(151, 2);
  });
});

describe('power', () => {
  test('gates do not open for power that the turbines cannot make', () => {
    const given = {
      elements: [lake({ minimumLevel: 160, outlets: [gate(500)] }), plant()],
      rules: [generate('atLeast', 30), release('atLeast', 2)],
    };
    expect(run(given).of('release')).toEqual([2]);
    expect(kept(given).daysMissed).toBe(1);
  });

  test('a target that an outage puts out of reach is a violation, and the why says so', () => {
    const outages = [{ from: '2023-01-01', to: '2023-01-01', units: 1 }];
    const given = { elements: [lake(), plant({ units: 2, outages })], rules: [generate('atLeast', 40)] };
    expect(kept(given).daysMissed).toBe(1);
    expect(why(given).headline).toMatch(/Even so, Lake power was 21\.\d+ MW, against 40 MW/);
    expect(why(given).limit).toMatch(/the units in service/);
  });

  test('a run-of-river plant loses the same to an outage at any step', () => {
    const out = plant({
      reservoir: undefined,
      headwater: 150,
      outages: [{ from: '2023-01-01', to: '2023-01-15', units: 1 }],
    });
    const meanPower = (step: any) =>
      run({ days: 31, step, elements: [inflow(50, 'Plant'), out], objectives: [{ kind: 'mean-power' }] }).objectives[0];
    expect(rounded([meanPower(undefined), meanPower(MONTH)])).toEqual(rounded(Array(2).fill((22.0725 * 16) / 31)));
  });
});

describe('a point downstream', () => {
  test('a short lag does not bring next month’s demand forward', () => {
    const demand = { kind: 'monthly', values: [1, 10, ...Array(10).fill(1)] };
    const elements = [
      lake({ to: 'Reach' }),
      { kind: 'reach', name: 'Reach', to: 'City', travelTime: 0.25 },
      { kind: 'diversion', name: 'City', demand },
    ];
    expect(
      run({ days: 59, step: MONTH, elements, rules: [{ kind: 'demand', diversion: 'City' }] }).of('release'),
    ).toEqual([1, 10]);
  });

  test('return flows count, and a tributary’s plant that discharges elsewhere does not', () => {
    const farm = { kind: 'diversion', name: 'Farm', to: 'Town', demand: 80, returned: 0.5, returnTo: 'Town' };
    expect(
      run({ elements: [lake({ to: 'Farm' }), farm, town], rules: [atTown('atMost', 100), release('exactly', 400)] }).of(
        'outflow',
        'Town',
      ),
    ).toEqual([100]);
    const elements = [
      lake({ to: 'Town' }),
      lake({ name: 'Other', to: 'Town' }),
      plant({ reservoir: 'Other', to: 'Sea' }),
      town,
      { kind: 'junction', name: 'Sea' },
    ];
    expect(
      run({ elements, rules: [atTown('atLeast', 30), release('exactly', 50, { reservoir: 'Other' })] }).of(
        'outflow',
        'Town',
      ),
    ).toEqual([30]);
  });

  test('a minimum in a reach that the plant bypasses is refused', () => {
    const elements = [
      lake({ to: 'Town' }),
      plant({ to: 'Sea' }),
      { ...town, to: 'Sea' },
      { kind: 'junction', name: 'Sea' },
    ];
    expect(problemsOf({ elements, rules: [atTown('atLeast', 10)] }).join()).toMatch(
      /does not pass “Town”. Give the reservoir a bypass/,
    );
  });

  test('the order of the elements does not matter', () => {
    const elements = [lake({ to: 'Town' }), lake({ name: 'Other', to: 'Town' }), town];
    const rules = [
      atTown('atMost', 100),
      release('exactly', 100),
      release('exactly', fromSeries('Q'), { reservoir: 'Other' }),
    ];
    for (const listed of [elements, elements.toReversed()]) {
      expect(run({ days: 3, elements: listed, rules }, [series('Q', [10, 80, 10])]).of('outflow', 'Town')).toEqual([
        100, 100, 100,
      ]);
    }
  });

  test('a flood that no release could prevent is still a violation', () => {
    const given = { elements: [lake({ to: 'Town' }), inflow(500, 'Town'), town], rules: [atTown('atMost', 100)] };
    expect(kept(given)).toMatchObject({ daysMissed: 1, volumeMissed: expect.closeTo(400 * DAY, 9) });
    expect(why(given).rules[0].text).toMatch(/Even so, Town inflow was 500 m³\/s, against 100 m³\/s/);
  });
});

test('violations are of what a rule protects', () => {
  expect(kept({ elements: [lake()], rules: [{ kind: 'level-limit', side: 'above', level: 160 }] }).daysMissed).toBe(1);
  expect(kept({ elements: [lake({ outlets: [gate(20)] })], rules: [release('exactly', 50)] }).volumeMissed).toBeCloseTo(
    30 * DAY,
    9,
  );
});

test('a rule that holds for part of a step is judged on that part', () => {
  const given = {
    days: 31,
    step: MONTH,
    elements: [lake()],
    rules: [release('atLeast', 20, { when: { from: '01-01', to: '01-10' } })],
  };
  expect(kept(given).daysMissed).toBe(0);
  expect(why(given).rules[0].text).toBe('Wanted at least 20 m³/s on 10 of the step’s 31 days. It set the release.');
});

test('what one of two reservoirs cannot pass falls to the other', () => {
  const elements = [lake({ initialStorage: 90, outlets: [gate(5)] }), lake({ name: 'Other' })];
  const { of } = run({
    elements,
    rules: [{ kind: 'balance-parallel', reservoirs: ['Lake', 'Other'], limit: 'atLeast', flow: 50 }],
  });
  expect([of('release'), of('release', 'Other')]).toEqual([[5], [45]]);
});

test('the system’s inflow is this step’s, and a lag of the release is as long as it says', () => {
  const releases = (text: string) =>
    run({ days: 3, elements: [lake(), inflow(fromSeries('Q'))], rules: [release('exactly', formula(text))] }, [
      series('Q', [4, 5, 6]),
    ]).of('release');
  expect(releases('SYSTEM.inflow')).toEqual([4, 5, 6]);
  expect(releases('LAG(Lake.release, 1 day) + 1 m3/s')).toEqual([1, 2, 3]);
});

test('zones out of order and impossible values in a series are refused', () => {
  const zones = [110, 160].map((top) => ({ reservoir: 'Lake', name: `Up to ${top}`, top }));
  expect(problemsOf({ elements: [lake()], zones }).join()).toMatch(/listed from the highest down/);
  expect(
    problemsOf({ days: 2, elements: [lake({ seepage: fromSeries('Q') })] }, [series('Q', [1, -999])]).join(),
  ).toMatch(/seepage: In its series on 2023-01-02, -999 m³\/s must be at least 0/);
});

test('without a reservoir that led on only through its plant, the river still does', () => {
  const { model } = resolveScenario(modelOf({ elements: [lake(), inflow(10), plant({ to: 'Town' }), town] }), [], {
    without: ['Lake'],
  });
  expect(simulate(model, [], [variableOf('Town', 'inflow')]).runs[0].found[0][0]).toBe(10);
});
