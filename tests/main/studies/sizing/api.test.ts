import { expect, test } from 'vitest';
import { reshapeValley } from '../../../../src/core/studies/sizing/start.ts';
import { river, seasonalFlows } from '../../../core/studies/sizing/rivers.ts';
import { testProject } from '../../../support/backend.ts';

const request = { inflow: 'flow', power: 8, lakeArea: 0.7 };

async function twoDams() {
  const backend = await testProject({ series: [river(seasonalFlows(1))] });
  await backend.call('sizing.addAlternative', { request, design: { name: 'Large' } });
  await backend.call('sizing.addAlternative', {
    request: { inflow: 'Flow', power: 8 },
    design: { name: 'Small', outlets: 4 },
  });
  return backend;
}

test('each alternative has a search of its own, whose policies can be scored, picked and kept', async () => {
  const { call } = await twoDams();
  const search = (evaluations: number) => call('sizing.search', { evaluations, workers: 1 });
  expect((await search(200)).map(({ settings }) => settings.scenario)).toEqual(['Large', 'Small']);
  expect(await search(200)).toEqual([]);
  expect((await search(300)).map(({ id, evaluations }) => [id, evaluations])).toEqual([
    ['1', 300],
    ['2', 300],
  ]);

  const [none, large] = await call('sizing.alternatives', {});
  expect(none).toMatchObject({ name: 'No dam', isTunable: false, front: undefined });
  const [, from, to] = large.front!.parameters;
  expect([...from].filter((level, policy) => level > to[policy])).toEqual([]);
  const powers = large.front!.values[0];
  const powerOf = async (input: object) =>
    (await call('sizing.scorecard', input)).columns[1].objectives.get('mean_power')!;
  const best = { choice: { kind: 'best', objective: 'mean_power' } as const };
  expect(await powerOf(best)).toBeCloseTo(Math.max(...powers), 9);
  expect(await powerOf({ ...best, picks: [{ search: '1', policy: powers.indexOf(Math.min(...powers)) }] })).toBeCloseTo(
    Math.min(...powers),
    9,
  );

  const saved = { choice: { kind: 'saved' } };
  expect(await powerOf(saved)).toBeLessThan(Math.max(...powers));
  expect(await call('sizing.keep', best)).toEqual(['Large', 'Small']);
  expect(await powerOf(saved)).toBeCloseTo(Math.max(...powers), 9);
  const { model } = await call('model.get');
  expect(model.policies.map(({ name }) => name)).toEqual(['Large', 'Small']);
  expect((await call('sizing.alternatives', {}))[1].isOutdated).toBe(false);

  const wider = structuredClone(model);
  reshapeValley(wider, 'Reservoir', 2, 300);
  await call('model.set', { model: wider, label: 'Widen' });
  expect((await call('sizing.alternatives', {}))[1]).toMatchObject({ isOutdated: true, front: undefined });
  expect((await call('sizing.scorecard', {})).columns[1].policy).toBe('saved policy');
});

test('a cancelled search ends as an unbroken one does, and a broken alternative says why', async () => {
  const { call } = await twoDams();
  const input = { evaluations: 800, workers: 1, names: ['Large'] };
  const controller = new AbortController();
  const onProgress = ({ fraction = 0 }) => fraction > 0 && controller.abort();
  const [stopped] = await call('sizing.search', input, { signal: controller.signal, onProgress });
  expect(stopped.evaluations).toBeLessThan(800);
  const [resumed] = await call('sizing.search', input);
  expect(resumed.id).toBe(stopped.id);
  await call('search.remove', { id: resumed.id });
  expect((await call('sizing.search', input))[0].values).toEqual(resumed.values);

  const model = structuredClone((await call('model.get')).model);
  model.scenarios[2].changes.push({ element: 'Reservoir', field: 'crestLevel', value: 1 });
  await call('model.set', { model, label: 'Break' });
  const { columns } = await call('sizing.scorecard', {});
  expect(columns.map(({ problem }) => problem)).toEqual([
    undefined,
    undefined,
    expect.stringContaining('below the full level'),
  ]);
  await expect(call('sizing.search', { evaluations: 10, names: ['small'] })).rejects.toThrow(/^Small: /);
});
