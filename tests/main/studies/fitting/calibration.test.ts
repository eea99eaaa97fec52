import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { countPolicies, policyOperation } from '../../../../src/core/engine/search/front.ts';
import { testProject } from '../../../support/backend.ts';
import { fromSeries, inflow, lake, modelOf, plant, series } from '../../../support/models.ts';

/** By name: the quantity, the value that makes the record, and the range that is searched from its lower end. */
const NUMBERS = {
  factor: ['fraction', 1.15, 0.7, 1.5],
  seepage: ['flow', 1.5, 0, 5],
  share: ['fraction', 0.85, 0.5, 1],
  efficiency: ['fraction', 0.93, 0.8, 1.1],
  headLoss: ['level', 6, 0, 12],
  travel: ['days', 1.4, 0.5, 2],
  x: ['number', 0.15, 0, 0.25],
  loss: ['fraction', 0.06, 0, 0.2],
} as const;
const RECORDS = {
  flow: variableOf('Town', 'outflow'),
  volume: variableOf('Lake', 'storage'),
  power: variableOf('Plant', 'power'),
};
const tuned = (name: keyof typeof NUMBERS) => ({ kind: 'parameter', name });
const river = series(
  'Q',
  range(120).map((day) => 30 + 15 * Math.sin(day / 1.5) + 12 * Math.sin(day / 11)),
);

const network = (start: 1 | 2, more = {}) =>
  modelOf({
    days: 120,
    elements: [
      { ...inflow(fromSeries('Q')), factor: tuned('factor') },
      lake({ to: 'Reach', seepage: tuned('seepage'), initialStorage: 30 }),
      plant({ fullFlow: 70, efficiencyFactor: tuned('efficiency'), headLoss: tuned('headLoss') }),
      {
        ...{ kind: 'reach', name: 'Reach', to: 'Town', routing: 'muskingum', initialFlow: 20 },
        ...{ travelTime: tuned('travel'), weighting: tuned('x'), lossShare: tuned('loss') },
      },
      { kind: 'junction', name: 'Town' },
    ],
    rules: [{ kind: 'pass-inflow', limit: 'exactly', share: tuned('share') }],
    parameters: Object.entries(NUMBERS).map(([name, each]) => ({
      name,
      quantity: each[0],
      value: each[start],
      min: each[2],
      max: each[3],
    })),
    ...more,
  });

async function project(objectives: object[]) {
  const records = { ...RECORDS, out: variableOf('Lake', 'outflow') };
  const [{ found }] = simulate(network(1), [river], Object.values(records)).runs;
  const stored = Object.keys(records).map((name, at) =>
    series(name, [...found[at]], { quantity: name === 'out' ? 'flow' : name }),
  );
  const observations = Object.entries(records).map(([name, of]) => ({ of, series: name }));
  return testProject({ model: network(2, { objectives, observations }), series: [river, ...stored] });
}
const fit = (record: string, of: object) => ({ kind: 'fit', measure: 'rmse', of, record });

test('a search recovers the physics and the rule that made a record', async () => {
  const fits = Object.entries({ ...RECORDS, out: variableOf('Lake', 'outflow') }).map(([record, of]) =>
    fit(record, of),
  );
  const { call } = await project(fits.map((each) => ({ ...each, epsilon: 1e-3 })));
  const front = await call('search.run', { settings: { evaluations: 8000 }, workers: 1 });
  const error = (policy: number) => front.values.reduce((total, column) => total + column[policy], 0);
  const best = range(countPolicies(front)).reduce((least, policy) => (error(policy) < error(least) ? policy : least));
  await call('search.adopt', { operation: policyOperation(front, best) });

  const { model } = await call('model.get');
  for (const { name, value, min, max } of model.parameters)
    expect(Math.abs(value - NUMBERS[name as 'x'][1]) / (max - min), name).toBeLessThan(0.02);
  const { variables, reservoirs } = await call('fitting.compare', {});
  for (const { whole } of variables) expect(whole.nse).toBeGreaterThan(0.999);
  expect(reservoirs[0].departures).toEqual([]);
}, 60_000);

test('fit is traded against energy, and a search under a replay leaves the replay in its scenario', async () => {
  const { call } = await project([fit('power', RECORDS.power), { kind: 'energy' }]);
  const { model } = await call('model.get');
  const scenarios = [{ name: 'As released', replay: ['Lake'], changes: [], without: [] }];
  await call('model.set', { model: { ...model, scenarios }, label: 'Add a scenario' });
  const front = await call('search.run', { settings: { evaluations: 400, scenario: 'As released' }, workers: 1 });
  const byError = range(countPolicies(front)).sort((a, b) => front.values[0][a] - front.values[0][b]);
  const energies = byError.map((policy) => front.values[1][policy]);
  expect(energies.length).toBeGreaterThan(3);
  expect(energies).toEqual(energies.toSorted((a, b) => a - b));

  await call('search.adopt', { operation: policyOperation(front, byError[0]), scenario: 'As released' });
  expect((await call('model.get')).model.policies[0].rules).toHaveLength(1);
  const { policies } = await call('runs.simulate', { scenario: 'As released' });
  expect(policies[0].objectives[0]).toBeCloseTo(front.values[0][byError[0]], 9);
}, 60_000);
