import { describe, expect, test } from 'vitest';
import { extent, range } from '../../../../src/core/base/arrays.ts';
import { WATER_POWER } from '../../../../src/core/base/units.ts';
import { interpolate } from '../../../../src/core/numerics/kernel/tables.ts';
import { quantile } from '../../../../src/core/numerics/statistics/summary.ts';
import { fromSeries, inflow, lake, plant, release, run, series } from '../../../support/models.ts';

const DAYS = 500;
const LOADS = { x: [0.2, 0.5, 0.8, 1], y: [0.7, 0.88, 0.93, 0.91] };
const REAL = {
  capacity: 60,
  units: 3,
  efficiency: LOADS.x.map((load, row) => [load, LOADS.y[row]]),
  tailwater: [
    [0, 90],
    [100, 91],
    [1000, 95],
  ],
  headLoss: 4,
};
const worstShare = (found: number[], wanted: number[]) =>
  extent(found.map((value, day) => Math.abs(value / wanted[day] - 1)))[1];

describe.each([5, 100])('a tabulated plant, while a lake of %d km² fills', (area) => {
  const elements = (flow: number) => [
    lake({
      table: [
        [100, 0],
        [300, 200 * area],
      ],
      initialStorage: 65 * area,
      outlets: [{ name: 'Gate', type: 'gated', law: 'constant', flow: 100 }],
    }),
    inflow(flow + (30 * area) / (DAYS * 0.0864)),
    plant(REAL),
  ];

  test('meets every power target', () => {
    const targets = range(DAYS).map((day) => 8 + ((day * 7.31) % 50));
    const rules = [{ kind: 'power', limit: 'exactly', power: fromSeries('Target') }];
    const { of } = run({ days: DAYS, elements: elements(54), rules }, [
      series('Target', targets, { quantity: 'power' }),
    ]);
    expect(worstShare(of('power'), targets)).toBeLessThan(5e-4);
  });

  test('takes just the water that its installed power needs', () => {
    const { of } = run({ days: DAYS, elements: elements(100), rules: [release('exactly', 100)] });
    const heads = of('head', 'Plant');
    const uncapped = of('turbine').map((flow, day) => {
      const best = Math.max(
        ...[1, 2, 3].map((units) => (flow <= (100 * units) / 3 ? interpolate(LOADS, (3 * flow) / (100 * units)) : 0)),
      );
      return WATER_POWER * flow * heads[day] * best;
    });
    const errors = uncapped.map((power) => Math.abs(power / 60 - 1));
    expect(quantile(errors, 0.9)).toBeLessThan(1e-4);
    // Where one unit fewer just does, the table of yields still counts on one more.
    expect(extent(errors)[1]).toBeLessThan(0.01);
  });
});

test.each([
  ['no gates', []],
  ['a small gate', [{ name: 'Gate', type: 'gated', law: 'constant', flow: 5 }]],
  ['a small orifice', [{ name: 'Gate', type: 'gated', law: 'orifice', opening: 0.2 }]],
])('a plant with %s takes no more water for being asked for more than can pass', (_, outlets) => {
  const elements = [lake({ initialStorage: 90, outlets }), inflow(70), plant({ ...REAL, efficiency: [[1, 0.9]] })];
  const { of } = run({ elements, rules: [release('exactly', 1000)] });
  expect((WATER_POWER * of('turbine')[0] * of('head', 'Plant')[0] * 0.9) / 60).toBeCloseTo(1, 4);
});
