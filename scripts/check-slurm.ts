// Takes a study through a real Slurm, losing two seeds on the way. Run it inside with-slurm.sh.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { PACKAGE_FOLDER } from '../src/main/locations.ts';
import { scratchFolder } from './main-job.ts';
import { runPage } from './manual/run.ts';

assert.ok(process.env.INSIDE_SLURM_NAMESPACE, 'This cancels jobs, so it runs only inside scripts/with-slurm.sh.');
const cwd = scratchFolder();
const env = { ...process.env, HEADRACE_HOME: join(cwd, 'home') };

function headrace(expected: number, ...args: string[]) {
  const command = [join(PACKAGE_FOLDER, 'bin', 'headrace.js'), ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, env, encoding: 'utf8' });
  assert.equal(status, expected, stderr);
  return { stderr, ...JSON.parse(stdout || '{}') };
}

async function queueEmpties(): Promise<void> {
  const deadline = Date.now() + 180_000;
  while (execFileSync('squeue', ['--noheader']).length > 0) {
    assert.ok(Date.now() < deadline, 'The jobs did not end');
    await setTimeout(250);
  }
}

const project = `Nechí's "rules".headrace`;
const folder = `the study's $(touch expanded) \`touch expanded\` %j \\ ;\n#SBATCH --hold`;
const search = ['--evaluations', '600', '--seed', '70001', '--seeds', '3'];
headrace(0, 'new', project, '--example', 'nechi');

assert.match(
  headrace(1, 'cluster', 'submit', project, folder, ...search, '--sbatch=--partition=none').stderr,
  /partition/,
);
assert.ok(!existsSync(join(cwd, folder)));

const { job } = headrace(0, 'cluster', 'submit', project, folder, ...search, '--sbatch=--hold');
const waiting = headrace(1, 'cluster', 'merge', project, folder);
assert.deepEqual([waiting.queued, waiting.resubmitted], [[70001, 70002, 70003], []]);

execFileSync('scancel', [`${job}_1`]);
execFileSync('scontrol', ['release', `${job}_0,${job}_2`]);
await queueEmpties();
truncateSync(join(cwd, folder, 'seed-70003.result'), 500);
const again = headrace(1, 'cluster', 'merge', project, folder);
assert.deepEqual(again.resubmitted, [70002, 70003]);
assert.match(again.stderr, /Resubmitted seeds 70002 and 70003/);
execFileSync('scontrol', ['release', again.job]);
await queueEmpties();

const merged = headrace(0, 'cluster', 'merge', project, folder);
assert.ok(merged.front.length > 1);
assert.deepEqual(merged, headrace(0, 'optimize', project, ...search));
assert.deepEqual(headrace(0, 'check', project).problems, []);
assert.ok(existsSync(join(cwd, folder, 'task-0.log')));
assert.ok(![cwd, join(cwd, folder)].some((place) => readdirSync(place).includes('expanded')));
console.log(`Three seeds ran on Slurm, and their front of ${merged.front.length} policies equals the local one.`);

await runPage('docs/clusters.md', { afterEach: queueEmpties });
