/** The speed of a policy, of the workers and of a long search, on the Nechí record. */
import { spawnSync } from 'node:child_process';
import { range } from '../src/core/base/arrays.ts';
import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { COMMAND_SCRIPT } from '../src/main/locations.ts';
import { canBuildBaseline, publishedPolicies, realNechi, runBaseline } from '../tests/support/nechi.ts';
import { hasReferenceData, missingDataLine } from '../tests/support/reference-data.ts';
import { withNechi, withNechiFile } from './support/nechi-project.ts';

const ROUNDS = 7;
const microseconds = ({ user, system }: NodeJS.CpuUsage) => user + system;

/** The two take turns, so that both meet the same load. */
function onePolicy() {
  const { model, series } = realNechi();
  const [{ evaluate }, policies] = [createEvaluator(model, series, { noise: false }), publishedPolicies()];
  const hasBaseline = canBuildBaseline();
  evaluate(policies);
  const rounds = range(ROUNDS).map(() => {
    const before = process.threadCpuUsage();
    evaluate(policies);
    const ours = microseconds(process.threadCpuUsage(before)) / policies.length;
    return [ours, hasBaseline ? runBaseline('training').microseconds : NaN];
  });
  const [ours, theirs] = [0, 1].map((side) =>
    quantile(
      rounds.map((round) => round[side]),
      0.5,
    ),
  );
  const against = hasBaseline
    ? `${(ours / theirs).toFixed(2)} times the C++ baseline's ${theirs.toFixed(0)} µs`
    : 'the baseline needs g++';
  console.log(`A policy with its objectives: ${ours.toFixed(0)} µs; ${against}`);
}

function twoWorkers() {
  return withNechi(async ({ call }) => {
    const search = (evaluations: number, workers: number) =>
      call('search.run', { settings: { evaluations, noise: false, testPeriod: null }, workers });
    await search(2000, 2);
    const seconds = [];
    for (const workers of [1, 2]) {
      const [began, all, own] = [performance.now(), process.cpuUsage(), process.threadCpuUsage()];
      await search(100_000, workers);
      seconds.push((performance.now() - began) / 1000);
      const share = microseconds(process.threadCpuUsage(own)) / microseconds(process.cpuUsage(all));
      const bookkeeping = `bookkeeping and saving ${(100 * share).toFixed(1)} % of the processor time`;
      console.log(`100,000 evaluations on ${workers} worker(s): ${seconds.at(-1)!.toFixed(1)} s; ${bookkeeping}`);
    }
    console.log(`Two workers give ${(seconds[0] / seconds[1]).toFixed(2)} times one`);
  });
}

const REPORT_USAGE = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

function fromTheCommandLine(evaluations: number) {
  return withNechiFile((path, home) => {
    const hook = ['--import', `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`];
    const command = ['optimize', path, '--evaluations', `${evaluations}`, '--no-noise', '--workers', '2'];
    const began = performance.now();
    const options = { encoding: 'utf8', env: { ...process.env, HEADRACE_HOME: home } } as const;
    const { status, stderr } = spawnSync(process.execPath, [...hook, COMMAND_SCRIPT, ...command], options);
    if (status !== 0) throw new Error(stderr);
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1)!);
    const time = `${((performance.now() - began) / 1000).toFixed(0)} s (${((userCPUTime + systemCPUTime) / 1e6).toFixed(0)} s of processor)`;
    console.log(
      `headrace optimize, ${evaluations.toLocaleString('en')} evaluations on 2 workers: ${time}, ${(maxRSS / 1024).toFixed(0)} MB at most`,
    );
  });
}

export async function benchSearch() {
  if (!hasReferenceData) return console.log(missingDataLine);
  onePolicy();
  await twoWorkers();
  await fromTheCommandLine(20_000);
  await fromTheCommandLine(307_500);
}
