import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { startCli } from '../../../support/cli.ts';

test("where SQLite's binary cannot load, a command names the cause and the remedy", async () => {
  const folder = temporaryFolder();
  const error = `Object.assign(new Error("libc.so.6: version 'GLIBC_2.33' not found"), { code: 'ERR_DLOPEN_FAILED' })`;
  writeFileSync(
    join(folder, 'old.cjs'),
    `const { dlopen } = process;
    process.dlopen = (module, path) => { if (path.includes('sqlite')) throw ${error}; dlopen(module, path); };`,
  );
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'old.cjs'))}` };
  for (const args of [
    ['new', join(folder, 'a.headrace')],
    ['check', projectFile({ model: emptyModel('Dam') })],
  ]) {
    const { code, stderr } = await startCli(args, env).finished;
    expect(stderr).toMatch(/needs glibc 2\.34.*"npm run build-release" in .*better-sqlite3/);
    expect(code).toBe(1);
  }
});
