import { expect, test } from 'vitest';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { renameInModel } from '../../../../src/core/engine/model/renaming.ts';
import { pickOperation, withPolicy } from '../../../../src/core/engine/model/scenario.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { resolveRequest } from '../../../../src/core/engine/runs/request.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import {
  DAY,
  fromSeries,
  inflow,
  lake,
  modelOf,
  problemsOf,
  release,
  rounded,
  series,
} from '../../../support/models.ts';

const record = (element: string, variable: any, name: string) => ({ of: variableOf(element, variable), series: name });
const cascade = (upper = {}, variable = 'outflow') =>
  modelOf({
    days: 4,
    elements: [
      inflow(10),
      lake({ to: 'Pond', initialStorage: 50, ...upper }),
      lake({ name: 'Pond', initialStorage: 50 }),
    ],
    rules: [release('exactly', 5), { kind: 'pass-inflow', limit: 'exactly', share: 0.5, reservoir: 'Pond' }],
    observations: [record('Lake', variable, 'Out')],
    scenarios: [{ name: 'As it was', replay: ['Lake'] }],
  });
const stored = [series('Out', [8, NaN, 30])];

function outflows(model: any, request: any, given = stored) {
  const resolved = resolveRequest(model, given, request);
  const signals = ['Lake', 'Pond'].map((name) => variableOf(name, 'outflow'));
  const { runs, warnings, balanceError } = simulate(resolved.model, resolved.series, signals);
  expect(balanceError).toBeLessThan(1e-12);
  const said = [...resolved.warnings, ...warnings].map(({ message }) => message);
  return { flows: runs[0].found.map((flows) => rounded([...flows], 3)), said };
}

test('one reservoir replays its record while rules govern the next, and its own gaps', () => {
  const { flows, said } = outflows(cascade(), { replay: ['lake'] });
  expect(flows).toEqual([
    [8, 5, 30, 5],
    [4, 2.5, 15, 2.5],
  ]);
  expect(said).toEqual([
    'It replays its record, and its rules govern only in the gaps.',
    '“Out” has no value on 2 days, first on 2023-01-02. The other rules govern then.',
  ]);
  expect(outflows(cascade(), { scenario: 'As it was', replay: ['Lake'] })).toEqual({ flows, said });
});

test('why says that the release was replayed, or that the record has a gap', () => {
  const { model } = resolveRequest(cascade(), stored, { scenario: 'As it was' });
  const [replayed, inGap] = ['2023-01-01', '2023-01-02'].map((date) => explain(model, stored, date).reservoirs[0]);
  expect(replayed.governedBy).toBe('Replay of the record');
  expect(replayed.rules[0].text).toContain('It replays the recorded outflow of 8 m³/s.');
  expect(inGap.rules[0].text).toBe('Not in force: the record has a gap.');
});

test('a recorded outflow includes the spill, and a recorded release does not', () => {
  const spillway = { name: 'Weir', type: 'spillway', law: 'weir', sill: 104, flow: 6, head: 1 };
  const gate = { name: 'Gate', type: 'gated', law: 'constant', flow: 100 };
  const [whole, own] = ['outflow', 'release'].map(
    (variable) => outflows(cascade({ outlets: [spillway, gate] }, variable), { replay: ['Lake'] }).flows[0][2],
  );
  expect(whole).toBe(30);
  expect(own).toBeGreaterThan(35);
});

test('a record that the works cannot pass is said', () => {
  const outlets = [{ name: 'Gate', type: 'gated', law: 'constant', flow: 20 }];
  const { flows, said } = outflows(cascade({ outlets }), { replay: ['Lake'] });
  expect(flows[0][2]).toBe(20);
  expect(said.join()).toContain('differs from the record that it replays on 2023-01-03, by 0.864 hm³');
});

test('a reservoir with no record, and an order with a gap, are refused', () => {
  expect(() => resolveRequest(cascade(), stored, { replay: ['Pond'] })).toThrow('Pond has no record of its release');
  const dates = { first: '2023-01-01', last: '2023-01-03' };
  const rules = [{ kind: 'override', ...dates, limit: 'exactly', flow: fromSeries('Out') }];
  expect(problemsOf({ days: 3, elements: [lake()], rules }, stored).join()).toContain('has a gap');
});

test('a replay stays with its scenario under any policy, and goes into none', () => {
  const model = cascade();
  const resolved = resolveRequest(model, stored, { scenario: 'As it was' }).model;
  expect(pickOperation(resolved)).toEqual(pickOperation(model));
  expect(withPolicy(resolved, resolved).rules).toEqual(resolved.rules);
  renameInModel({ model, series: stored }, 'elements', model.elements[1], 'Upper');
  expect(model.scenarios[0].replay).toEqual(['Upper']);
  removeElement(model, 'Upper');
  expect(model.scenarios[0].replay).toEqual([]);
});

test('from the record, each step starts at the recorded storage and ramps from the recorded release', () => {
  const model = modelOf({
    start: '2023-01-02',
    days: 3,
    elements: [inflow(10), lake({ initialStorage: 90 })],
    rules: [{ kind: 'flow-ramp', rise: 2 }, release('exactly', 50)],
    observations: [record('Lake', 'storage', 'Held'), record('Lake', 'outflow', 'Out')],
  });
  const given = [series('Held', [40, 30, NaN, 10], { quantity: 'volume' }), series('Out', [0, 7, NaN, 1])];
  const signals = [variableOf('Lake', 'outflow'), variableOf('Lake', 'storage')];
  const [{ found }] = simulate(model, given, signals, { fromRecord: true }).runs;
  expect(rounded([...found[0]])).toEqual([50, 9, 11]);
  expect(rounded([...found[1]])).toEqual(rounded([40 - 40 * DAY, 30 + DAY, 30]));
  const [why] = explain(model, given, '2023-01-02', { fromRecord: true }).reservoirs;
  expect(why.headline).toContain('In the record, the outflow was 7 m³/s and the level was');
});
