/** What a whole process costs, from its start to its exit. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../src/main/locations.ts';

const BUILT_COMMAND = join(PACKAGE_FOLDER, 'bin', 'headrace.js');
export const BUILT_WORKER = join(PACKAGE_FOLDER, 'out', 'main', 'worker.js');

const REPORT_USAGE = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

/** Runs the built command. `processor` is the seconds of all its threads, and `clock` those that passed. */
export function timeCommand(args: string[], home: string) {
  const hook = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`];
  const options = { encoding: 'utf8', env: { ...process.env, HEADRACE_HOME: home }, maxBuffer: 2 ** 28 } as const;
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...hook, BUILT_COMMAND, ...args], options);
  const clock = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1)!);
  return { stdout, clock, processor: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}
