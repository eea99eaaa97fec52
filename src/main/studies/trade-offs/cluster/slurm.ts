import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../../core/base/errors.ts';
import { writeChosenFile } from '../../../api/files.ts';
import { COMMAND_SCRIPT, LAUNCHER_SCRIPT } from '../../../locations.ts';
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

const clustersPath = (folder: string): string => join(folder, 'clusters.txt');

/** Those to which Slurm has sent the study's jobs. The empty name is the login node's own. */
function listClusters(folder: string): string[] {
  return existsSync(clustersPath(folder)) ? readFileSync(clustersPath(folder), 'utf8').split('\n').slice(0, -1) : [];
}

/** A compute node may not have the login node's Node. Its own then starts the launcher, which finds a newer if need be. */
function jobScript(folder: string): string {
  const task = `cluster task ${quoted(folder)} "$SLURM_ARRAY_TASK_ID"`;
  const node = quoted(process.execPath);
  return `#!/bin/sh
exec >>${quoted(folder)}/task-"$SLURM_ARRAY_TASK_ID".log 2>&1
case $(${node} --version 2>/dev/null) in ${process.version.split('.')[0]}.*) exec ${node} ${quoted(COMMAND_SCRIPT)} ${task} ;; esac
echo ${node} is missing or different on this computer, so the task looks for another Node.
command -v node >/dev/null && exec node ${quoted(LAUNCHER_SCRIPT)} ${task}
echo 'There is none on PATH. Set HEADRACE_NODE_FOLDER or HEADRACE_NODE to a place that every node can see, and merge to submit again.'
exit 1
`;
}

/**
 * Tasks count from 0, since Slurm allows only small array indices. No user text is in an #SBATCH line, and the
 * script is written afresh each time, so the folder can be moved.
 */
export function submitSeeds(folder: string, study: Study, seeds: readonly number[]): string {
  // Slurm's own messages, such as of a time limit, join the task's log, unless it would read the folder's name as a pattern.
  const output = /[%\\]/.test(realpathSync(folder)) ? '/dev/null' : 'task-%a.log';
  const script = join(folder, 'job.sh');
  writeChosenFile(script, jobScript(folder));
  const tasks = seeds.map((seed) => seed - study.settings.seed);
  const defaults = ['--ntasks=1', `--cpus-per-task=${study.cpus}`, `--output=${output}`, '--open-mode=append'];
  const fixed = ['--parsable', `--job-name=${jobName(study)}`, `--array=${tasks.join(',')}`];
  const answer = slurm('sbatch', [...defaults, ...study.sbatch, ...fixed, script], folder);
  const [job, cluster = ''] = answer.trim().split(';');
  writeChosenFile(clustersPath(folder), `${[...new Set([...listClusters(folder), cluster])].join('\n')}\n`);
  return job;
}

/** The seeds whose tasks are waiting or running. */
export function queuedSeeds(folder: string, study: Study): number[] {
  const query = ['--noheader', '--all', '--array', `--name=${jobName(study)}`, '--format=%K'];
  const clusters = listClusters(folder);
  return (clusters.length > 0 ? clusters : ['']).flatMap((cluster) => {
    const listed = slurm('squeue', cluster ? [...query, `--clusters=${cluster}`] : query);
    // Whole lines only, since a heading names the cluster even without headers.
    return (listed.match(/^ *\d+ *$/gm) ?? []).map((task) => study.settings.seed + Number(task));
  });
}
