import { copyFileSync, readdirSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyModel } from '../../../src/core/engine/model/model.ts';
import { writeContents } from '../../../src/core/exchange/project/text.ts';
import { CancelledError } from '../../../src/core/base/protocol/failure.ts';
import type { Progress } from '../../../src/core/base/protocol/messages.ts';
import { listBackups } from '../../../src/main/store/backups.ts';
import { saveCopy } from '../../../src/main/store/copy.ts';
import { atOnce } from '../../../src/main/store/steps.ts';
import { readProject } from '../../../src/main/store/verify.ts';
import { temporaryFolder, testBackend } from '../../support/backend.ts';
import { flow, notes, opened, ramp, sampleFile } from './samples.ts';

/** Cancels a call at its first report. */
function cancelling() {
  const controller = new AbortController();
  const seen: Progress[] = [];
  return {
    seen,
    signal: controller.signal,
    onProgress: (each: Progress) => void (seen.push(each), controller.abort()),
  };
}

test('a cancelled opening leaves the open project open, and the other unlocked', async () => {
  const { call, path } = await opened();
  const [other, watch] = [sampleFile(), cancelling()];
  await expect(call('project.open', { path: other }, watch)).rejects.toThrow(CancelledError);
  expect(watch.seen).toEqual([{ fraction: 0, message: 'Checking the file' }]);
  expect(await call('project.current')).toMatchObject({ path });
  expect(readdirSync(dirname(other))).toEqual(['Test.headrace']);
});

test('a cancelled copy or recovery leaves no file, and a cancelled closing only skips the backup', async () => {
  const home = temporaryFolder();
  const { call, path, rename } = await opened(sampleFile(), home);
  const copy = { path: join(dirname(path), 'Copy.headrace'), results: true };
  await expect(call('project.saveCopy', copy, cancelling())).rejects.toThrow(CancelledError);
  await expect(call('backups.recover', { path }, cancelling())).rejects.toThrow(CancelledError);
  await rename('Changed');
  await call('project.close', undefined, cancelling());
  expect(readdirSync(dirname(path))).toEqual(['Test.headrace']);
  const [backup, ...others] = listBackups(home, path);
  expect([atOnce(readProject(backup.path)).model.name, others]).toEqual(['Dam', []]);
  expect(readdirSync(dirname(backup.path))).toEqual([backup.id, 'origin.json']);
});

test.each([1, 2, 3, 4, 5])('a project edited after step %i of its copy is copied as it then stands', async (pause) => {
  const { project, path } = await opened();
  project.edit({ label: 'Import', series: [flow('A', ramp(9)), flow('B', ramp(8))] });
  for (const key of ['first', 'second']) project.results.put(notes, key, { values: ramp(3) });
  const copy = join(dirname(path), 'Copy.headrace');
  const [copying, checking] = [saveCopy(project.file, copy), readProject(path)];
  for (let step = 0; step < pause; step++) copying.next();
  for (let step = 0; step < Math.min(pause, 4); step++) checking.next();
  project.edit({ label: 'Edit', model: emptyModel('Weir'), series: [project.series[0], flow('C')] });
  project.results.remove(notes, 'second');
  project.results.put(notes, 'third', { values: ramp(3) });
  project.results.put(notes, 'first', { values: ramp(2) });
  atOnce(copying);
  const copied = (await opened(copy)).project;
  for (const { model, series } of [copied, atOnce(checking)])
    expect([model, series]).toEqual([project.model, project.series]);
  expect(copied.results.list(notes)).toEqual(project.results.list(notes));
  expect(copied.results.get(notes, 'first')).toEqual({ values: ramp(2) });
});

test('backups follow a project that is moved, even if it is damaged on the way, and do not follow a copy', async () => {
  const [home, path, elsewhere] = [temporaryFolder(), sampleFile(), temporaryFolder()];
  const [copy, moved, again] = ['Copy', 'Moved', 'Again'].map((name) => join(elsewhere, `${name}.headrace`));
  const first = await opened(path, home);
  await first.rename('Monday');
  await first.close();
  const ids = (project: string) => listBackups(home, project).map(({ id }) => id);
  const before = ids(path);
  expect(before).toHaveLength(2);
  copyFileSync(path, copy);
  expect(ids(copy)).toEqual([]);

  // As between two disks.
  copyFileSync(path, moved);
  rmSync(path);
  expect([ids(moved), ids(sampleFile())]).toEqual([before, []]);
  const second = await opened(moved, home);
  await second.rename('Tuesday');
  await second.close();
  expect(ids(moved).slice(-2)).toEqual(before);

  renameSync(moved, again);
  truncateSync(again, 30_000);
  const { call } = testBackend({ home });
  await call('backups.recover', { path: again });
  expect((await call('model.get')).model.name).toBe('Tuesday');
});

test('series too large for exported text are refused with their size', () => {
  const { members, ...rest } = flow('Large', new Float64Array(20_000));
  const series = [{ ...rest, members: Array.from({ length: 2000 }, () => members[0]) }];
  expect(() => writeContents({ model: emptyModel('Dam'), series })).toThrow(/40\s000\s000 values/);
});

test('a project can be opened as soon as the window hears of the one before', async () => {
  const { call, on } = testBackend();
  const [first, second] = [sampleFile(), sampleFile()];
  const heard = new Promise((resolve) => on('project.changed', resolve));
  await Promise.all([call('project.open', { path: first }), heard.then(() => call('project.open', { path: second }))]);
  expect(await call('project.current')).toMatchObject({ path: second });
  expect(readdirSync(dirname(first))).toEqual(['Test.headrace']);
});
