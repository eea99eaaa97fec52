import { join } from 'node:path';
import { scratchFolder } from '../scripts/main-job.ts';
import { createBackend } from '../src/main/api/backend.ts';
import { table } from '../src/main/cli/table.ts';

/** The median time on the clock, which includes waiting for the disk, and the mean time of the processor. */
async function measure(repeats: number, work: (count: number) => Promise<unknown>): Promise<number[]> {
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

export async function benchProjectFile(): Promise<void> {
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

if (import.meta.main) await benchProjectFile();
