import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../../support/backend.ts';

test.runIf(process.platform === 'linux')('a snap is handed a private page that it can read, which then goes', () => {
  const [home, programs] = [temporaryFolder(), temporaryFolder()];
  mkdirSync(join(home, 'snap'));
  const seen = join(programs, 'seen');
  const opener = `#!/bin/sh\n{ stat -c '%n\n%a' "$1"; cat "$1"; } >"${seen}.part"; mv "${seen}.part" "${seen}"`;
  writeFileSync(join(programs, 'xdg-open'), opener, { mode: 0o755 });
  const code = `(await import('${new URL('../../../../src/main/hosts/browser/show.ts', import.meta.url)}')).showInBrowser('secret');
    while (!fs.existsSync('${seen}')) await new Promise((resolve) => setTimeout(resolve, 20));`;
  const env = { HOME: home, PATH: `${programs}:/usr/bin:/bin` };
  spawnSync(process.execPath, ['--input-type=module', '--eval', `import fs from 'node:fs'; ${code}`], {
    env,
    timeout: 60_000,
  });
  const [path, mode, page] = readFileSync(seen, 'utf8').split('\n');
  expect([dirname(path), mode, page]).toEqual([home, '600', expect.stringContaining('url=secret')]);
  expect(readdirSync(home)).toEqual(['snap']);
});
