#!/usr/bin/env node
// Starts on whatever Node the computer has, and moves to the one installed with Headrace if that is too old.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

const NODE_NEEDED = 24;
const program = new URL('../out/main/cli.js', import.meta.url);

function fail(message) {
  console.error(message);
  process.exit(1);
}

function ownNode() {
  try {
    const require = module.createRequire(import.meta.url);
    return require.resolve(`node/${require('node/package.json').bin.node}`);
  } catch {
    return fail(
      `Headrace needs Node ${NODE_NEEDED}. Install that, or reinstall Headrace with install scripts allowed.`,
    );
  }
}

function relaunch() {
  const child = spawn(ownNode(), [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, HEADRACE_RELAUNCHED: '1' },
  });
  // On Windows the console signals both processes, and `kill` would leave the child no time to save.
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) => fail(`Headrace could not start its own Node: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

if (!existsSync(program)) fail('Headrace has not been built. Run "npm run build" in its folder.');
if (process.env.HEADRACE_RELAUNCHED) {
  delete process.env.HEADRACE_RELAUNCHED;
  // Whoever killed the launcher meant to kill this, which would otherwise keep the project locked.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
} else if (Number.parseInt(process.versions.node) < NODE_NEEDED) {
  relaunch();
  await new Promise(() => undefined);
}
// Worker threads find the cache through the variable.
const { directory } = module.enableCompileCache();
if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
await import(program);
