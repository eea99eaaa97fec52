#!/usr/bin/env node
// Starts on whatever Node the computer has, and moves to a newer one if that is too old.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { follow } from './follow.js';
import { chooseNode, fail } from './node.js';

const program = new URL('../out/main/cli.js', import.meta.url);

function relaunch(node) {
  return spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, HEADRACE_RELAUNCHED: '1' },
  });
}

if (!existsSync(program)) fail({ message: 'Headrace has not been built. Run "npm run build" in its folder.' });
if (process.env.HEADRACE_RELAUNCHED) {
  delete process.env.HEADRACE_RELAUNCHED;
  // Whoever killed the launcher meant to kill this, which would otherwise keep the project locked.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
} else {
  const node = await chooseNode().catch(fail);
  if (node !== process.execPath) await follow(relaunch(node));
}
// Worker threads find the cache through the variable.
const { directory } = module.enableCompileCache();
if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
await import(program);
