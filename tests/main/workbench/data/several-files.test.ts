import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { withoutNames } from '../../../../src/core/engine/model/name-free.ts';
import { findContinuation } from '../../../../src/core/exchange/formats/continuation.ts';
import { namePattern } from '../../../../src/core/exchange/formats/file-names.ts';
import { planImport } from '../../../../src/core/exchange/formats/import-plan.ts';
import { readDataFiles } from '../../../../src/core/exchange/formats/read-files.ts';
import { writeContents } from '../../../../src/core/exchange/project/text.ts';
import { bytesOf, rounded } from '../../../core/exchange/formats/support.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';

const CFS = 0.028316846592;
const model = modelSchema.parse({ name: 'River' });
const file = (name: string, ...lines: string[]) => ({ name, bytes: bytesOf(lines.join('\n')) });
const days = (name: string, heading: string, first: number, ...values: (number | string)[]) =>
  file(
    name,
    `Date,${heading}`,
    ...values.map((value, at) => `2020-01-${String(first + at).padStart(2, '0')},${value}`),
  );
const valuesOf = ({ columns }) => columns.map(({ name, tracks }) => [name, rounded([...tracks[0].values])]);

/** The series after importing each set of files in turn. */
function imported(...imports) {
  let series = [];
  for (const { files, hints = {}, choices = {} } of imports) {
    const { columns } = planImport(readDataFiles(files, hints), choices, destination(series));
    series = [...series, ...columns.flatMap((each) => (each.target ? each.series : []))];
  }
  return series;
}
const destination = (series, units = 'si') => ({ series, used: [], derived: [], periods: [], units });
const continued = (next, series, units = 'si') =>
  planImport(findContinuation(next, series).reading, {}, destination(series, units)).columns;

describe('several files', () => {
  test('of one gauge join in the order of their dates, each in its own unit', () => {
    const reading = readDataFiles([days('b.csv', 'Q (l/s)', 3, 3000, 4000), days('a.csv', 'Q (m3/s)', 1, 1, 2)]);
    expect(valuesOf(reading)).toEqual([['Q', [1000, 2000, 3000, 4000]]]);
    expect(reading.columns[0].unit.symbol).toBe('l/s');
    expect(reading.warnings).toContain('“Q” was joined from a.csv and b.csv.');
  });

  test('that overlap keep the later value, and say so', () => {
    const reading = readDataFiles([days('a.csv', 'Q', 1, 1, 2, 3, 4), days('b.csv', 'Q', 3, '', 9, 5, 6)]);
    expect(valuesOf(reading)).toEqual([['Q', [1, 2, 3, 9, 5, 6]]]);
    expect(reading.warnings.join()).toContain('differ on 1 value of “Q”, first on 2020-01-04');
  });

  test('of two gauges under one heading make two series', () => {
    const reading = readDataFiles([
      days('upper_2020-01-01.csv', 'Q', 1, 1, 2),
      days('lower_2020-01-01.csv', 'Q', 1, 11, 12),
      days('upper_2020-01-03.csv', 'Q', 3, 3, 4),
      days('lower_2020-01-03.csv', 'Q', 3, 13, 14),
    ]);
    expect(valuesOf(reading)).toEqual([
      ['Q, upper', [1, 2, 3, 4]],
      ['Q, lower', [11, 12, 13, 14]],
    ]);
  });

  test.each([
    ['units', days('b.csv', 'Q', 3, 3, 4)],
    ['steps', file('b.csv', 'Date,Q (cfs)', '2020-01-03 00:00,3', '2020-01-03 01:00,4', '2020-01-03 02:00,4')],
  ])('with different %s stay apart', (what, other) => {
    const { columns, warnings } = readDataFiles([days('a.csv', 'Q (cfs)', 1, 1, 2), other]);
    expect(columns.map(({ name }) => name)).toEqual(['Q, a', 'Q, b']);
    expect(warnings[0]).toContain(`different ${what}`);
  });

  test('on summer and winter time join as instants', () => {
    const [series] = imported({
      hints: { keepStep: true },
      files: [
        file('a.csv', 'Time,Q', '2020-03-29T00:00+01:00,1', '2020-03-29T01:00+01:00,2'),
        file('b.csv', 'Time,Q', '2020-03-29T03:00+02:00,3', '2020-03-29T04:00+02:00,4'),
      ],
    });
    expect([series.start, ...series.members[0]]).toEqual([Date.parse('2020-03-28T23:00Z'), 1, 2, 3, 4]);
  });

  test('are stored in one step, and not at all if one is bad', async () => {
    const { call } = await testProject({ model, series: [] });
    const [first, second, bad] = [days('a.csv', 'Q', 1, 1, 2), days('b.csv', 'P', 1, 3, 4), file('c.csv', 'Not found')];
    await expect(call('data.import', { file: first, moreFiles: [bad, second] })).rejects.toThrow(/^c\.csv: No time/);
    expect(await call('data.preview', { file: first, moreFiles: [bad] })).toMatchObject({ faulty: 1 });
    expect(await call('data.list', {})).toEqual([]);
    await call('data.import', { file: first, moreFiles: [second] });
    expect((await call('data.list', {})).map(({ source }) => source)).toEqual(['a.csv, column Q', 'b.csv, column P']);
    await call('project.undo');
    expect(await call('data.list', {})).toEqual([]);
  });
});

describe('the next file', () => {
  const first = {
    files: [file('gauge_2020-01.csv', 'Date,Q,Stage', '13/01/2020,100,1', '14/01/2020,200,1')],
    hints: { units: [{ column: 'Q', unit: 'cfs' }] },
    choices: { map: [{ column: 'Q', series: 'Inflow' }], only: [] },
  };

  test('is read with the unit, the target and the order of dates of the last, and merged', () => {
    const next = file('gauge_2020-02.csv', 'Date,Q,Stage', '01/02/2020,300,1', '02/02/2020,400,1');
    const [flow, stage] = continued(next, imported(first));
    expect([flow.target, stage.target]).toEqual(['Inflow', undefined]);
    expect(flow.series.members[0]).toHaveLength(21);
    expect(rounded([...flow.series.members[0]].filter(Number.isFinite).map((each) => each / CFS))).toEqual([
      100, 200, 300, 400,
    ]);
    expect(flow.series.readAs).toMatchObject({ file: 'gauge_2020-02.csv', hints: first.hints });
    expect(flow.series.readAs.hints.dateOrder).toBeUndefined();
  });

  test.each([
    ['changed', 'is in m³/s, and was without a unit', days('gauge_2020-02.csv', 'Q (m3/s),Stage', 20, '1,1', '2,1')],
    ['changed', 'no column “Q”, but “Flow”', days('gauge_2020-02.csv', 'Flow', 20, 1, 2)],
    ['changed', 'in another order', file('gauge_2020-02.csv', 'Date,Q', '02/13/2020,1', '02/14/2020,1')],
    ['resembles', 'but another name', days('other.csv', 'Q,Stage', 20, '1,1', '2,1')],
    ['new', 'No series', days('other.csv', 'Rain', 20, 1, 2)],
  ])('is judged %s: %s', (verdict, words, next) => {
    const found = findContinuation(next, imported(first));
    expect(found).toMatchObject({ verdict, message: expect.stringContaining(words) });
    expect(found.reading !== undefined).toBe(verdict === 'resembles');
  });

  test('goes by its name to one of two gauges with the same headings, and else asks', () => {
    const into = (name, series) => ({ files: [days(name, 'Q', 1, 1, 2)], choices: { map: [{ column: 'Q', series }] } });
    const series = imported(into('01463500_2019.csv', 'Upper'), into('01570500_2019.csv', 'Lower'));
    expect(findContinuation(days('01570500_2020 (1).csv', 'Q', 3, 1, 2), series).series).toEqual(['Lower']);
    expect(findContinuation(days('download.csv', 'Q', 3, 1, 2), series).verdict).toBe('unclear');
    expect(findContinuation(days('download.csv', 'Q', 3, 1, 2), series, { among: ['Upper'] }).series).toEqual([
      'Upper',
    ]);
  });

  test('keeps a unit that was assumed, whatever the project shows now', () => {
    const [stored] = imported({ files: [days('old.csv', 'Q (m3/s)', 1, 5, 5)] });
    const assumed = planImport(readDataFiles([days('q.csv', 'Q', 1, 5, 5)]), {}, destination([stored])).columns[0];
    expect([...continued(days('q.csv', 'Q', 3, 6, 6), [assumed.series], 'us')[0].series.members[0]]).toEqual([
      5, 5, 6, 6,
    ]);
  });

  test('never replaces a record of another step', () => {
    const hours = file('q.csv', 'Date,Q', '2020-01-03 00:00,3', '2020-01-03 01:00,4', '2020-01-03 02:00,4');
    const series = imported({ files: [days('q.csv', 'Q', 1, 1, 2)], hints: { keepStep: true } });
    expect(continued(hours, series)[0].problem).toContain('does not continue it');
  });

  test('of a forecaster adds its issue to the archive', () => {
    const issue = (day: number) =>
      file(
        `ensemble_2020010${day}.csv`,
        'Issue date,Valid date,member 1,member 2',
        ...[1, 2].map((lead) => `2020-01-0${day},2020-01-0${day + lead},${day},${day + 1}`),
      );
    const series = imported({ files: [issue(1), issue(2)] });
    expect(continued(issue(3), series)[0].series.forecasts.map(({ members }) => members[1][0])).toEqual([2, 3, 4]);
  });

  test('does not continue a series that was made from the imported one', () => {
    const made = { ...imported(first)[0], name: 'Made', source: 'Computed' };
    expect(findContinuation(first.files[0], [made]).verdict).toBe('new');
  });

  test('changes neither exported text nor what results are made from', () => {
    const series = imported(first);
    expect(writeContents({ model, series })).not.toContain('readAs');
    expect(withoutNames({ model, series }).series[0]).not.toHaveProperty('readAs');
  });

  test('is read as before by the command line only when asked', async () => {
    const [project, folder] = [await projectFile({ model, series: [] }), temporaryFolder()];
    const [a, b, c] = [1, 3, 5].map((day) => {
      const { name, bytes } = days(`q-2020-01-0${day}.csv`, 'Q', day, 100, 100);
      writeFileSync(join(folder, name), bytes);
      return join(folder, name);
    });
    await cliJson('import', project, a, b, '--map', 'Q=Inflow', '--unit', 'Q=cfs');
    expect((await cliJson('import', project, c, '--as-before')).series).toMatchObject([
      { name: 'Inflow', merged: true, start: '2020-01-01', end: '2020-01-06', mean: expect.closeTo(100 * CFS, 9) },
    ]);
    expect((await cliJson('import', project, c)).series).toMatchObject([{ name: 'Q', mean: 100 }]);
  });
});

test.each([
  ['FOLC1_2024011512_hefs.csv', 'folc1 hefs'],
  ['Gauge 2 March 2020.xlsx', 'gauge 2'],
  ['q_15-01-2020.txt', 'q'],
  ['01463500_20200115T0600Z.rdb', '01463500'],
])('the name %s is of %s', (name, pattern) => expect(namePattern(name)).toBe(pattern));
