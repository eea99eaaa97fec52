import fc from 'fast-check';
import { readdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { atOnce } from '../../../src/main/store/steps.ts';
import { readProject } from '../../../src/main/store/verify.ts';
import { flow, notes, opened, ramp } from './samples.ts';

function onDisk(path: string) {
  const { model, series } = atOnce(readProject(path));
  return { model, series };
}

test('after any run of edits, drags, undos and redos, the file holds what a plain history would', async () => {
  const step = fc.constantFrom('edit', 'drag', 'undo', 'redo');
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 25 }), async (steps) => {
    const { call, rename, path } = await opened();
    let [names, at, dragging] = [['Dam'], 0, false];
    for (const [index, kind] of steps.entries()) {
      if (kind === 'undo' || kind === 'redo') {
        await call(`project.${kind}`);
        const next = Math.max(0, Math.min(names.length - 1, at + (kind === 'undo' ? -1 : 1)));
        [at, dragging] = [next, dragging && next === at];
      } else {
        await rename(`${index}`, kind === 'drag' ? 'slider' : undefined);
        if (kind === 'edit' || !dragging) at++;
        [names, dragging] = [[...names.slice(0, at), `${index}`], kind === 'drag'];
      }
      expect(onDisk(path).model.name).toBe(names[at]);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 10 });
});

test('one edit changes model and series together, tells its listeners, and is undone whole', async () => {
  const { project, on, path } = await opened();
  const before = onDisk(path);
  const events: unknown[] = [];
  on('project.changed', (event) => events.push(event));
  project.edit({ label: 'Import', model: { ...project.model, name: 'Weir' }, series: [flow('Gauge')], origin: 'me' });
  project.edit({ label: 'Nothing', model: { ...project.model }, series: [...project.series] });
  expect(events).toEqual([{ model: true, series: true, origin: 'me', project: { path, revision: 1, undo: 'Import' } }]);
  expect(onDisk(path)).toMatchObject({ model: { name: 'Weir' }, series: [flow('Gauge')] });
  expect(project.undo()).toEqual({ path, revision: 2, redo: 'Import' });
  expect(onDisk(path)).toEqual(before);
});

test('a refused edit changes nothing', async () => {
  const { project, path } = await opened();
  const before = onDisk(path);
  const edit = (parts: object) => () => project.edit({ label: 'Bad', ...parts });
  expect(edit({ model: { ...project.model, name: 7 } })).toThrow('Model › name');
  expect(edit({ series: [flow('A'), flow('A')] })).toThrow('Two series are named “A”');
  expect(edit({ series: [flow('A'), flow('B', [Infinity])] })).toThrow('Series “B”: A value is infinite');
  expect(edit({ series: [{ ...flow('A'), start: 1e9 }] })).toThrow('years 1 to 9999');
  expect(edit({ series: Array.from({ length: 5001 }, (_, index) => flow(`${index}`)) })).toThrow('at most 5000 series');
  expect(project.summary()).toEqual({ path, revision: 0 });
  expect(onDisk(path)).toEqual(before);
});

test('a full disk gives a message, loses nothing, and work goes on when there is room', async () => {
  const { project, rename, path } = await opened();
  await rename('Saved');
  project.file.database.pragma('max_page_count = 30');
  const large = { label: 'Import', series: [flow('Large', ramp(100_000))] };
  expect(() => project.edit(large)).toThrow('There is no room on the disk');
  expect(onDisk(path)).toMatchObject({ model: { name: 'Saved' }, series: [{ name: 'Inflow' }] });
  expect(project.summary().undo).toBe('Rename to Saved');
  project.file.database.pragma('max_page_count = 100000');
  project.edit(large);
  expect(onDisk(path).series[0].name).toBe('Large');
});

test.skipIf(process.platform === 'win32')('a project moved while open says so, and can still be copied', async () => {
  const { rename, call, path } = await opened();
  renameSync(path, `${path}.moved`);
  await expect(rename('Lost')).rejects.toThrow('was moved or deleted while open');
  await call('project.saveCopy', { path, results: true });
  expect(onDisk(path).model.name).toBe('Dam');
});

test('results survive closing, a closed project is one file, and a copy can leave them out', async () => {
  const first = await opened();
  const values = Float64Array.of(NaN, -Infinity, ...ramp(20_000));
  first.project.results.put(notes, `'; DROP TABLE results`, { values });
  const [whole, lean] = ['Whole.headrace', 'Lean.headrace'].map((name) => join(dirname(first.path), name));
  await first.call('project.saveCopy', { path: whole, results: true });
  await first.call('project.saveCopy', { path: lean, results: false });
  await expect(first.call('project.saveCopy', { path: lean, results: true })).rejects.toThrow('already exists');
  await first.close();
  expect(readdirSync(dirname(whole)).sort()).toEqual(['Lean.headrace', 'Test.headrace', 'Whole.headrace']);
  for (const path of [first.path, whole]) {
    const { results } = (await opened(path)).project;
    expect(results.get(notes, results.list(notes)[0].key)).toEqual({ values });
  }
  expect((await opened(lean)).project.results.list(notes)).toEqual([]);
  expect(statSync(whole).size - statSync(lean).size).toBeGreaterThan(150_000);
});

test('versions share their series, and restoring one keeps the work it replaces', async () => {
  const { call, project, rename, path } = await opened();
  const size = statSync(path).size;
  await call('versions.save', { name: 'First' });
  expect(statSync(path).size).toBe(size);
  await expect(call('versions.save', { name: ' First ' })).rejects.toThrow('already a version named “First”');
  const first = onDisk(path);
  await rename('Later');
  project.edit({ label: 'Import', series: [flow('Gauge')] });
  await call('versions.restore', { name: 'First' });
  expect(onDisk(path)).toEqual(first);
  expect(await call('versions.list')).toMatchObject([
    { name: 'First', current: true },
    { name: 'Before restoring First', current: false },
  ]);
  await call('versions.restore', { name: 'Before restoring First' });
  await call('versions.remove', { name: 'First' });
  expect(onDisk(path)).toMatchObject({ model: { name: 'Later' }, series: [flow('Gauge')] });
  expect(statSync(path).size).toBeLessThan(size);
});
