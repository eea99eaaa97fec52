import { expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { playRun, type Playback } from '../../../../src/core/engine/runs/playback.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { DAY, fromSeries, inflow, lake, modelOf, plant, release, rounded, series } from '../../../support/models.ts';

const valuesOf = ({ variables }: Playback, name: string, wanted: string) =>
  variables.find(({ element, variable }) => element === name && variable === wanted)!.values;

test.each(['nechi', 'conowingo'])('the links into each lake of %s add up to its inflow', (example) => {
  const { model, series: stored } = loadExample(example);
  const played = playRun(model, stored, {}) as Playback;
  for (const { name } of model.elements.filter(({ kind }) => kind === 'reservoir')) {
    const arriving = played.links.filter(({ to }) => to === name);
    const gaps = valuesOf(played, name, 'inflow').map(
      (flow, at) => flow - sum(arriving.map(({ values }) => values[at])),
    );
    expect(
      gaps.every((gap) => Math.abs(gap) < 1e-6),
      name,
    ).toBe(true);
  }
  const scores = simulate(model, stored, []).runs[0].objectives;
  expect(rounded(played.objectives.map(({ value }) => value))).toEqual(rounded(scores));
});

test('a limit is marked on the days on which it is missed', () => {
  const elements = [lake({ initialStorage: 25 * DAY }), inflow(0)];
  const rules = [release('atLeast', 10, { name: 'Fish' })];
  const played = playRun(modelOf({ days: 4, elements, rules }), [], {}) as Playback;
  const at = played.limits.findIndex(({ name }) => name === 'Fish');
  expect([...played.limits[at].values]).toEqual([0, 0, 1, 1]);
  expect(played.daysMissed[at]).toBe(2);
  expect(played.links).toMatchObject([{ from: 'Lake', to: undefined }]);
  expect(rounded([...played.links[0].values])).toEqual([10, 10, 5, 0]);
});

test('a diversion short of its demand misses a limit, unless it only leads the river to a plant', () => {
  const diversion = (name: string, more: object) => ({ kind: 'diversion', name, demand: 50, returned: 1, ...more });
  const elements = [
    inflow(10, 'Cooling'),
    diversion('Cooling', { to: 'Canal' }),
    diversion('Canal', { returnTo: 'Plant' }),
    plant({ reservoir: undefined, headwater: 110 }),
  ];
  const played = playRun(modelOf({ days: 2, elements }), [], {}) as Playback;
  expect(played.limits).toMatchObject([{ kind: 'demand', element: 'Cooling' }]);
});

test('a run too long to send shows true steps, and its flood among them', () => {
  const flows = range(3000).map((day) => (day === 1234 ? 900 : 10 + (day % 7)));
  const [model, stored] = [modelOf({ days: 3000, elements: [lake(), inflow(fromSeries('Q'))] }), [series('Q', flows)]];
  const whole = playRun(model, stored, {}) as Playback;
  const thinned = playRun(model, stored, {}, undefined, { sentValues: 1, heldValues: 6000 }) as Playback;
  expect([whole.starts.length, thinned.starts.length]).toEqual([3000, 500]);
  const steps = [...thinned.starts].map((start) => start - whole.starts[0]);
  expect([...valuesOf(thinned, 'Lake', 'level')]).toEqual(steps.map((step) => valuesOf(whole, 'Lake', 'level')[step]));
  expect([...valuesOf(thinned, 'River', 'outflow')]).toEqual(steps.map((step) => flows[step]));
  expect(Math.max(...valuesOf(thinned, 'Lake', 'outflow'))).toBe(Math.max(...valuesOf(whole, 'Lake', 'outflow')));
});
