/** Other work on the machine only ever adds time, so rivals take turns and each keeps its least. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../src/core/base/arrays.ts';
import { createEvaluator } from '../../src/core/engine/runs/evaluator.ts';
import type { Contents } from '../../src/core/engine/model/contents.ts';
import { createFile } from '../../src/main/store/file.ts';
import { timeCommand } from '../support/processes.ts';

export function leastInTurns(rounds: number, jobs: (() => number)[]) {
  const times = range(rounds).map(() => jobs.map((job) => job()));
  return jobs.map((_, place) => Math.min(...times.map((round) => round[place])));
}

export function report(name: string, value: number, unit = '', target?: { atMost: number } | { atLeast: number }) {
  const [bound, isMet] = !target
    ? ['', true]
    : 'atMost' in target
      ? [`at most ${target.atMost}`, value <= target.atMost]
      : [`at least ${target.atLeast}`, value >= target.atLeast];
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(`  ${name.padEnd(68)} ${figure.padEnd(12)} ${bound}${isMet ? '' : ': MISSED'}`.trimEnd());
}

export function saveProject(folder: string, name: string, contents: Contents) {
  const path = join(folder, `${name}.headrace`);
  createFile(path, contents);
  return path;
}

/** Values of a model's one tunable number, from 0 to 100, in no order. */
export const spreadPolicies = (count: number) => range(count).map((place) => [(61.8 * place) % 100]);

/** The µs of one thread for a policy of each project, scored as a search's worker does once its code is optimised. */
export async function timeSearches(projects: Contents[], policies: number[][]) {
  const jobs = projects.map(({ model, series }) => {
    const { evaluate } = createEvaluator(model, series, { noise: false });
    return () => {
      const before = process.threadCpuUsage();
      evaluate(policies);
      const { user, system } = process.threadCpuUsage(before);
      return (user + system) / policies.length;
    };
  });
  leastInTurns(2, jobs);
  // The optimising compiler has threads of its own. It is done when the process falls idle.
  for (let isBusy = true; isBusy;) {
    const before = process.cpuUsage();
    await new Promise((resume) => setTimeout(resume, 300));
    isBusy = process.cpuUsage(before).user > 5000;
  }
  return leastInTurns(15, jobs);
}

/**
 * Jobs that give the processor seconds of `simulate --policies --workers 1`, one for each count of policies.
 * Their difference holds all that a policy costs, from reading its row to printing its scores, and no start-up.
 */
export function policyFileJobs(project: string, folder: string, headings: string, rows: string[], counts: number[]) {
  return counts.map((count) => {
    const file = `${project}.${count}.csv`;
    const lines = range(count).map((place) => `Policy ${place},${rows[place % rows.length]}`);
    writeFileSync(file, [`name,${headings}`, ...lines].join('\n'));
    const command = ['simulate', project, '--policies', file, '--workers', '1', '--no-noise', '--json'];
    return () => timeCommand(command, folder).processor;
  });
}

export const microsecondsForOneMore = ([few, many]: number[], [fewSeconds, manySeconds]: number[]) =>
  (1e6 * (manySeconds - fewSeconds)) / (many - few);
