import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sum } from '../../../src/core/base/arrays.ts';
import { isCorrectedSinceFormat1 } from '../../../src/core/engine/model/corrected.ts';
import { loadExample } from '../../../src/main/store/examples.ts';
import { writeStudy } from '../../../src/main/studies/trade-offs/cluster/study.ts';
import { temporaryFolder, testBackend } from '../../support/backend.ts';
import { startCli } from '../../support/cli.ts';
import { smallDam } from '../../support/small-dam.ts';
import { FIXTURES } from '../store/fixture.ts';

const REASON = 'Out of date because the method has changed.';

/** The first release saved it: a lake with a spillway, its search and forecast value, and a search without the spillway. */
async function openFixture(forReading = false) {
  const path = join(temporaryFolder(), 'Spillway.headrace');
  copyFileSync(join(FIXTURES, 'format-1-spillway.headrace'), path);
  const { call } = testBackend();
  await call('project.open', { path, forReading });
  return { path, call };
}

test.each([false, true])(
  'results that corrected physics touches stay whole, and say so, for reading: %s',
  async (forReading) => {
    const { path, call } = await openFixture(forReading);
    await call('project.close');
    await call('project.open', { path, forReading });
    expect((await call('search.list')).map(({ provenance }) => provenance.outOfDate)).toEqual([REASON, undefined]);
    const front = await call('search.get', { id: '1' });
    expect(front.values.map((column) => sum(column))).toEqual([22.62755377383646, 568.8338752327293]);
    expect(front.provenance.madeFrom.series).toBe('River');
    expect((await call('search.policy', { id: '1' })).warnings[0]).toContain('The method has changed');
    const value = await call('value.get', {});
    expect(value?.provenance.outOfDate).toBe(REASON);
    expect(value?.outOfDate).toContain('ceiling');
  },
);

test('no work builds on them, and new work holds', async () => {
  const { call } = await openFixture();
  const more = { evaluations: 40, workers: 1 };
  await expect(call('search.resume', { id: '1', ...more })).rejects.toThrow(`${REASON} Start a new search.`);
  expect((await call('search.resume', { id: '2', ...more })).evaluations).toBe(40);

  const { study } = (await call('value.get', {}))!;
  await call('value.run', { settings: study.settings, steps: ['ceiling'], workers: 1 });
  const again = (await call('value.get', {}))!;
  expect(again.provenance.outOfDate).toBeUndefined();
  expect(again.study.ceiling.basis).not.toBe(study.ceiling.basis);
});

test('a cluster’s study is not carried on across the correction', async () => {
  const { path, call } = await openFixture();
  const { settings, earlierBasis } = await call('cluster.plan', { settings: { evaluations: 10 } });
  await call('project.close');
  const folder = join(temporaryFolder(), 'study');
  mkdirSync(folder);
  writeStudy(folder, { format: 1, id: 'a', settings, basis: earlierBasis, cpus: 1, sbatch: [] });
  expect(await startCli(['cluster', 'merge', path, folder], { PATH: '' }).finished).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('the method has changed'),
  });
});

const gate = { name: 'Gate', type: 'gated', law: 'constant', flow: 60 };
const valve = { kind: 'valve', id: 'valve', name: 'Valve', reservoir: 'Lake', opening: 0.2 };
const power = { kind: 'power', id: 'power', name: 'Power', reservoir: 'Lake', limit: 'atLeast', power: 5 };

test.each([
  ['a steady gate', false, { outlets: [gate] }, {}, []],
  ['a gate above the dead level', true, { outlets: [{ ...gate, sill: 110 }], capacityAt: 'start' }, {}, []],
  ['a valve', true, { outlets: [gate] }, {}, [{ ...valve, lowest: 101, from: 105, to: 110, highest: 118 }]],
  ['a head loss', true, {}, { headLoss: 1 }, []],
  [
    'a tailwater curve',
    true,
    {},
    {
      tailwater: [
        [0, 60],
        [50, 61],
      ],
    },
    [],
  ],
  ['a power at the mean head', true, {}, {}, [power]],
  ['an intake held by the installed power', true, {}, { capacity: 12 }, []],
  ['both at the head before release', false, {}, { capacity: 12, headAt: 'before-release' }, [power]],
])('%s is corrected: %s', (_, expected, lake, plant, rules) => {
  const { model } = smallDam((draft: any) => {
    Object.assign(draft.elements[1], lake);
    Object.assign(draft.elements[2], { capacity: 30 }, plant);
    draft.rules.push(...rules);
  });
  expect(isCorrectedSinceFormat1(model)).toBe(expected);
});

test.each(['mean', 'worst'])('only the worst year’s energy is corrected: %s', (year) => {
  const { model } = smallDam((draft: any) => {
    draft.elements[2].capacity = 30;
    draft.objectives.push({ kind: 'energy', id: 'yearly', name: 'Yearly', year });
  });
  expect(isCorrectedSinceFormat1(model)).toBe(year === 'worst');
});

test('of the examples, Nechí is run as it was, and Folsom and Châtelot are not', () => {
  const corrected = ['nechi', 'folsom', 'chatelot'].map((id) => isCorrectedSinceFormat1(loadExample(id).model));
  expect(corrected).toEqual([false, true, true]);
});
