import { expect, test } from 'vitest';
import { fromSeries, lake, plant, release, rounded, run, timed } from '../../../support/models.ts';

const GATES = { outlets: [{ name: 'Gates', type: 'gated', law: 'constant', flow: 500 }] };
const hours = (values: number[]) => [timed('Flow', [...values, ...new Array(24 - values.length).fill(0)])];

function underOrders(orders: object, higher: any[] = []) {
  const unitGroups = [{ name: 'Unit', count: 2, capacity: 500, fullFlow: 50, pumpFlow: 40 }];
  const elements = [
    lake({ to: 'Pond', initialStorage: 80, ...GATES }),
    lake({ name: 'Pond' }),
    plant({ lakeBelow: 'Pond', unitGroups }),
  ];
  const { of } = run({ step: '1h', elements, rules: [...higher, { kind: 'unit-loads', ...orders }] });
  return rounded([of('turbine')[0], of('outlet')[0], of('pumped', 'Plant')[0]]);
}

test('a unit’s flow takes the place of its load, and the gates pass their own beside it', () => {
  const orders = { units: [{ unit: 'Unit 2', load: 1, flow: 30 }], gates: 25 };
  expect(underOrders(orders)).toEqual([30, 25, 0]);
  expect(underOrders(orders, [release('atMost', 40)])).toEqual([30, 10, 0]);
  expect(underOrders(orders, [release('atLeast', 70)])).toEqual([45, 25, 0]);
});

test('the gates may pass a minimum flow while the units pump', () => {
  const orders = { units: [{ unit: 'Unit 1', pumping: 40 }], gates: 25 };
  expect(underOrders(orders, [release('atLeast', 25)])).toEqual([0, 25, 40]);
  expect(underOrders(orders, [release('atLeast', 30)])).toEqual([5, 25, 0]);
});

test('a plant that is given as a whole counts its units’ starts, and revenue is net of them', () => {
  const scored = (more: object) =>
    run(
      {
        step: '1h',
        elements: [lake(), plant({ units: 2, ...more })],
        rules: [release('exactly', fromSeries('Flow'))],
        objectives: [{ kind: 'revenue', price: 40 }],
      },
      hours([50, 51, 100, 20, 0, 90]),
    );
  const [paying, free] = [scored({ startCost: 300 }), scored({})];
  expect(paying.of('starts', 'Plant').slice(0, 7)).toEqual([1, 1, 0, 0, 0, 2, 0]);
  // In millions a year, from one day.
  expect((free.objectives[0] - paying.objectives[0]) / ((4 * 300 * 365) / 1e6)).toBeCloseTo(1, 2);
});
