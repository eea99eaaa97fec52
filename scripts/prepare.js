// Installs and builds whatever is missing or out of date. It runs on the computer's own Node, before any dependency.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { npmCall } from '../bin/node-sources.js';
import { chooseNode, fail } from '../bin/node.js';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
const STAMP = join('out', 'built-from');

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

function run(command, args, options) {
  // Standard output belongs to whatever runs next, and to `npm pack`.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  // A link leads to another checkout's packages, which are not ours to replace.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  const matchesLock = (folder) => readJson(`${folder}/package.json`)?.version === packages[folder].version;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => matchesLock(`node_modules/${name}`));
}

function install(node) {
  console.error('Installing the packages that Headrace needs…');
  // The build tools' binaries must suit the Node that runs them, which on Windows on Arm may be x64's.
  const processor = execFileSync(node, ['--print', 'process.arch'], { encoding: 'utf8' }).trim();
  // Its warnings would be of the computer's Node, on which none of these packages is run.
  const words = ['ci', '--include=dev', `--cpu=${processor}`, '--loglevel=error'];
  run(...npmCall(words, { ...process.env, HEADRACE_INSTALLING: '1' }));
}

function sourceStamp() {
  // The manual is built into the window.
  const sources = ['src', 'docs'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const path of [
    ...sources.sort(),
    'electron.vite.config.ts',
    'scripts/licences.ts',
    'package.json',
    'package-lock.json',
  ]) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

function build(node) {
  const stamp = sourceStamp();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;
  console.error('Building Headrace…');
  if (existsSync(STAMP)) writeFileSync(STAMP, '');
  run(node, ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn']);
  writeFileSync(STAMP, stamp);
}

// `npm ci` ends by running this script again.
if (!process.env.HEADRACE_INSTALLING) {
  const node = await chooseNode().catch(fail);
  if (!isInstalled()) install(node);
  build(node);
}
