// Installs the committed Headrace outside the checkout, from a tarball and from a git URL, and uses each copy.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_FOLDER } from '../src/main/locations.ts';
import { proveMainJob, scratchFolder } from './main-job.ts';

// As in a user's own shell: the computer's Node, and nothing that `npm run` has added.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name))),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
};

function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--loglevel=error', '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd,
    env,
    stdio: 'inherit',
  });
}

async function proveServing(headrace: string): Promise<void> {
  const options = { env: { ...env, HEADRACE_HOME: scratchFolder() } };
  const server = spawn(headrace, ['--browser', '--json'], { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const { address } = JSON.parse(String(await Promise.race([once(server.stdout, 'data'), ended])));
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    assert.ok(script, 'The page names no script');
    assert.equal((await fetch(new URL(script[1], address))).status, 200);
  } finally {
    server.kill();
  }
  assert.deepEqual(await ended, [0, null]);
}

async function prove(what: string, ...source: string[]): Promise<void> {
  const prefix = scratchFolder();
  npm(prefix, 'install', '--global', '--prefix', prefix, ...source);
  const headrace = join(prefix, 'bin', 'headrace');
  proveMainJob([headrace], env);
  await proveServing(headrace);
  console.log(`Installed from ${what}, Headrace runs the main job and serves the app.`);
}

const packed = scratchFolder();
npm(PACKAGE_FOLDER, 'pack', '--pack-destination', packed);
await prove('a tarball', join(packed, readdirSync(packed)[0]));

const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: PACKAGE_FOLDER, encoding: 'utf8' }).trim();
await prove('a git URL', '--install-links', `git+${pathToFileURL(PACKAGE_FOLDER).href}#${commit}`);
