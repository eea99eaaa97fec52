import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { CancelledError } from '../../../../src/core/base/protocol/failure.ts';
import { parseStep } from '../../../../src/core/base/time/step.ts';
import { CUBIC_FOOT, toShown, unitOf } from '../../../../src/core/base/units/quantities.ts';
import { hasNetCdfTools, loadTimed, ncdump } from '../../../core/exchange/formats/binary-support.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { runCli } from '../../../support/cli.ts';
import { river, smallDam } from '../../../support/small-dam.ts';

const { model } = smallDam((input) => {
  input.step = { unit: 'day', count: 1 };
  input.scenarios = [{ name: 'Late', period: 'late' }];
});
const DAYS = 1461;
const linesIn = (path: string) =>
  readFileSync(path, 'utf8')
    .replace(/^\ufeff/, '')
    .trimEnd()
    .split('\r\n');

test('every step of every member is written, in the units asked for', async () => {
  const series = river([1, 0.5, 2]);
  const backend = await testProject({ model, series: [series] });
  const path = join(temporaryFolder(), 'run.csv');
  await backend.call('runs.simulate', { out: { path, format: 'csv', units: 'us', about: false } });
  const [headings, ...rows] = linesIn(path).map((line) => line.split(','));
  const column = headings.findIndex((heading) => /^River.*\(cfs\)$/.test(heading));
  expect(rows.map((row) => Number(row[column]))).toEqual(
    series.members.flatMap((values) => [...values.slice(0, DAYS)].map((flow) => flow / CUBIC_FOOT)),
  );
  expect([rows[0], rows[DAYS], rows[3 * DAYS - 1]].map((row) => row.slice(0, 2).join())).toEqual([
    '2001-01-01,1',
    '2001-01-01,2',
    '2004-12-31,3',
  ]);
});

test('cancelling half way leaves the file that was there, and nothing beside it', async () => {
  const backend = await testProject({ model, series: [river(Array(100).fill(1))] });
  const folder = temporaryFolder();
  const path = join(folder, 'run.csv');
  writeFileSync(path, 'before');
  const controller = new AbortController();
  const writing = backend.call(
    'runs.simulate',
    { out: { path, format: 'csv' } },
    { signal: controller.signal, onProgress: ({ message }) => message === 'Writing the steps' && controller.abort() },
  );
  await expect(writing).rejects.toThrow(CancelledError);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['run.csv'], 'before']);
});

test('a project is not overwritten, and neither is a path that the user did not choose', async () => {
  const backend = await testProject({ model, series: [river()] }, { isChosen: (path) => path.endsWith('.headrace') });
  const write = (path: string) => backend.call('runs.simulate', { out: { path, format: 'csv' } });
  await expect(write(backend.path)).rejects.toThrow('is a project, and is never overwritten');
  await expect(write(join(temporaryFolder(), 'run.csv'))).rejects.toThrow('that you chose');
});

test('the command’s CSV begins with its headings unless it is asked to say more, and its workbook always says it', async () => {
  const project = projectFile({ model, series: [{ ...river(), synthetic: true }] });
  const [plain, noted, workbook] = ['a.csv', 'b.csv', 'c.xlsx'].map((name) => join(temporaryFolder(), name));
  for (const flags of [[plain], [noted, '--about'], [workbook]])
    expect((await runCli('simulate', project, '--scenario', 'Late', '--out', ...flags)).code).toBe(0);
  const said = [
    ['Project', 'Small dam'],
    ['Scenario', 'Late'],
    ['Policy', 'The current rules'],
    ['Synthetic series', 'River'],
  ];
  expect(linesIn(plain)[0]).toMatch(/^date,/);
  expect(linesIn(noted).filter((line) => !line.startsWith('# '))).toEqual(linesIn(plain));
  expect(linesIn(noted)).toEqual(expect.arrayContaining(said.map((note) => `# ${note.join()}`)));
  const [run, about] = await readXlsxFile(workbook);
  expect(run.data[1].slice(1)).toEqual(linesIn(plain)[1].split(',').slice(1).map(Number));
  expect(about.data).toEqual(expect.arrayContaining([...said, ['Period', 'late, 2005-01-01 to 2006-12-31']]));
});

test.each([
  ['an ensemble by day', [1, 0.5], '1d'],
  ['one member every 12 hours', [1], '12h'],
])('a run of %s is the same in NetCDF as in CSV', async (_, scales, step) => {
  const backend = await testProject({ model, series: [river(scales)] });
  const [csv, nc] = ['csv', 'nc'].map((ending) => join(temporaryFolder(), `run.${ending}`));
  const request = { step: parseStep(step), period: 'late' };
  await backend.call('runs.simulate', { ...request, out: { path: csv, format: 'csv', units: 'us', about: false } });
  await backend.call('runs.simulate', { ...request, out: { path: nc, format: 'nc', units: 'us' } });
  const [headings, ...rows] = linesIn(csv).map((line) => line.split(','));
  // Codes for missing values are not looked for, so that every number comes back.
  const read = await loadTimed(readFileSync(nc), { missing: [] });
  const skipped = scales.length > 1 ? 2 : 1;
  expect(read.map(({ name }) => name)).toEqual(headings.slice(skipped).map((each) => each.replace(/ \(.*/, '')));
  read.forEach((series, at) => {
    const unit = unitOf(series.quantity, 'us');
    const values = series.members.flatMap((each) => [...each]);
    const miss = (row: string[], index: number) => Math.abs(toShown(values[index], unit) - Number(row[skipped + at]));
    expect([values.length, Math.max(...rows.map(miss))]).toEqual([rows.length, expect.closeTo(0, 6)]);
    // Under a day, a level is a reading at the end of its step.
    const first = rows['sampling' in series && series.sampling === 'reading' ? 1 : 0][0];
    expect(series.start).toBe(
      step === '12h' ? Date.parse(`${first.slice(0, 16).replace(' ', 'T')}Z`) : Date.parse(first) / 86_400_000,
    );
  });
  if (hasNetCdfTools) expect(ncdump(readFileSync(nc), '-v', 'time')).toContain(':title = "Every step of a run"');
});
