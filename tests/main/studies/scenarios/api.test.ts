import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder, testProject } from '../../../support/backend.ts';

test('a result says which of its parts has changed, and no more than that', async () => {
  const backend = await testProject({ example: 'folsom' });
  const { model: example } = await backend.call('model.get');
  const model = { ...example, scenarios: example.scenarios.slice(0, 2) };
  await backend.call('model.set', { model, label: 'Edit' });
  async function changedBy(edit: (draft: any) => unknown) {
    const draft = structuredClone(model);
    edit(draft);
    await backend.call('model.set', { model: draft, label: 'Edit' });
    return (await backend.call('scenarios.results')).map(({ provenance }) => provenance?.changed);
  }
  const [normal, dry] = await backend.call('scenarios.run', {});
  const energyOf = ({ report }: any) => report.objectives.find(({ id }: any) => id === 'energy').value;
  expect(energyOf(dry)).toBeLessThan(0.9 * energyOf(normal));

  expect(
    await changedBy((draft) => Object.assign(draft.elements[0], { position: { x: 1, y: 2 }, note: 'Surveyed' })),
  ).toEqual([[], []]);
  expect(await changedBy((draft) => (draft.units = 'si'))).toEqual([[], []]);
  expect(await changedBy((draft) => (draft.parameters[0].value += 1))).toEqual([['rules'], ['rules']]);
  expect(await changedBy((draft) => (draft.elements[1].capacity = 150))).toEqual([['system'], ['system']]);
  expect(await changedBy((draft) => (draft.inflowSets[0].factors[3] = 1))).toEqual([[], ['series']]);
  expect(await changedBy((draft) => (draft.periods[0].end = '2001-09-30'))).toEqual([['period'], ['period']]);
  expect(await changedBy(() => undefined)).toEqual([[], []]);
});

test('a scenario that cannot run says why, and does not stop the others', async () => {
  const backend = await testProject({ example: 'folsom' });
  const { model } = await backend.call('model.get');
  const scenarios = [{ ...model.scenarios[0], policy: 'Gone' }, model.scenarios[1]];
  await backend.call('model.set', { model: { ...model, scenarios }, label: 'Edit' });
  const [broken, sound] = await backend.call('scenarios.run', {});
  expect(broken.problems![0].message).toMatch(/no policy “Gone”/);
  expect(sound.report!.balanceError).toBeLessThan(1e-9);
});

test('a result that the first release saved is kept, but does not pass as current', async () => {
  const path = join(temporaryFolder(), 'old.headrace');
  copyFileSync(join(import.meta.dirname, '../../../fixtures/format-1-results.headrace'), path);
  const backend = await testProject({ example: 'folsom' });
  await backend.call('project.open', { path });
  const saved = (await backend.call('scenarios.results')).filter(({ report }) => report);
  expect(saved.length).toBeGreaterThan(0);
  for (const { provenance } of saved) expect(provenance?.outOfDate).toContain('an earlier Headrace');
});
