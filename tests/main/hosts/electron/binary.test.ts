import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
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

  test('downloads through the proxy, and shows the error', async () => {
    const asked: unknown[] = [];
    const proxy = createServer().on('connect', (request, socket) => {
      asked.push(request.url);
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void (proxy.close(), vi.unstubAllEnvs()));
    const address = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
    for (const name of ['https_proxy', 'HTTPS_PROXY', 'no_proxy', 'NO_PROXY']) vi.stubEnv(name, undefined);
    vi.stubEnv('npm_config_https_proxy', `http://${address}`);
    const folder = electronPackage();
    const failing = `.catch((error) => { console.error(error.stack); process.exit(1); })`;
    writeFileSync(join(folder, 'install.js'), `fetch('https://${address}/electron.zip')${failing}`);
    const said: string[] = [];
    expect(await runElectron([], (line) => said.push(line), folder)).toBe('Electron could not be downloaded');
    expect(asked).toEqual([address]);
    expect(said[1]).toMatch(/failed \(TypeError: fetch failed\).*HTTPS_PROXY/);
  });

  test('on Windows, Ctrl-C asks it to quit, and does not kill it', async () => {
    const folder = electronPackage(
      '[ "$2" = --quit ] && exec touch "$0.asked"\ntouch "$0.runs"\nuntil [ -e "$0.asked" ]; do sleep 0.05; done\ntouch "$0.saved"',
    );
    const has = (name: string) => existsSync(join(folder, 'dist', `electron.${name}`));
    const running = runElectron([], () => {}, folder);
    await vi.waitFor(() => expect(has('runs')).toBe(true), 30_000);
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    process.emit('SIGBREAK');
    platform.mockRestore();
    expect(await running).toBeUndefined();
    expect(has('saved')).toBe(true);
  });

  test('says why it could not', async () => {
    expect(await runElectron([], () => {}, electronPackage())).toBe('Electron could not be downloaded');
    expect(await runElectron([], () => {}, electronPackage('exit 127'))).toBe('Electron stopped as it started (127)');
  });
});
