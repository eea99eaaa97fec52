import { statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { scratchFolder } from '../scripts/main-job.ts';
import { range } from '../src/core/base/arrays.ts';
import type { Series } from '../src/core/base/series/series.ts';
import { emptyModel } from '../src/core/engine/model/model.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { createFile, openFile } from '../src/main/store/file.ts';
import { openResults } from '../src/main/store/results.ts';
import { table } from './table.ts';

/** The median time on the clock, which includes waiting for the disk, and the mean time of the processor. */
export async function measure(repeats: number, work: (count: number) => Promise<unknown>): Promise<number[]> {
  const before = process.cpuUsage();
  const times = [];
  for (let count = 0; count < repeats; count++) {
    const began = performance.now();
    await work(count);
    times.push(performance.now() - began);
  }
  const { user, system } = process.cpuUsage(before);
  return [times.sort((a, b) => a - b)[repeats >> 1], (user + system) / 1000 / repeats];
}

async function benchSmall(): Promise<void> {
  const home = scratchFolder();
  const { call, close } = createBackend({ home });
  const { path } = await call('project.create', { path: join(home, 'bench.headrace'), example: 'nechi' });
  const { model } = await call('model.get');
  const saving = await measure(201, (count) => call('model.set', { model: { ...model, name: `${count}` }, label: '' }));
  const opening = await measure(21, () => call('project.close').then(() => call('project.open', { path })));
  await close();
  const rows = [
    ['Save an edit', ...saving],
    ['Close, open and verify', ...opening],
  ];
  console.log(table(['Nechí project file', 'ms', 'CPU ms'], rows));
}

/** 50 ensembles of 50 members over 40 years, and 20 results of 10 MB. */
function writeLargeProject(path: string): void {
  const values = (length: number, first: number): Float64Array => new Float64Array(length).map((_, at) => first + at);
  const series = range(50).map((index): Series => ({
    name: `Inflow ${index}`,
    quantity: 'flow',
    step: 'day',
    start: 0,
    members: range(50).map((member) => values(14_610, member)),
    source: '',
    synthetic: true,
  }));
  createFile(path, { model: emptyModel('Large'), series });
  const file = openFile(path);
  const results = openResults(file, Number, () => undefined);
  for (const key of range(20)) results.put({ name: 'bench', schema: z.unknown() }, `${key}`, values(1_250_000, key));
  file.close();
}

/** Seconds on the clock and of the processor, and the longest for which no other request could be answered. */
async function measureStalls(work: () => Promise<unknown>): Promise<number[]> {
  let [last, longest] = [performance.now(), 0];
  const tick = (): void => void ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(tick, 1);
  const times = await measure(1, work);
  tick();
  clearInterval(timer);
  return [...times, longest].map((milliseconds) => Math.round(milliseconds / 10) / 100);
}

async function benchLarge(): Promise<void> {
  const home = scratchFolder();
  const path = join(home, 'large.headrace');
  writeLargeProject(path);
  const { call, close } = createBackend({ home });
  await call('project.open', { path });
  await call('versions.save', { name: 'First' });
  await call('model.set', { model: emptyModel('Changed'), label: '' });
  const steps = {
    'Compare with a version': () => call('versions.compare', { from: 'First' }),
    'Restore a version': () => call('versions.restore', { name: 'First' }),
    'Save a copy': () => call('project.saveCopy', { path: join(home, 'copy.headrace'), results: true }),
    'Close and back up': () => call('project.close'),
    'Open and verify': () => call('project.open', { path }),
    'Open a backup': () => call('backups.recover', { path }),
  };
  const rows = [];
  for (const [name, work] of Object.entries(steps)) rows.push([name, ...(await measureStalls(work))]);
  await close();
  console.log(
    table([`A project of ${Math.round(statSync(path).size / 1e6)} MB`, 's', 'CPU s', 'Longest stall, s'], rows),
  );
}

export async function benchProjectFile(): Promise<void> {
  await benchSmall();
  console.log();
  await benchLarge();
}

if (import.meta.main) await benchProjectFile();
