import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setField } from '../../../src/core/engine/model/editing.ts';
import type { Model } from '../../../src/core/engine/model/model.ts';
import { SETTINGS, STUDIES } from '../../../src/main/backend/studies.ts';
import { loadExample } from '../../../src/main/store/examples.ts';
import { temporaryFolder, testBackend, testProject } from '../../support/backend.ts';
import { createNames, renameAllInModel } from '../../support/renaming.ts';
import { FIXTURES } from './fixture.ts';

type Call = ReturnType<typeof testBackend>['call'];

async function edit(call: Call, change: (model: Model) => unknown) {
  const model = structuredClone((await call('model.get')).model);
  change(model);
  await call('model.set', { model, label: 'Edit' });
}

async function renameEverything(call: Call, seed: number) {
  const [series, nextName] = [await call('runs.series'), createNames(seed)];
  await edit(call, (model) => renameAllInModel(model, series, nextName));
  for (const { name } of series) await call('data.rename', { name, to: nextName() });
}

/** Every result and every remembered setting, as the window would get them. */
async function allSaved(call: Call) {
  const sections = await call('study.sections', {});
  const unlisted = STUDIES.filter((study) => !study.tables && study.keyedBy?.[0] === 'series');
  const series = await call('runs.series');
  const keys = [...sections, ...unlisted.flatMap(({ kind }) => series.map(({ name }) => ({ kind, of: [name] })))];
  const results = await Promise.all(
    keys.map(async ({ kind, of }) => ({ kind, ...(await call('study.result', { kind, of })) })),
  );
  const settings = await Promise.all(SETTINGS.map(({ kind }) => call('study.settings', { kind })));
  return { results: results.filter(({ result }) => result), settings };
}
type Saved = Awaited<ReturnType<typeof allSaved>>;

function leaves(value: unknown, path = ''): [string, unknown][] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, field]) => leaves(field, `${path}.${Array.isArray(value) ? '' : key}`));
}
const numbers = (saved: Saved) => leaves(saved).filter(([, value]) => value !== undefined && typeof value !== 'string');
const states = ({ results }: Saved) => results.map(({ kind, provenance }) => [kind, provenance?.outOfDate]);

/** Where a name of that round of renaming is left. Ids, and the sources of series, are not names. */
function leftovers({ results, settings }: Saved, seed: number) {
  const all = [...results.flatMap((each) => leaves(each, each.kind)), ...leaves(settings, 'settings')];
  const isOld = (value: unknown) =>
    typeof value === 'string' && (value.includes(`Renamed ${seed}.`) || /\p{Co}/u.test(value));
  return [
    ...new Set(all.filter(([path, value]) => isOld(value) && !/\.(uid|source)$/.test(path)).map(([path]) => path)),
  ];
}

/** Renames everything, and holds all that is saved against what it was. */
async function expectRenamingChangesNothing(call: Call, seed: number) {
  const before = await allSaved(call);
  await renameEverything(call, seed);
  const after = await allSaved(call);
  expect(states(after)).toEqual(states(before));
  expect(numbers(after)).toEqual(numbers(before));
  expect(leftovers(after, seed - 1)).toEqual([]);
  return after;
}

async function openFixture(name: string) {
  const path = join(temporaryFolder(), 'Old.headrace');
  copyFileSync(join(FIXTURES, `${name}.headrace`), path);
  const backend = testBackend();
  await backend.call('project.open', { path });
  return { ...backend, path };
}

test('the results of a project of format 1 outlast renaming everything, reopening and undoing', async () => {
  const { call, path } = await openFixture('format-1-results');
  await call('scenarios.run', { scenarios: (await call('model.get')).model.scenarios.map(({ name }) => name) });
  const original = await allSaved(call);
  const current = states(original).flatMap(([kind, outOfDate]) => (outOfDate ? [] : kind));
  expect(current).toEqual(
    expect.arrayContaining([
      'scenario.report',
      'search.front',
      'forecast.inflow',
      'forecast.outlook',
      'forecast.generation',
      'value.study',
    ]),
  );
  await call('versions.save', { name: 'Before' });

  await expectRenamingChangesNothing(call, 1);
  while ((await call('project.current'))?.undo) await call('project.undo');
  expect(await allSaved(call)).toEqual(original);

  await expectRenamingChangesNothing(call, 1);
  const renamed = await expectRenamingChangesNothing(call, 2);
  await call('project.close');
  await call('project.open', { path });
  expect(await allSaved(call)).toEqual(renamed);
  const differences = await call('versions.compare', { from: 'Before' });
  expect(differences.filter(({ where }) => !/, (name|label)$/.test(where))).toEqual([]);
  await call('versions.restore', { name: 'Before' });
  expect(await allSaved(call)).toEqual(original);
});

test('a search goes on, and a forecast is learnt, the same under any names', async () => {
  async function compute(seed?: number) {
    const { call } = await openFixture('format-1-results');
    const at = (await call('runs.series')).findIndex(({ name }) => name === 'River');
    if (seed) await renameEverything(call, seed);
    const front = await call('search.resume', { id: '1', evaluations: 160 });
    const target = (await call('runs.series'))[at].name;
    await call('forecast.compare', { target, models: ['arx'], days: 0 });
    const { comparison } = await call('forecast.savedInflow', { target });
    return [front.values, front.parameters, comparison?.origin.channels.map(({ role }) => role), comparison?.hindcasts];
  }
  expect(await compute(3)).toEqual(await compute());
});

test('results that were made under one set of names show only the next', async () => {
  const { call } = await openFixture('format-1-results');
  await renameEverything(call, 1);
  const { model } = await call('model.get');
  const { date, starts, lastReleases } = (await call('study.settings', { kind: 'dispatch.entries' })) as any;
  await call('scenarios.run', { scenarios: model.scenarios.map(({ name }) => name) });
  await call('search.run', { settings: { evaluations: 40, scenario: model.scenarios[0].name } });
  await call('search.stress', { years: 20, policies: model.policies.map(({ name }) => name) });
  await call('dispatch.today', { date, starts, lastReleases, endValue: 'flat' });
  await call('dispatch.testBed', { from: date, to: date, methods: [], endValue: 'flat' });
  await expectRenamingChangesNothing(call, 2);
});

test('a result stays with its scenario when names are swapped, and passes to no namesake', async () => {
  const { call } = await testProject({ example: 'gerd' });
  const [first, second] = (await call('model.get')).model.scenarios;
  const hasRun = async () =>
    (await call('scenarios.results')).flatMap(({ scenario, report }) => (report ? scenario : []));
  await call('scenarios.run', { scenarios: [first.name] });
  for (const [index, name] of [
    [0, 'Spare'],
    [1, first.name],
    [0, second.name],
  ] as const) {
    await edit(call, (model) => setField(model, ['scenarios', index, 'name'], name));
  }
  expect(await hasRun()).toEqual([second.name]);
  await edit(call, (model) => model.scenarios.shift());
  await edit(call, (model) => model.scenarios.push({ ...first, name: second.name }));
  expect(await hasRun()).toEqual([]);
  await call('project.undo');
  await call('project.undo');
  expect(await hasRun()).toEqual([second.name]);
});

test('a name too like another is refused, though a project that has one still runs', async () => {
  const { call } = await testProject({ example: 'gerd' });
  const { model } = await call('model.get');
  const twin = { ...model.scenarios[0], name: model.scenarios[0].name.toUpperCase() };
  await expect(edit(call, ({ scenarios }) => scenarios.push(twin))).rejects.toThrow(/letter case or accents/);

  const old = await testProject({ ...loadExample('gerd'), model: { ...model, scenarios: [...model.scenarios, twin] } });
  await edit(old.call, (draft) => (draft.description = 'Edited'));
  await old.call('scenarios.run', { scenarios: [twin.name] });
  expect((await old.call('scenarios.results')).filter(({ report }) => report).map(({ scenario }) => scenario)).toEqual([
    twin.name,
  ]);
});
