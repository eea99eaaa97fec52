import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runElectron } from '../../../../src/main/hosts/electron/binary.ts';
import { PACKAGE_FOLDER } from '../../../../src/main/locations.ts';
import { temporaryFolder } from '../../../support/backend.ts';

/** An `electron` package whose download writes a shell script, or fails if there is none. */
function electronPackage(script?: string) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'dist', 'electron'), `#!/bin/sh\n${script}`, { mode: 0o755 });
  const download = `require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron')`;
  writeFileSync(join(folder, 'install.js'), script ? download : 'process.exit(1)');
  return folder;
}

describe.skipIf(process.platform === 'win32')('starting Electron', () => {
  test('downloads it once, and runs the app in it', async () => {
    const folder = electronPackage('echo "$@" > "$0.arguments"');
    const said: string[] = [];
    for (let run = 0; run < 2; run++)
      expect(await runElectron(['--project=a'], (line) => said.push(line), folder)).toBeUndefined();
    expect(said).toHaveLength(1);
    expect(readFileSync(join(folder, 'dist', 'electron.arguments'), 'utf8')).toBe(`${PACKAGE_FOLDER} --project=a\n`);
  });

  test('says why it could not', async () => {
    expect(await runElectron([], () => {}, electronPackage())).toBe('Electron could not be downloaded');
    expect(await runElectron([], () => {}, electronPackage('exit 127'))).toBe('Electron stopped as it started (127)');
  });
});
