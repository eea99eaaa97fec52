/** The engine's speed, each figure beside its target. docs/performance.md says what is timed. */
import { readFileSync } from 'node:fs';
import { scratchFolder } from '../scripts/main-job.ts';
import { range } from '../src/core/base/arrays.ts';
import { decode, encode } from '../src/core/base/protocol/codec.ts';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { canBuildBaseline, publishedPolicies, realNechi, runBaseline } from '../tests/support/nechi.ts';
import { hasReferenceData, missingDataLine, referenceFile } from '../tests/support/reference-data.ts';
import { simpleAndRealDams } from './engine/dams.ts';
import { hourlyLakes, hoursIn, LAKES } from './engine/hourly-lakes.ts';
import {
  leastInTurns,
  microsecondsForOneMore,
  policyFileJobs,
  report,
  saveProject,
  spreadPolicies,
  timeSearches,
} from './engine/measure.ts';
import { findSwmm, HOW_TO_GET_SWMM, runSwmm } from './engine/swmm.ts';
import { BUILT_WORKER, timeCommand } from './support/processes.ts';

const ROUNDS = 3;

async function nechi(folder: string) {
  console.log('A Nechí policy');
  if (!hasReferenceData) return console.log(`  ${missingDataLine}`);
  if (!canBuildBaseline()) return console.log('  Skipped: it needs g++, and baseline/nechi.cpp beside the records.');
  const [headings, ...rows] = readFileSync(referenceFile('nechi', 'policies.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.slice(line.indexOf(',') + 1));
  const counts = [2 * rows.length, 12 * rows.length];
  const jobs = policyFileJobs(saveProject(folder, 'nechi', realNechi()), folder, headings, rows, counts);
  const [baseline, ...seconds] = leastInTurns(ROUNDS, [() => runBaseline('training').microseconds, ...jobs]);
  const ours = microsecondsForOneMore(counts, seconds);
  report('In C++', baseline, 'µs');
  report('In a search', (await timeSearches([realNechi()], publishedPolicies().slice(0, 256)))[0], 'µs');
  report('One more in simulate --policies --workers 1', ours, 'µs');
  report('That, against C++', ours / baseline, 'times', { atMost: 0.5 });
}

async function dams(folder: string) {
  const { simple, real, source } = simpleAndRealDams();
  console.log(`A policy on five dams, from ${source}`);
  const searched = await timeSearches([simple, real], spreadPolicies(64));
  const checked = [simple, real].map((project, place) => {
    const counts = place === 0 ? [2000, 8000] : [1000, 2500];
    const path = saveProject(folder, `dams ${place}`, project);
    const jobs = policyFileJobs(path, folder, 'a', spreadPolicies(500).map(String), counts);
    return microsecondsForOneMore(counts, leastInTurns(2, jobs));
  });
  for (const [where, times] of Object.entries({ 'a search': searched, 'simulate --policies': checked })) {
    report(`Simple dams in ${where}`, times[0], 'µs');
    report(`Real dams in ${where}`, times[1], 'µs');
    report(`Real against simple in ${where}`, times[1] / times[0], 'times', { atMost: 8 });
  }
}

/** As the window does it: save the edit, run in the worker, and carry the view back. */
async function drag(folder: string) {
  console.log('From an edit of five real dams to the new plot’s numbers');
  const backend = createBackend({ home: folder, workerScript: BUILT_WORKER });
  await backend.call('project.open', { path: saveProject(folder, 'drag', simpleAndRealDams().real) });
  const model: any = structuredClone((await backend.call('model.get')).model);
  const element = model.rules[2].reservoir;
  async function redraws(count: number, change: () => unknown) {
    const times = [];
    while (times.length < count) {
      const began = performance.now();
      change();
      await backend.call('model.set', { model: structuredClone(model), label: 'Edit' });
      if ('problems' in (decode(encode(await backend.call('runs.view', { element }))) as object))
        throw new Error('It did not run');
      times.push(performance.now() - began);
    }
    return times;
  }
  report('The first plot, with the worker’s start and compiling', (await redraws(1, () => undefined))[0], 'ms');
  const dragged = await redraws(31, () => (model.rules[2].power += 0.1));
  report('A step of a drag, the median of 31', quantile(dragged, 0.5), 'ms', { atMost: 100 });
  report('The slowest of them', Math.max(...dragged), 'ms', { atMost: 100 });
  const rebuilt = await redraws(9, () => (model.rules[1].enabled = !model.rules[1].enabled));
  report('Switching a rule off or on, which compiles again', quantile(rebuilt, 0.5), 'ms');
  await backend.close();
}

/** The least seconds by the clock and megabytes of `headrace simulate`, and each lake's highest level. */
function simulateLakes(folder: string, years: number) {
  const path = saveProject(folder, `${years} years`, hourlyLakes(years));
  const runs = range(ROUNDS).map(() => timeCommand(['simulate', path, '--json'], folder));
  const [clock, megabytes] = (['clock', 'megabytes'] as const).map((key) => Math.min(...runs.map((run) => run[key])));
  const peaks = Object.values<number>(JSON.parse(runs[0].stdout).policies[0].objectives);
  return { clock, megabytes, peaks };
}

async function lakes(folder: string) {
  console.log('Twenty hourly lakes with a weir and an orifice');
  const [one, ten, fifty] = [1, 10, 50].map((years) => simulateLakes(folder, years));
  for (const [years, { clock, megabytes }] of Object.entries({
    'One year': one,
    'Ten years': ten,
    '50 years': fifty,
  })) {
    report(`${years}, the whole of headrace simulate`, clock, 's');
    report(`${years}, its peak memory`, megabytes, 'MB');
  }
  report('Ten years against one, in time', ten.clock / one.clock, 'times', { atMost: 10 });
  report('Ten years against one, in memory', ten.megabytes / one.megabytes, 'times', { atMost: 10 });
  const perFurtherStep = (seconds: number) => (1e9 * seconds) / (LAKES.length * (hoursIn(50) - hoursIn(1)));
  const single = perFurtherStep(fifty.clock - one.clock);
  const searched = (1000 * (await timeSearches([hourlyLakes(1)], spreadPolicies(16)))[0]) / (LAKES.length * hoursIn(1));
  report('A lake and step in a single run', single, 'ns');
  report('A lake and step of a policy in a search', searched, 'ns');

  const swmm = findSwmm();
  if (!swmm) return console.log(`  ${HOW_TO_GET_SWMM}`);
  const apart = runSwmm(swmm, 50, folder).peaks.map((peak, place) => Math.abs(peak - fifty.peaks[place]));
  if (!(Math.max(...apart) <= 0.01)) throw new Error(`SWMM’s peaks differ from ours by ${Math.max(...apart)} m`);
  report('Peak levels differ from SWMM’s, which it rounds to 0.01 m, by', Math.max(...apart), 'm', { atMost: 0.01 });
  const [short, long] = leastInTurns(
    ROUNDS,
    [1, 50].map((years) => () => runSwmm(swmm, years, folder).clock),
  );
  const theirs = perFurtherStep(long - short);
  report('50 years, the whole of SWMM', long, 's');
  report('A lake and step in SWMM', theirs, 'ns');
  report('Faster than SWMM, for a lake and step in a single run', theirs / single, 'times', { atLeast: 3 });
  report('Faster than SWMM, for a policy in a search', theirs / searched, 'times', { atLeast: 10 });
  report('Faster than SWMM, from command to exit on 50 years', long / fifty.clock, 'times', { atLeast: 1 });
}

function startUp(folder: string) {
  console.log('Starting');
  const [version] = leastInTurns(7, [() => timeCommand(['--version'], folder).clock]);
  report('headrace --version', 1000 * version, 'ms');
}

export async function benchEngine() {
  const folder = scratchFolder();
  for (const part of [lakes, nechi, dams, drag, startUp]) await part(folder);
}
