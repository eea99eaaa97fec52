import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { withFixedPhysics } from '../../../../src/core/engine/model/fixed-physics.ts';
import { tunableRange } from '../../../../src/core/engine/model/tunable-range.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { fromSeries, inflow, lake, modelOf, plant, problemsOf, release, run, series } from '../../../support/models.ts';

const stored = [
  series(
    'Q',
    range(70).map((day) => 30 + 25 * Math.sin(day * 1.3)),
  ),
];
const tuned = (name: string) => ({ kind: 'parameter', name });
const number = (name: string, quantity: string, value: number, max: number) => ({
  name,
  quantity,
  value,
  min: value / 2,
  max,
});

/** The greatest difference between the two models in a variable, as a share of its greatest value. */
function difference(model: any, other: any, signal: any) {
  const [found, wanted] = [model, other].map((each) => {
    const { runs, balanceError } = simulate(each, stored, [signal]);
    expect(balanceError).toBeLessThan(1e-9);
    return runs[0].found[0];
  });
  expect(Math.max(...wanted)).toBeGreaterThan(1);
  return Math.max(...found.map((value, step) => Math.abs(value - wanted[step]))) / Math.max(...wanted);
}
const fromFixed = (model: any, signal: any) => difference(model, withFixedPhysics(model), signal);

const HOURS = { unit: 'minute', minutes: 360 };
test.each([
  ['lag', 2.3, { unit: 'day', count: 1 }],
  ['lag', 2.3, { unit: 'month' }],
  ['lag', 0.4, HOURS],
  ['muskingum', 2.3, { unit: 'day', count: 1 }],
  ['muskingum', 2.3, HOURS],
  ['muskingum', 0.4, HOURS],
])('a tunable %s reach of %s days routes as the fixed one, at a step of %o', (routing, days, step) => {
  const reach = { kind: 'reach', name: 'Reach', routing, subreaches: 2, initialFlow: 12 };
  const model = modelOf({
    days: 65,
    step,
    elements: [
      { ...inflow(fromSeries('Q'), 'Reach'), factor: tuned('f') },
      { ...reach, travelTime: tuned('k'), weighting: tuned('x') },
    ],
    parameters: [number('k', 'days', days, 4), number('x', 'number', 0.3, 0.5), number('f', 'fraction', 1.2, 2)],
  });
  expect(fromFixed(model, variableOf('Reach', 'outflow'))).toBeLessThan(1e-7);
});

test('a tunable coefficient and a tunable weir pass what the fixed ones do', () => {
  const outlets = [
    { name: 'Gate', type: 'gated', law: 'orifice', sill: 100, coefficient: tuned('c') },
    { name: 'Weir', type: 'spillway', law: 'weir', sill: 151, flow: tuned('q') },
  ];
  const model = modelOf({
    days: 30,
    elements: [inflow(fromSeries('Q')), lake({ outlets, fullLevel: 151 })],
    rules: [release('exactly', 100)],
    parameters: [number('c', 'number', 0.6, 1), number('q', 'flow', 8, 20)],
  });
  for (const variable of ['outlet', 'spill'] as const)
    expect(fromFixed(model, variableOf('Lake', variable))).toBeLessThan(1e-9);
});

const OUTAGE = [{ from: '2023-01-03', to: '2023-01-05', units: 1 }];
test.each([
  ['a release at installed power', {}, [release('exactly', 70)]],
  // Beyond one unit. Where one just suffices, two flows give the same power, and either may be found.
  ['a power', {}, [{ kind: 'power', limit: 'exactly', power: 15 }]],
  ['the run of the river', { reservoir: undefined, headwater: 150, outages: OUTAGE }, []],
])('a tunable head loss and efficiency give the power of the fixed plant, for %s', (_, more: any, rules) => {
  const scaled = (factor: number) => [
    [0.2, 0.7 * factor],
    [1, 0.9 * factor],
  ];
  const build = (own: object) =>
    modelOf({
      days: 10,
      elements: [
        inflow(fromSeries('Q'), more.headwater ? 'Plant' : 'Lake'),
        lake(),
        plant({ capacity: 18, fullFlow: 60, units: 2, ...more, ...own }),
      ],
      rules,
      parameters: [number('h', 'level', 4, 8), number('e', 'fraction', 0.9, 1.1)],
    });
  const model = build({ headLoss: tuned('h'), efficiencyFactor: tuned('e'), efficiency: scaled(1) });
  const fixed = build({ headLoss: 4, efficiency: scaled(0.9) });
  for (const variable of ['power', 'turbine'] as const)
    expect(difference(model, fixed, variableOf('Plant', variable))).toBeLessThan(1e-3);
});

test('the efficiency cannot be tuned past 100 %', () => {
  const given = {
    elements: [lake(), plant({ efficiencyFactor: tuned('e') })],
    parameters: [number('e', 'fraction', 1, 1.2)],
  };
  expect(problemsOf(given).join()).toMatch(/It can make the efficiency 108\s%/);
  const place = { path: ['elements', 1, 'efficiencyFactor'], index: 0, value: 1, quantity: 'fraction', bounds: {} };
  expect(tunableRange(modelOf(given), place as any)).toEqual({ min: 0.8, max: 1 / 0.9 });
});

test('a look-ahead says on which travel time it plans, and a time beyond the range is refused', () => {
  const given = (value: number) => ({
    elements: [
      lake({ to: 'Reach' }),
      { kind: 'reach', name: 'Reach', to: 'Town', travelTime: tuned('k') },
      { kind: 'junction', name: 'Town' },
    ],
    rules: [{ kind: 'downstream-flow', point: 'Town', limit: 'atLeast', flow: 5 }],
    parameters: [{ name: 'k', quantity: 'days', value, min: 1, max: 3 }],
  });
  expect(run(given(1.2)).warnings.join()).toContain('plan on the middle of its range, 2 days');
  expect(problemsOf(given(4)).join()).toContain('longer than the top of its range');
});
