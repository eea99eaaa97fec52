import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { temporaryFolder } from './backend.ts';
import { commandScript } from './built.ts';

/** Starts the command line with settings and backups of its own. */
export function startCli(args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [commandScript, ...args], {
    env: {
      ...process.env,
      HEADRACE_HOME: temporaryFolder(),
      NODE_COMPILE_CACHE: join(tmpdir(), 'headrace-compile-cache'),
      ...env,
    },
  });
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const finished = once(child, 'close').then(([code]) => ({ code: code as number | null, stdout, stderr }));
  return { child, finished };
}

export function runCli(...args: string[]) {
  return startCli(args).finished;
}

/** The document of a command that must succeed. */
export async function cliJson(...args: string[]) {
  const { code, stdout, stderr } = await runCli(...args, '--json');
  if (code !== 0) throw new Error(`headrace ${args.join(' ')} exited ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
