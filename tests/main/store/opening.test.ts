import Database from 'better-sqlite3';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../../src/core/base/errors.ts';
import { below, seedRandom } from '../../../src/core/numerics/statistics/random.ts';
import { backUp, backUpBeforeUpgrade, listBackups } from '../../../src/main/store/backups.ts';
import { checksum } from '../../../src/main/store/checksum.ts';
import { openFile } from '../../../src/main/store/file.ts';
import { readFormatNumber, MIGRATIONS } from '../../../src/main/store/format.ts';
import { atOnce } from '../../../src/main/store/steps.ts';
import { readProject } from '../../../src/main/store/verify.ts';
import { temporaryFolder, testBackend } from '../../support/backend.ts';
import { alter, notes, opened, ramp, sampleFile } from './samples.ts';

async function leavesUnchanged(path: string, work: () => unknown) {
  const [bytes, files] = [readFileSync(path), readdirSync(dirname(path))];
  await work();
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(files);
}

const isRefused = (path: string, message: string) =>
  leavesUnchanged(path, () => expect(opened(path)).rejects.toThrow(message));

const opensForReading = (path: string, message: string) =>
  leavesUnchanged(path, async () => {
    const { summary, project, rename, close } = await opened(path);
    expect(summary.readOnly).toContain(message);
    expect(project.model.name).toBe('Dam');
    await expect(rename('Changed')).rejects.toThrow(message);
    await close();
  });

test('edge case 21: open elsewhere, under any of its names', async () => {
  const first = await opened();
  symlinkSync(first.path, `${first.path}.link`);
  await opensForReading(`${first.path}.link`, 'is open in another Headrace window or command');
  await first.close();
  expect((await opened(first.path)).summary.readOnly).toBeUndefined();
});

test('edge case 21: locked by another program', async () => {
  const other = new Database(sampleFile());
  onTestFinished(() => void other.close());
  other.exec('BEGIN IMMEDIATE');
  await opensForReading(other.name, 'is locked by another program');
  other.exec('ROLLBACK; BEGIN EXCLUSIVE');
  await isRefused(other.name, 'is locked by another program. Close it there');
});

test('edge case 21: read-only', async () => {
  const path = sampleFile();
  chmodSync(path, 0o444);
  await opensForReading(path, 'is read-only');
});

test('a project whose lock cannot be taken can still be read', async () => {
  const path = sampleFile();
  writeFileSync(`${path}-lock`, 'written by something else');
  await opensForReading(path, '-lock cannot be used');
});

test('a project is one file again after a crash that left a lock and an empty journal', async () => {
  const path = sampleFile();
  writeFileSync(`${path}-lock`, '');
  writeFileSync(`${path}-journal`, Buffer.alloc(512));
  await (await opened(path)).close();
  expect(readdirSync(dirname(path))).toEqual(['Test.headrace']);
});

test.each([-1, -4096, -30_000, 5000, 100, 20, 1, 0])('edge case 21: truncated to %i bytes', async (length) => {
  const path = sampleFile();
  truncateSync(path, length < 0 ? statSync(path).size + length : length);
  await isRefused(path, 'is damaged');
});

test('edge case 21: from a newer version', () =>
  isRefused(alter(sampleFile(), 'PRAGMA user_version = 99'), 'a newer version'));

test.each([
  ['CREATE TRIGGER wipe AFTER INSERT ON states BEGIN DELETE FROM series; END', 'that Headrace did not write'],
  [
    'DROP TABLE results; CREATE VIEW results AS WITH RECURSIVE n(kind) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n',
    'that Headrace did not write',
  ],
  ['PRAGMA application_id = 0', 'is not a Headrace project'],
  [`UPDATE states SET model = replace(model, 'Dam', 'Dan')`, 'a model does not match its checksum'],
  [`UPDATE states SET model = '{"name":1}', series = '[]', checksum = '${checksum('{"name":1}[]')}'`, 'Model › name'],
  [`INSERT INTO states VALUES (1, 'Old', '', 0, '{', '[]', '${checksum('{[]')}')`, 'is damaged'],
  ['DELETE FROM series', 'a series does not match its checksum'],
  ['DELETE FROM states', 'it holds no model'],
  [`INSERT INTO results VALUES ('a', 'b', '', 0, '', x'00')`, 'the result “b” does not match'],
  [
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1001) INSERT INTO states SELECT i, i, '', 0, '', '', '' FROM n`,
    'at most 1000 versions',
  ],
])("a colleague's file is refused after %s", (sql, message) => isRefused(alter(sampleFile(), sql), message));

test('a flipped bit anywhere is either refused or harmless, never a different number', async () => {
  const { project, call, close, path } = await opened();
  project.results.put(notes, 'note', { values: ramp(500) });
  await call('versions.save', { name: 'First' });
  await close();
  const read = () => {
    const { model, series } = atOnce(readProject(path, true));
    return JSON.stringify([model, series[0].members[0].join()]);
  };
  const [bytes, expected, random] = [readFileSync(path), read(), seedRandom(3)];
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    const flipped = Buffer.from(bytes);
    // The first hundred bytes are the header, where every one matters.
    flipped[trial < 100 ? trial : below(random, bytes.length)] ^= 1 << below(random, 8);
    writeFileSync(path, flipped);
    try {
      expect(read()).toBe(expected);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(150);
});

test('a damaged file is left alone, and its newest good backup becomes a new project', async () => {
  const [path, home] = [sampleFile(), temporaryFolder()];
  for (const name of ['Monday', 'Tuesday']) {
    const { rename, close } = await opened(path, home);
    await rename(name);
    await close();
  }
  truncateSync(listBackups(home, path)[0].path, 9000);
  truncateSync(path, 9000);
  const { call } = testBackend({ home });
  expect(await call('backups.recover', { path })).toMatchObject({ path: path.replace('Test', 'Test recovered') });
  expect((await call('model.get')).model.name).toBe('Monday');
  expect(statSync(path).size).toBe(9000);
});

test('backups thin out with age', () => {
  const [file, home] = [openFile(sampleFile()), temporaryFolder()];
  onTestFinished(file.close);
  const times = ['01', '02', '03', '04', '05', '06', '07'].map((month) => `2020-${month}-15T09`);
  for (const day of [1, 2, 3, 4, 5, 6, 7, 8]) times.push(`2020-08-0${day}T09`, `2020-08-0${day}T17`);
  for (const time of times) atOnce(backUp(home, file, new Date(`${time}:00:00Z`)));
  expect(listBackups(home, file.path).map(({ saved }) => saved.slice(5, 13))).toEqual(
    '08-08T17 08-08T09 08-07T17 08-07T09 08-06T17 08-05T17 08-04T17 08-03T17 08-02T17 07-15T09 06-15T09 05-15T09 04-15T09 03-15T09'.split(
      ' ',
    ),
  );
});

test('a migration follows a backup, happens whole or not at all, and spares a read-only file', async () => {
  const [path, home] = [sampleFile(), temporaryFolder()];
  const migrations = [...MIGRATIONS, (database: Database.Database) => void database.exec('CREATE TABLE later (a)')];
  const fail = () => {
    throw new InputError('No.');
  };
  await leavesUnchanged(path, () => {
    expect(() => openFile(path, { migrations: [...migrations, fail] })).toThrow('No.');
    expect(() => openFile(path, { migrations, verify: fail })).toThrow('No.');
    expect(() => openFile(path, { migrations, beforeMigration: fail })).toThrow('No.');
    const reader = openFile(path, { migrations, forReading: true });
    expect(readFormatNumber(reader.database)).toBe(migrations.length);
    reader.close();
  });
  openFile(path, { migrations, beforeMigration: (old) => backUpBeforeUpgrade(home, old) }).close();
  await isRefused(path, 'a newer version');
  const [backup] = listBackups(home, path);
  expect(backup.beforeUpgrade).toBe(true);
  expect(atOnce(readProject(backup.path)).model.name).toBe('Dam');
});
