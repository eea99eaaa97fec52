import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { fingerprint } from '../../../../src/main/store/checksum.ts';
import { bytesOf, count, dateAfter, lines, seriesOf } from '../../../core/exchange/formats/support.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { opened } from '../../store/samples.ts';

const model = modelSchema.parse({
  name: 'River',
  periods: [{ name: 'all', start: '2020-01-01', end: '2020-01-10' }],
  elements: [{ kind: 'inflow', name: 'Source', flow: { kind: 'series', name: 'Inflow' } }],
  scenarios: [{ name: 'Base' }],
});
const csv = (cells: (number | string)[], heading = 'Inflow') =>
  `Date,${heading} [m3/s]\n${lines(cells.length, (index) => `${dateAfter(index)},${cells[index]}`)}`;
const fileWith = (text: string) => ({ name: 'gauge.csv', bytes: bytesOf(text) });

test('a correction is one step to undo, and one that changes nothing is none', async () => {
  const { call } = await testProject({ model, series: [seriesOf([1, 2, 3])] });
  const change = { name: 'Inflow', values: [{ day: toDay('2020-01-02'), value: 9 }] };
  expect(await call('data.correct', change)).toMatchObject({ hasChanged: true });
  expect(await call('data.correct', change)).toMatchObject({ hasChanged: false });
  await call('project.undo');
  expect(await call('data.values', { name: 'Inflow' })).toMatchObject({
    values: Float64Array.of(1, 2, 3),
    corrected: [],
  });
});

test('a value far beyond the series is stored with a warning', async () => {
  const { call } = await testProject({ model, series: [seriesOf([1, 2, 3])] });
  const add = async (date: string) =>
    (await call('data.correct', { name: 'Inflow', values: [{ day: toDay(date), value: 9 }] })).warnings;
  expect(await add('2020-01-04')).toEqual([]);
  expect(await add('2200-01-05')).toEqual([expect.stringContaining('now runs from 2020-01-01 to 2200-01-05')]);
});

test('a typed value far outside the record is stored with a warning, in the units shown', async () => {
  const levels = count(40).map((day) => 0.3048 * (400 + day));
  const { call } = await testProject({
    model: { ...model, units: 'us' },
    series: [seriesOf([1]), seriesOf(levels, { name: 'Level', quantity: 'level' }), seriesOf(count(40), { name: 'Q' })],
  });
  const type = async (name: string, value: number) =>
    (await call('data.correct', { name, values: [{ day: toDay('2020-01-02'), value }] })).warnings;
  expect(await type('Level', 0.3048 * 450)).toEqual([]);
  expect(await type('Level', 0.3048 * 45)).toEqual([
    '“Level”: 45 ft on 2020-01-02 is far outside the other values, which run from 401 ft to 450 ft. It was stored.',
  ]);
  expect([await type('Q', 0), await type('Q', -9), await type('Q', 400)].map(({ length }) => length)).toEqual([
    0, 1, 1,
  ]);
});

test('a file’s unit is doubted by the days that it shares with the record, and not by the season', async () => {
  const year = count(365).map((day) => (day <= 3 ? 2 : day <= 6 ? 2000 : 50));
  const { call } = await testProject({ model, series: [seriesOf(year)] });
  const doubts = async (cells: (number | string)[]) =>
    (await call('data.preview', { file: fileWith(csv(cells)) })).warnings.filter((text) => text.includes('its unit'));
  expect(await doubts(['', '', '', 2001, 2002, 2003])).toEqual([]);
  expect(await doubts([70, 70, 70])).toEqual([
    '“Inflow” averages 70 m³/s against 2 m³/s in the series that it replaces. Check its unit.',
  ]);
});

test('a fill with one value names it in the units shown', async () => {
  const { call } = await testProject({ model: { ...model, units: 'us' }, series: [seriesOf([1, NaN, 3])] });
  await call('data.fill', { name: 'Inflow', fill: { method: { kind: 'constant', value: 2.8316846592 } } });
  expect((await call('data.values', { name: 'Inflow' })).filled).toMatchObject([{ method: 'Set to 100 cfs' }]);
});

test('a corrected series is the same to its saved results after the project is opened again', async () => {
  const first = await opened(projectFile({ model, series: [seriesOf([1, 2, 3], { synthetic: true })] }));
  await first.call('data.correct', { name: 'Inflow', values: [{ day: toDay('2020-01-01'), value: 9 }] });
  await first.call('data.import', { file: fileWith(csv([4, 5])), choices: { merge: true } });
  const before = fingerprint(first.project.series[0]);
  await first.call('project.close');
  expect(fingerprint((await opened(first.path)).project.series[0])).toBe(before);
});

test('a file is merged unasked where it would lose values, or is too short to stand in for a synthetic series', async () => {
  const { call } = await testProject({
    model,
    series: [seriesOf([1, 2, 3]), seriesOf(count(800), { name: 'Drawn', synthetic: true })],
  });
  const merges = async (text: string) =>
    (await call('data.preview', { file: fileWith(text), choices: { merge: 'if-short' } })).columns[0].merges;
  const files = [csv([1, 2]), csv([1, '', 3]), csv([4, 5, 6, 7]), csv([1, 2], 'Drawn'), csv(count(400), 'Drawn')];
  expect(await Promise.all(files.map(merges))).toEqual([true, true, false, true, false]);
});

test('a column that is added beside its synthetic namesake says how to replace that', async () => {
  const { call } = await testProject({ model, series: [seriesOf([1, 2], { synthetic: true })] });
  const file = fileWith('Date,Lake inflow [m3/s],Lake outflow [m3/s]\n2020-01-01,1,2\n2020-01-02,1,2');
  expect((await call('data.preview', { file })).columns.map(({ likeness }) => likeness)).toEqual(['Inflow', undefined]);
  expect((await call('data.import', { file })).warnings).toEqual([
    '“Lake inflow” is added beside the synthetic “Inflow”, which the model goes on using. To replace that, import the column in its place (--map "Lake inflow=Inflow").',
  ]);
});

test('a script corrects a record, and an import replaces all but the corrections, with counts', async () => {
  const project = projectFile({ model, series: [seriesOf([1, 2, 3, -999, 5, 6])] });
  const file = join(temporaryFolder(), 'gauge.csv');
  writeFileSync(file, csv([1.5, 2, 3.5, 40, 5]));
  expect(await cliJson('correct', project, 'Inflow', '--set', '2020-01-02=20', '--clear-suspects')).toMatchObject({
    corrections: [
      { date: '2020-01-02', value: 20, replaced: 2, reason: 'Set by hand' },
      { date: '2020-01-04', value: null, replaced: -999, reason: 'Missing-value code' },
    ],
    suspects: [],
  });
  const tried = await cliJson('import', project, file, '--prefer', 'file', '--dry-run');
  expect(tried.series[0].mean).toBe(10.4);
  const { series, warnings } = await cliJson('import', project, file);
  expect(series[0]).toMatchObject({
    end: '2020-01-05',
    mean: 7.5,
    overlap: { differing: 4, corrections: 2, erased: 1 },
  });
  expect(warnings.slice(0, 3)).toEqual([
    expect.stringMatching(/loses 1 stored value .*--merge/),
    expect.stringContaining(
      '2 stored values (most on 2020-01-01: 1 m³/s stored, 1.5 m³/s in the file). The file overwrites',
    ),
    expect.stringContaining(
      '2 corrections (most on 2020-01-04: a gap stored, 40 m³/s in the file). What was corrected is kept',
    ),
  ]);
  const { stdout } = await runCli('correct', project, 'Inflow', '--take-back', '2020-01-01..2020-01-03');
  expect(stdout).toMatch(/1 correction[^]*Was \(m³\/s\) +Corrected to[^]*2020-01-04 +40 +gap/);
});

test('a report and the list of series say how much of a source was filled in', async () => {
  const project = projectFile({ model, series: [seriesOf([5], { source: 'gauge.csv' })] });
  await cliJson('fill', project, 'Inflow', '--value', '5', '--to', '2020-01-20');
  expect((await runCli('series', project)).stdout).toContain('gauge.csv (95 % filled)');
  const report = join(temporaryFolder(), 'report.html');
  await cliJson('report', project, report);
  expect(readFileSync(report, 'utf8')).toContain('gauge.csv (95 % filled). In “all”: 90 % filled');
});
