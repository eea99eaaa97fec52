import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scripts/main-job.ts';
import { range } from '../src/core/base/arrays.ts';
import type { Row } from '../src/core/base/tables/table.ts';
import { MILLISECONDS_PER_DAY } from '../src/core/base/time/dates.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { measure } from './platform.ts';
import { table } from './table.ts';

const ENTRIES = 3650;
const CLI = join(import.meta.dirname, '../src/main/hosts/cli/main.ts');
/** A dry and a wet morning of each, with all three plans and the whole ensemble. */
const MORNINGS = {
  nechi: { dates: ['2011-02-01', '2011-05-01'], own: 'Porce III=150;180;200' },
  folsom: { dates: ['2015-09-01', '2016-03-10'], own: 'Folsom=150;180;200' },
};

async function tenYears(example: keyof typeof MORNINGS): Promise<Row[]> {
  const home = scratchFolder();
  const path = join(home, 'bench.headrace');
  const { dates, own } = MORNINGS[example];
  const run = (...words: string[]): unknown =>
    execFileSync(process.execPath, [CLI, ...words], { env: { ...process.env, HEADRACE_HOME: home }, stdio: 'pipe' });
  run('new', path, '--example', example);
  for (const date of dates)
    run(
      'dispatch',
      path,
      '--date',
      date,
      '--end-value',
      'none',
      '--own',
      own,
      '--reason',
      'Works downstream',
      '--save',
    );

  const { call, close } = createBackend({ home });
  await call('project.open', { path });
  const sheets = await Promise.all(range(dates.length).map((at) => call('log.open', { entry: at + 1 })));
  // Each entry is compressed alone, so one that repeats another is no smaller.
  const saving = await measure(ENTRIES - dates.length, (count) => {
    const time = sheets[0].morning.time - (count + 1) * MILLISECONDS_PER_DAY;
    return call('log.save', { morning: { ...sheets[count % dates.length].morning, time } });
  });
  await call('project.close');
  const opening = await measure(5, async () => {
    await call('project.close');
    await call('project.open', { path });
    await call('log.list', { last: 60 });
  });
  console.log(`${example}: the file takes ${(statSync(path).size / 1e6).toFixed(1)} MB.`);
  const rows: Row[] = [
    ['Save an entry', ...saving],
    ['Open the project and list the log', ...opening],
    ['Search', ...(await measure(5, () => call('log.list', { text: 'works downstream', last: 60 })))],
    ['Open an entry', ...(await measure(5, (count) => call('log.open', { entry: 1000 + count })))],
    ['Check every entry', ...(await measure(1, () => call('project.check', { path })))],
    ['Close and back up', ...(await measure(1, () => call('log.save', sheets[0]).then(() => call('project.close'))))],
  ];
  await close();
  return rows;
}

export async function benchLog(): Promise<void> {
  for (const example of ['nechi', 'folsom'] as const)
    console.log(`${table([`${ENTRIES} entries`, 'ms', 'CPU ms'], await tenYears(example))}\n`);
}
