import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../../src/main/store/format.ts';
import { temporaryFolder } from '../../support/backend.ts';
import { FIXTURES, observe } from './fixture.ts';

test.each(MIGRATIONS.map((_, index) => index + 1))(
  'a project of format %i opens whole and gives the same results',
  async (format) => {
    const stem = join(FIXTURES, `format-${format}`);
    const found = await observe(`${stem}.headrace`, temporaryFolder());
    expect(found).toEqual(JSON.parse(readFileSync(`${stem}.json`, 'utf8')));
    expect(found.problems).toEqual([]);
  },
);
