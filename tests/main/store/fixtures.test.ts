import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openFile } from '../../../src/main/store/file.ts';
import { readFormatNumber, MIGRATIONS } from '../../../src/main/store/format.ts';
import { temporaryFolder } from '../../support/backend.ts';
import { FIXTURES, observe } from './fixture.ts';
import { observeResults } from './saved-results.ts';

test.each(MIGRATIONS.map((_, index) => index + 1))(
  'a project of format %i opens whole and gives the same results',
  async (format) => {
    const stem = join(FIXTURES, `format-${format}`);
    const found = await observe(`${stem}.headrace`, temporaryFolder());
    expect(found).toEqual(JSON.parse(readFileSync(`${stem}.json`, 'utf8')));
    expect(found.problems).toEqual([]);
  },
);

test('a project of an older format keeps every byte while it is only read, and every row when it is upgraded', () => {
  const path = join(temporaryFolder(), 'Old.headrace');
  copyFileSync(join(FIXTURES, 'format-1.headrace'), path);
  const bytes = readFileSync(path);
  const look = (forReading: boolean) => {
    const { database, close } = openFile(path, { forReading });
    const rows = ['states', 'series', 'results'].map((table) =>
      database.prepare(`SELECT checksum FROM ${table}`).all(),
    );
    const found = { format: readFormatNumber(database), rows };
    close();
    return found;
  };
  const before = look(true);
  expect(before.format).toBe(1);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(look(false)).toEqual({ format: MIGRATIONS.length, rows: before.rows });
});

// The first release wrote both files.
test('a project of format 1 keeps its saved results of every kind', async () => {
  const stem = join(FIXTURES, 'format-1-results');
  const found = await observeResults(`${stem}.headrace`, temporaryFolder());
  expect(found).toEqual(JSON.parse(readFileSync(`${stem}.json`, 'utf8')));
});
