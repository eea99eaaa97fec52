import { join } from 'node:path';
import { scratchFolder } from '../scripts/main-job.ts';
import { range } from '../src/core/base/arrays.ts';
import type { Series } from '../src/core/base/series/series.ts';
import { emptyModel } from '../src/core/engine/model/model.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { createFile } from '../src/main/store/file.ts';
import { table } from './table.ts';
import { measure } from './platform.ts';

const DAYS = 100_000;

/** What the Data screen asks for while a long record is corrected. */
export async function benchRecord(): Promise<void> {
  const home = scratchFolder();
  const [path, name] = [join(home, 'bench.headrace'), 'Inflow'];
  const members = [Float64Array.from(range(DAYS), (day) => 20 + 8 * Math.sin(day / 58) + Math.sin(day * 1.7))];
  const series: Series = { name, quantity: 'flow', step: 'day', start: 0, members, source: '', synthetic: false };
  createFile(path, { model: emptyModel('Bench'), series: [series] });
  const { call, close } = createBackend({ home });
  await call('project.open', { path });
  await call('data.details', { name });
  const correct = (days: number[], value: number): Promise<unknown> =>
    call('data.correct', { name, values: days.map((day) => ({ day, value })) }).then(() =>
      call('data.values', { name }),
    );
  const rows = [
    ['Save a typed value, and read the table again', ...(await measure(11, (count) => correct([count], 1)))],
    ['Find suspects and statistics for the plot', ...(await measure(11, () => call('data.details', { name })))],
    ['Paste 10,000 values', ...(await measure(3, (count) => correct(range(10_000), 2 + count)))],
  ];
  await close();
  console.log(table(['A series of 100,000 days', 'ms', 'CPU ms'], rows));
}
