import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../../core/base/errors.ts';
import { writeChosenFile } from '../../../api/files.ts';
import { COMMAND_SCRIPT } from '../../../locations.ts';
import type { Study } from './study.ts';

/** Inside single quotes a shell interprets nothing but the closing quote. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function slurm(command: string, args: string[], cwd?: string): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (error) throw new InputError(`Slurm's ${command} could not be run here. Use a login node of the cluster.`);
  if (status !== 0) throw new InputError(`${command} failed: ${stderr.trim()}`);
  return stdout;
}

const jobName = ({ id }: Study): string => `headrace-${id}`;

/**
 * Tasks count from 0, since Slurm allows only small array indices. No user text is in an #SBATCH line, and the
 * script is written afresh each time, so the folder can be moved.
 */
export function submitSeeds(folder: string, study: Study, seeds: readonly number[]): string {
  const command = [process.execPath, COMMAND_SCRIPT, 'cluster', 'task', folder].map(quoted).join(' ');
  const log = `${quoted(folder)}/task-"$SLURM_ARRAY_TASK_ID".log`;
  // Slurm's own messages, such as of a time limit, join that log, unless it would read the folder's name as a pattern.
  const output = /[%\\]/.test(realpathSync(folder)) ? '/dev/null' : 'task-%a.log';
  const script = join(folder, 'job.sh');
  writeChosenFile(script, `#!/bin/sh\nexec ${command} "$SLURM_ARRAY_TASK_ID" >>${log} 2>&1\n`);
  const tasks = seeds.map((seed) => seed - study.settings.seed);
  const defaults = ['--ntasks=1', `--cpus-per-task=${study.cpus}`, `--output=${output}`, '--open-mode=append'];
  const fixed = ['--parsable', `--job-name=${jobName(study)}`, `--array=${tasks.join(',')}`];
  return slurm('sbatch', [...defaults, ...study.sbatch, ...fixed, script], folder)
    .trim()
    .split(';')[0];
}

/** The seeds whose tasks are waiting or running. */
export function queuedSeeds(study: Study): number[] {
  const listed = slurm('squeue', ['--noheader', '--all', '--array', `--name=${jobName(study)}`, '--format=%K']);
  return (listed.match(/\d+/g) ?? []).map((task) => study.settings.seed + Number(task));
}
