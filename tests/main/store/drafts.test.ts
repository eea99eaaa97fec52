import { spawnSync } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { createDraft } from '../../../src/main/store/drafts.ts';
import { writeWhole } from '../../../src/main/store/whole-file.ts';
import { temporaryFolder } from '../../support/backend.ts';

test('what a killed writer left goes with the next write, and what may still be written stays', () => {
  const folder = temporaryFolder();
  const path = join(folder, 'Dam.headrace');
  const live = basename(createDraft(path));
  const source = new URL('../../../src/main/store/whole-file.ts', import.meta.url);
  const killed = `(await import('${source}')).writeWhole(process.argv[1], 'new', () => process.kill(process.pid, 'SIGKILL'))`;
  spawnSync(process.execPath, ['--input-type=module', '--eval', killed, path]);
  expect(readdirSync(folder)).toHaveLength(2);

  const [elsewhere, old, users] = [
    '.headrace-00000000-999999-0123456789ab.part',
    '.headrace-0123456789ab.part',
    'a.part',
  ];
  for (const name of [elsewhere, old, users]) writeFileSync(join(folder, name), '');
  for (const name of [old, users]) utimesSync(join(folder, name), 0, 0);
  writeWhole(path, 'new', (draft) => writeFileSync(draft, 'whole'));
  expect(readdirSync(folder).sort()).toEqual([live, elsewhere, users, 'Dam.headrace'].sort());
});
