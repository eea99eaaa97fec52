import { Command } from 'commander';
import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../../core/base/errors.ts';
import { listInWords, plural } from '../../../../core/base/units.ts';
import { listSeeds } from '../../../../core/engine/search.ts';
import { withFile } from '../../../api/files.ts';
import { action, type Cli } from '../../../terminal/action.ts';
import { repeated, wholeNumber } from '../../../terminal/options.ts';
import { addSearchOptions, settingsOf, type SearchOptions } from '../terminal-options.ts';
import { printFront } from '../terminal-output.ts';
import { queuedSeeds, submitSeeds } from './slurm.ts';
import { readResult, readStudy, snapshotPath, writeResult, writeStudy, type Study } from './study.ts';

const SBATCH_OPTION = [
  '--sbatch <option>',
  'pass to sbatch, such as --sbatch=--time=4:00:00; may be repeated',
  repeated,
] as const;

const submit = addSearchOptions(new Command('submit'))
  .description('Submit a search to Slurm as a job array, with a task for each seed')
  .argument('<project>')
  .argument('<folder>', 'a new folder for the study, where every node can see it')
  .option('--cpus <n>', 'cores for each task', wholeNumber(1, 256), 1)
  .option(...SBATCH_OPTION)
  .action(
    action(async (cli, path: string, given: string, options: SearchOptions & { cpus: number; sbatch?: string[] }) => {
      await cli.open(path, 'read');
      const { warnings, ...plan } = await cli.call('cluster.plan', { settings: settingsOf(options) });
      const study: Study = { format: 1, id: randomUUID(), ...plan, cpus: options.cpus, sbatch: options.sbatch ?? [] };
      const [folder, seeds] = [resolve(given), listSeeds(study.settings)];
      withFile(folder, () => mkdirSync(folder));
      let job: string;
      try {
        await cli.call('project.saveCopy', { path: snapshotPath(folder), results: false });
        writeStudy(folder, study);
        job = submitSeeds(folder, study, seeds);
      } catch (error) {
        rmSync(folder, { recursive: true, force: true });
        throw error;
      }
      cli.print(
        { job, folder, seeds },
        () => `Submitted ${plural(seeds.length, 'seed')} as job ${job}. When it ends, run "headrace cluster merge".`,
      );
    }),
  );

async function isAsSubmitted(cli: Cli, { settings, basis }: Study): Promise<boolean> {
  const plan = await cli.call('cluster.plan', { settings }).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (plan?.earlierBasis === basis && plan.isCorrected)
    throw new InputError('An earlier Headrace submitted this study, and the method has changed. Submit it again.');
  return [plan?.basis, plan?.earlierBasis].includes(basis);
}

const task = new Command('task')
  .description('Run one seed of a study: what each task of the job array does')
  .argument('<folder>')
  .argument('<index>', 'which of its seeds, from 0', wholeNumber())
  .action(
    action(async (cli, folder: string, index: number) => {
      const study = readStudy(folder);
      const { settings, cpus } = study;
      const seed = listSeeds(settings).at(index);
      if (seed === undefined) throw new InputError(`The study has tasks 0 to ${settings.seeds - 1}.`);
      await cli.open(snapshotPath(folder), 'read');
      if (!(await isAsSubmitted(cli, study)))
        throw new InputError(`${snapshotPath(folder)} is not as it was submitted.`);
      writeResult(folder, study, seed, await cli.call('search.seed', { settings, seed, workers: cpus }));
      cli.print({ seed }, () => `Seed ${seed} is finished.`);
    }),
  );

function nameSeeds(seeds: readonly number[]): string {
  return `${seeds.length === 1 ? 'seed' : 'seeds'} ${listInWords(seeds.map(String))}`;
}

interface MergeOptions {
  resubmit: boolean;
  sbatch?: string[];
}

function reportMissing(cli: Cli, folder: string, study: Study, missing: number[], options: MergeOptions): never {
  const lines = [`Nothing was merged: there is no result for ${nameSeeds(missing)}.`];
  let [queued, resubmitted]: number[][] = [[], []];
  let job: string | undefined;
  try {
    const inQueue = options.resubmit ? queuedSeeds(folder, study) : [];
    queued = missing.filter((seed) => inQueue.includes(seed));
    // Read again: a task may have finished between the first reading and the look at the queue.
    const lost = missing.filter((seed) => !queued.includes(seed) && readResult(folder, study, seed) === undefined);
    if (queued.length > 0) lines.push(`Still waiting or running: ${nameSeeds(queued)}.`);
    if (options.resubmit && lost.length > 0) {
      job = submitSeeds(folder, { ...study, sbatch: [...study.sbatch, ...(options.sbatch ?? [])] }, lost);
      resubmitted = lost;
      lines.push(
        `Resubmitted ${nameSeeds(lost)} as job ${job}. The task-N.log files in ${folder} say what went wrong.`,
      );
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    lines.push(error.message);
  }
  cli.print({ missing, queued, resubmitted, job: job ?? null }, () => 'Merge again when every seed has finished.');
  throw new InputError(lines.join(' '));
}

const merge = new Command('merge')
  .description("Merge a study's seeds into the project as one search, or name and resubmit those that are missing")
  .argument('<project>')
  .argument('<folder>')
  .option('--no-resubmit', 'only name the missing seeds')
  .option(...SBATCH_OPTION)
  .action(
    action(async (cli, path: string, given: string, options: MergeOptions) => {
      const folder = resolve(given);
      const study = readStudy(folder);
      await cli.open(path, 'write');
      if (!(await isAsSubmitted(cli, study))) {
        throw new InputError(
          `The system, rules, objectives or series of ${path} are not those that were submitted. Restore them, or merge into a copy of ${snapshotPath(folder)}.`,
        );
      }
      const seeds = listSeeds(study.settings);
      const outcomes = seeds.map((seed) => readResult(folder, study, seed));
      const missing = seeds.filter((_, index) => outcomes[index] === undefined);
      if (missing.length > 0) reportMissing(cli, folder, study, missing, options);
      printFront(cli, await cli.call('search.merge', { settings: study.settings, outcomes }));
    }),
  );

export const clusterCommand = new Command('cluster')
  .description("Run a search's seeds on a Slurm cluster")
  .addCommand(submit)
  .addCommand(merge)
  .addCommand(task);
