// Installs the committed Headrace outside the checkout, from a tarball and from a git URL, and uses each copy.
// Started on an old Node, it tries all three ways to a new one: conda-forge, npm and the computer's own.
import assert from 'node:assert/strict';
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { PACKAGE_FOLDER } from '../src/main/locations.ts';
import { proveMainJob, proveNotices, scratchFolder } from './main-job.ts';

type Environment = NodeJS.ProcessEnv;

// As in a user's own shell: the computer's Node, and nothing that `npm run` has added.
const computersNode = process.env.npm_node_execpath ?? process.execPath;
const isNodeOld = computersNode !== process.execPath && !process.env.HEADRACE_NODE;
const shellPath = (process.env.PATH ?? '')
  .split(delimiter)
  .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
  .filter((folder) => !isNodeOld || folder !== dirname(process.execPath));
const hasMicromamba = (folder: string): boolean => existsSync(join(folder, 'micromamba'));

function withoutMicromamba(folder: string): string {
  if (!hasMicromamba(folder)) return folder;
  const copy = scratchFolder();
  for (const name of readdirSync(folder)) if (name !== 'micromamba') symlinkSync(join(folder, name), join(copy, name));
  return copy;
}

/** A computer on which Headrace has fetched no Node yet. */
function computer(path: string[]): Environment {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|MAMBA_EXE$)/.test(name));
  return { ...Object.fromEntries(inherited), PATH: path.join(delimiter), HEADRACE_NODE_FOLDER: scratchFolder() };
}

/** The source of each Node that has been fetched. */
function fetched({ HEADRACE_NODE_FOLDER: folder = '' }: Environment): string[] {
  return globSync('*/*/{conda,npm}', { cwd: folder }).map((path) => basename(path));
}

function npm(env: Environment, cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--loglevel=error', '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd,
    env,
    stdio: 'inherit',
  });
}

async function proveServing(headrace: string, env: Environment): Promise<void> {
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

async function prove(what: string, env: Environment, nodeFrom: string, ...source: string[]): Promise<string> {
  const prefix = scratchFolder();
  npm(env, prefix, 'install', '--global', '--prefix', prefix, ...source);
  const headrace = join(prefix, 'bin', 'headrace');
  proveNotices(join(prefix, 'lib', 'node_modules', 'headrace', 'out', 'LICENSES.libraries.txt'));
  const starts = [1, 2].map(() => promisify(execFile)(headrace, ['examples', '--json'], { env }));
  for (const { stdout, stderr } of await Promise.all(starts)) {
    process.stderr.write(stderr);
    assert.ok(JSON.parse(stdout).examples.length > 0);
  }
  proveMainJob([headrace], env);
  await proveServing(headrace, env);
  assert.deepEqual(fetched(env), isNodeOld ? [nodeFrom] : []);
  const node = isNodeOld ? `a Node from ${nodeFrom}` : "the computer's Node (it is new, so no fetch is tried)";
  console.log(`Installed from ${what}, Headrace runs the main job and serves the app, on ${node}.`);
  return headrace;
}

const packed = scratchFolder();
const newComputer = computer([dirname(process.execPath), ...shellPath]);
npm(newComputer, PACKAGE_FOLDER, 'pack', '--pack-destination', packed);
const tarball = join(packed, readdirSync(packed)[0]);
const headrace = await prove(
  'a tarball',
  computer(shellPath),
  shellPath.some(hasMicromamba) ? 'conda' : 'npm',
  tarball,
);

execFileSync(headrace, ['examples'], { env: newComputer });
assert.deepEqual(fetched(newComputer), []);
console.log('Where the computer has a new Node, none is fetched.');

const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: PACKAGE_FOLDER, encoding: 'utf8' }).trim();
await prove(
  'a git URL',
  computer(shellPath.map(withoutMicromamba)),
  'npm',
  '--install-links',
  `git+${pathToFileURL(PACKAGE_FOLDER).href}#${commit}`,
);
