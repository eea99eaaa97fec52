// Installs and builds whatever is missing or out of date. It runs on the computer's own Node, before any dependency.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
const STAMP = join('out', 'built-from');

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

function run(command, args, options) {
  // Standard output belongs to whatever runs next, and to `npm pack`.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function ownNode() {
  const binary = readJson('node_modules/node/package.json')?.bin.node;
  return binary && existsSync(join('node_modules/node', binary)) ? join('node_modules/node', binary) : undefined;
}

function isInstalled() {
  // A link leads to another checkout's packages, which are not ours to replace.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  const matchesLock = (folder) => readJson(`${folder}/package.json`)?.version === packages[folder].version;
  return (
    ownNode() &&
    Object.keys({ ...dependencies, ...devDependencies }).every((name) => matchesLock(`node_modules/${name}`))
  );
}

function install() {
  console.error('Installing the packages that Headrace needs…');
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--no-dry-run'];
  // A global install from git passes its own settings down to this one.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(prefix|location|allow_scripts)$/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), npm_config_global: 'false', HEADRACE_INSTALLING: '1' };
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) run(process.execPath, [npm, ...args], { env });
  else run(`npm ${args.join(' ')}`, [], { env, shell: true });
}

function sourceStamp() {
  const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), 'electron.vite.config.ts', 'package.json', 'package-lock.json']) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

function build() {
  const stamp = sourceStamp();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;
  console.error('Building Headrace…');
  if (existsSync(STAMP)) writeFileSync(STAMP, '');
  run(ownNode() ?? process.execPath, [
    'node_modules/electron-vite/bin/electron-vite.js',
    'build',
    '--logLevel',
    'warn',
  ]);
  writeFileSync(STAMP, stamp);
}

// `npm ci` ends by running this script again.
if (!process.env.HEADRACE_INSTALLING) {
  if (!isInstalled()) install();
  build();
}
