import fc from 'fast-check';
import { chmodSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pack, unpack } from '../../../src/main/store/packing.ts';
import { temporaryFolder, testBackend } from '../../support/backend.ts';
import { loggedMorning } from '../../support/logged-morning.ts';
import { alter, opened, sampleFile } from './samples.ts';

const DATES = ['2020-01-01', '2020-01-02', '2020-01-03'];

async function withEntries(home?: string) {
  const backend = await opened(sampleFile(), home);
  for (const date of DATES) await backend.call('log.save', { morning: loggedMorning(date) });
  return backend;
}

const datesIn = async ({ call }: Pick<ReturnType<typeof testBackend>, 'call'>) =>
  (await call('log.list', {})).entries.map(({ date }) => date);

test('packing loses nothing', () => {
  const value = fc.record({
    text: fc.string(),
    numbers: fc.array(fc.double()),
    bulk: fc.float64Array(),
    levels: fc.array(
      fc.integer({ min: 205_000, max: 205_900 }).map((level) => level / 100),
      { minLength: 5 },
    ),
  });
  fc.assert(
    fc.property(value, (given) => void expect(unpack(pack(given))).toEqual({ ...given })),
    { seed: 1 },
  );
});

test('undo, restoring a version and a copy without results keep the log', async () => {
  const backend = await opened();
  await backend.call('versions.save', { name: 'Before' });
  await backend.rename('Changed');
  await backend.call('log.save', { morning: loggedMorning(DATES[0]) });
  await backend.call('project.undo');
  await backend.call('project.redo');
  await backend.call('versions.restore', { name: 'Before' });
  const { path } = await backend.call('project.saveCopy', { path: `${backend.path}.copy`, results: false });
  for (const { call } of [backend, await opened(path)])
    expect((await call('log.open', { entry: 1 })).morning).toEqual(loggedMorning(DATES[0]));
});

test('a double click saves once, and another click another entry', async () => {
  const { call } = await opened();
  const save = (token?: string, release = 10) =>
    call('log.save', { morning: loggedMorning(DATES[0], { release }), token });
  expect((await Promise.all([save('a'), save('a')])).map(({ id }) => id)).toEqual([1, 1]);
  expect([await save('a', 11), await save('b', 11), await save(), await save()].map(({ id }) => id)).toEqual([
    2, 3, 4, 5,
  ]);
});

test.each([
  [`UPDATE log SET heading = replace(heading, '105', '106') WHERE id = 2`, false],
  [`UPDATE log SET saved = '2001-01-01T00:00:00Z' WHERE id = 2`, false],
  ['DELETE FROM log WHERE id = 2', false],
  [`UPDATE log SET data = x'00' WHERE id = 2`, true],
])('after %s, check names the entry, the others open, and recovering mends it', async (sql, isListed) => {
  const home = temporaryFolder();
  const { path, close } = await withEntries(home);
  await close();
  const backend = testBackend({ home });
  await backend.call('project.open', { path: alter(path, sql), forReading: true });
  const damage = 'Number 2 of the log is damaged';
  expect((await backend.call('project.check', { path })).problems).toContainEqual({
    where: 'Log',
    message: expect.stringContaining(damage),
  });
  expect(await datesIn(backend)).toEqual(isListed ? DATES : [DATES[0], DATES[2]]);
  await expect(backend.call('log.open', { entry: 2 })).rejects.toThrow(damage);
  expect((await backend.call('log.open', { entry: 3 })).morning).toEqual(loggedMorning(DATES[2]));
  await backend.call('backups.recover', { path });
  expect((await backend.call('log.open', { entry: 2 })).morning).toEqual(loggedMorning(DATES[1]));
});

test.each([
  ['a model that fails its checksum', (path: string) => alter(path, `UPDATE states SET checksum = ''`)],
  ['a file cut short', (path: string) => truncateSync(path, statSync(path).size - 4096)],
])('recovering from %s keeps what was logged after the backup', async (_, damage) => {
  const [home, path] = [temporaryFolder(), sampleFile()];
  await (await opened(path, home)).close();
  // Its backups go elsewhere.
  const later = await opened(path);
  for (const date of DATES) await later.call('log.save', { morning: loggedMorning(date) });
  later.project.file.database.exec(`INSERT INTO series VALUES ('last pages', zeroblob(20000))`);
  await later.close();
  damage(path);
  const [bytes, backend] = [readFileSync(path), testBackend({ home })];
  await expect(backend.call('project.open', { path })).rejects.toThrow('is damaged');
  await backend.call('backups.recover', { path });
  expect(await datesIn(backend)).toEqual(DATES);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});

test('a file of format 2 without the table opens, is copied, and takes entries', async () => {
  const backend = await opened(alter(sampleFile(), 'DROP TABLE log'));
  expect(await datesIn(backend)).toEqual([]);
  await backend.call('project.saveCopy', { path: `${backend.path}.copy`, results: true });
  await backend.call('log.save', { morning: loggedMorning(DATES[0]) });
  await backend.close();
  expect(await datesIn(await opened(backend.path))).toEqual([DATES[0]]);
  await expect(opened(alter(sampleFile(), 'ALTER TABLE log ADD COLUMN more TEXT'))).rejects.toThrow('did not write');
});

test('a project that is only read shows its log, and refuses an entry', async () => {
  const { path, close } = await withEntries();
  await close();
  chmodSync(path, 0o444);
  const backend = await opened(path);
  await expect(backend.call('log.save', { morning: loggedMorning('2020-01-04') })).rejects.toThrow('read-only');
  expect(await datesIn(backend)).toEqual(DATES);
});
