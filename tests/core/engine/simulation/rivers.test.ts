import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { allSignals } from '../../../../src/core/exchange/runs/step-table.ts';
import { DAY, fromSeries, inflow, modelOf, problemsOf, rounded, run, series } from '../../../support/models.ts';

const river = (reach: any, flows: number[], more: any = {}) =>
  run(
    {
      days: flows.length,
      elements: [inflow(fromSeries('Q'), 'Reach'), { kind: 'reach', name: 'Reach', travelTime: 0, ...reach }],
      ...more,
    },
    [series('Q', flows)],
  );

test('a reach loses a share and a table of its routed flow, and never more than there is', () => {
  const lossTable = [
    [10, 8],
    [110, 18],
  ];
  const { of, warnings } = river({ travelTime: 1, lossShare: 0.25, lossTable }, [5, 60, 200, -4, 0]);
  expect(rounded(of('seepage', 'Reach'))).toEqual([0, 5, 28, 68, 0]);
  expect(rounded(of('outflow', 'Reach'))).toEqual([0, 0, 32, 132, -4]);
  expect(of('seepage', null)).toEqual(of('seepage', 'Reach'));
  expect(warnings.join()).toMatch(/above the table’s last row, 110 m³\/s.*reaches 200 m³\/s/);
});

const linear = (days: number) => [
  [0, 0],
  [30 * days * DAY, 30],
  [200 * days * DAY, 200],
];

test.each([0.01, 2])('one linear store of %s days fills as its closed form does', (k) => {
  const { of } = river({ routing: 'puls', storageOutflow: linear(k) }, [100, 100, 100, 100]);
  of('storage', 'Reach').forEach((held, day) =>
    expect(held).toBeCloseTo(100 * k * DAY * (1 - Math.exp(-(day + 1) / k)), 9),
  );
});

test('three linear subreaches fill as a Nash cascade does', () => {
  const { of } = river({ routing: 'puls', subreaches: 3, storageOutflow: linear(3) }, Array(8).fill(100));
  of('storage', 'Reach').forEach((held, day) => {
    const t = day + 1;
    expect(Math.abs(held / (100 * DAY * (3 - Math.exp(-t) * (3 + 2 * t + (t * t) / 2))) - 1)).toBeLessThan(1e-3);
  });
});

const curved = [
  [0.2, 0],
  [2, 20],
  [5, 100],
  [20, 250],
  [26, 900],
];

test.each([
  [1, 1e-8],
  [4, 0.5],
])('a daily step gives the means of 5-minute steps, with %s subreaches', (subreaches, most) => {
  const reach = { routing: 'puls', subreaches, storageOutflow: curved, initialFlow: 10 };
  const flood = [10, 300, 800, 400, 50, -5, -5, 0, 10];
  const fine = river(reach, flood, { step: { unit: 'minute', minutes: 5 } }).of('outflow', 'Reach');
  const daily = river(reach, flood).of('outflow', 'Reach');
  expect(daily[0]).toBeCloseTo(10, 9);
  for (const day of range(flood.length)) {
    const mean = fine.slice(288 * day, 288 * (day + 1)).reduce((a, b) => a + b) / 288;
    expect(Math.abs(daily[day] - mean)).toBeLessThan(most);
  }
});

test('past its table a reach keeps the last slope, and says so', () => {
  const { of, warnings } = river({ routing: 'puls', storageOutflow: linear(1), initialFlow: 300 }, [300]);
  expect(of('storage', 'Reach')[0]).toBeCloseTo(300 * DAY, 9);
  expect(warnings.join()).toMatch(/above the table’s last row, 200 m³\/s.*The last slope is extended/);
});

test('a month’s step neither swings nor overshoots', () => {
  const reach = { routing: 'puls', subreaches: 3, storageOutflow: curved };
  const { of } = river(reach, Array(90).fill(100), { step: { unit: 'month' } });
  expect(rounded(of('storage', 'Reach'))).toEqual([5, 5, 5]);
  expect(rounded(of('outflow', 'Reach'))).toEqual(rounded([100 - 4.8 / (31 * DAY), 100, 100]));
});

test('a junction with a rating reports its stage, and says when the flow is off the curve', () => {
  const gauge = {
    kind: 'junction',
    name: 'Gauge',
    rating: [
      [1, 10],
      [3, 110],
    ],
  };
  const elements = [inflow(fromSeries('Q'), 'Gauge'), gauge];
  const { of, warnings } = run({ days: 3, elements }, [series('Q', [5, 60, 160])]);
  expect(rounded(of('stage', 'Gauge'))).toEqual([1, 2, 4]);
  expect(warnings.join()).toMatch(/below the table’s first row, 10 m³\/s.*above the table’s last row, 110 m³\/s/);
});

test('a river without a gauge or a loss exports no column for them', () => {
  const elements = [
    { kind: 'reach', name: 'Reach', travelTime: 1 },
    { kind: 'junction', name: 'Town' },
  ];
  const own = allSignals(modelOf({ elements })).flatMap(({ element, variable }) => (element ? variable : []));
  expect(own).toEqual(['outflow', 'inflow', 'storage', 'outflow', 'inflow']);
});

test.each([
  [{ routing: 'puls' }, /needs a table/],
  [
    {
      routing: 'puls',
      storageOutflow: [
        [0, 5],
        [1, 9],
      ],
    },
    /an empty reach cannot pass 5/,
  ],
  [
    {
      routing: 'puls',
      storageOutflow: [
        [0, 0],
        [1, 0],
      ],
    },
    /Row 2, outflow/,
  ],
  [{ lossTable: [[5, 6]] }, /a flow of 5 m³\/s cannot lose 6/],
  [{ lossShare: 1.2 }, /at most 100/],
])('a reach with %j is refused', (reach, message) => {
  expect(problemsOf({ elements: [{ kind: 'reach', name: 'Reach', travelTime: 1, ...reach }] }).join()).toMatch(message);
});
