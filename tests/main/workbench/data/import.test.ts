import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { forecastSource } from '../../../../src/core/base/series/modelled.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { bytesOf, count, rounded, seriesOf } from '../../../core/exchange/formats/support.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson, runCli, startCli } from '../../../support/cli.ts';

const contents = {
  model: modelSchema.parse({
    name: 'River',
    periods: [{ name: 'all', start: '2020-01-01', end: '2020-01-03' }],
    elements: [{ kind: 'inflow', name: 'Source', flow: { kind: 'series', name: 'Río Alto' } }],
  }),
  series: [seriesOf([5, 5, 5], { name: 'Río Alto', synthetic: true }), seriesOf([1, 1, 1], { name: 'Gauge (model)' })],
};
const csv = (heading: string, ...cells: (string | number)[]) =>
  `Date,${heading}\n${cells.map((cell, index) => `2020-01-0${index + 1},${cell}`).join('\n')}`;
const fileOf = (text: string) => ({ name: 'record.csv', bytes: bytesOf(text) });

async function project() {
  const backend = await testProject(contents);
  const list = async () =>
    (await backend.call('data.list', {})).map(({ name, mean, synthetic }) => [name, rounded([mean])[0], synthetic]);
  return {
    ...backend,
    list,
    load: (text: string, more = {}) => backend.call('data.import', { file: fileOf(text), ...more }),
  };
}

describe('importing', () => {
  test('replaces by name whatever the case, accents or unit, adds the rest, and is one step to undo', async () => {
    const { load, list, call } = await project();
    const before = await list();
    await load(csv('RIO_ALTO [l/s],Gauge (observed)', '4000,2', '4000,2', '4000,2'));
    expect(await list()).toEqual([
      ['Río Alto', 4, false],
      ['Gauge (model)', 1, false],
      ['Gauge (observed)', 2, false],
    ]);
    await call('project.undo');
    expect(await list()).toEqual(before);
  });

  test('warns of gaps and of a record too short, with the series and the dates', async () => {
    const { load } = await project();
    expect((await load(csv('Río Alto [m3/s]', 4, '', 4))).warnings).toEqual(['“Río Alto” has a gap on 2020-01-02.']);
    expect((await load(csv('Río Alto [m3/s]', 4, 4))).warnings).toEqual([
      expect.stringContaining('--merge'),
      '“Río Alto” ends on 2020-01-02, but the period “all” on 2020-01-03.',
    ]);
  });

  test('refuses what would give a wrong number, and then changes nothing', async () => {
    const { load, list } = await project();
    const before = await list();
    await expect(load(csv('New,Río Alto [MW]', '1,4'))).rejects.toThrow(/in MW, which does not suit “Río Alto”/);
    await expect(load(csv('Río Alto [kg]', 4))).rejects.toThrow(/unit of “Río Alto \[kg\]” is not known/);
    await expect(load(csv('Río Alto', 180))).rejects.toThrow(/no unit, and averages 180 against 5 m³\/s/);
    const onto = (...columns: string[]) => ({
      choices: { map: columns.map((column) => ({ column, series: 'rio alto' })) },
    });
    await expect(load(csv('Storage [hm3]', 4), onto('Storage'))).rejects.toThrow(/does not suit/);
    await expect(load(csv('A [cms],B [cms]', '4,5'), onto('A', 'B'))).rejects.toThrow(/Two columns would become/);
    expect(await list()).toEqual(before);
  });

  test('says which unit it assumed, and turns volumes into the flow that they replace', async () => {
    const { load, list } = await project();
    expect((await load(csv('Río Alto', 4, 4, 4))).warnings.join()).toMatch(/taken to be in m³\/s/);
    await load(csv('Río Alto [hm3]', 0.864, 0.864, 0.864));
    expect((await list())[0]).toEqual(['Río Alto', 10, false]);
  });

  test('of 50 members the dry one runs, and the one with a gap is named with its date', async () => {
    const { load, call } = await project();
    const years = count(50, 1961);
    const row = (day: number) => years.map((year) => (year === 1970 ? 0 : year === 1980 && day === 2 ? '' : 5)).join();
    const { warnings, series } = await load(
      csv(years.map((year) => `Río Alto member ${year} [m3/s]`).join(), row(1), row(2), row(3)),
    );
    expect(warnings).toEqual(['“Río Alto” has a gap in member “1980” on 2020-01-02.']);
    expect(series[0]).toMatchObject({ members: 50, membersUsed: 49, mean: expect.closeTo((5 * 48) / 49, 12) });
    const run = await call('runs.view', {});
    expect(run).toMatchObject({ memberCount: 49 });
    // The twentieth member is the year 1980.
    expect(JSON.stringify(run)).toMatch(/Member “?(20|1980)”? is left out[^"]*2020-01-02/);
  });

  test('a preview shows the cells and the question, and stores nothing', async () => {
    const { call, list } = await project();
    const preview = await call('data.preview', { file: fileOf('Date,Q\n01/02/2020,1\n01/03/2020,2') });
    expect(preview).toMatchObject({ question: { hint: 'dateOrder' }, columns: [] });
    expect(preview.excerpts[0].rows[1]).toEqual({ number: 2, cells: ['01/02/2020', '1'] });
    expect(await list()).toHaveLength(2);
  });
});

test('a series is renamed with its uses, given a unit, and deleted only when unused', async () => {
  const { call, load, list } = await project();
  await call('data.rename', { name: 'rio alto', to: 'Upper' });
  await expect(call('data.remove', { name: 'Upper' })).rejects.toThrow(/in use: Inflow “Source”/);
  await expect(call('data.rename', { name: 'Upper', to: 'Gauge (model)' })).rejects.toThrow(/already/);
  await call('data.remove', { name: 'Gauge (model)' });
  await load(csv('Q', 2000));
  await call('data.giveUnit', { name: 'Q', unit: 'l/s' });
  expect(await list()).toEqual([
    ['Upper', 5, true],
    ['Q', 2, false],
  ]);
});

test('replacing or filling a series says which saved forecasts were made from it', async () => {
  const forecast = seriesOf([1], { name: 'Tomorrow', source: `${forecastSource('Flow', 1)}ARX)` });
  const { call } = await testProject({ series: [seriesOf([1, 2], { name: 'Flow' }), forecast] });
  const bytes = new TextEncoder().encode('Date,Flow (m3/s)\n2020-01-01,1\n2020-01-03,2\n2020-01-04,2');
  const warning = '“Tomorrow” was made from the old “Flow”. Renew it on the Forecasts screen.';
  expect((await call('data.import', { file: { name: 'flow.csv', bytes } })).warnings).toContain(warning);
  const fill = { method: { kind: 'interpolation' } } as const;
  expect((await call('data.fill', { name: 'Flow', fill })).warnings).toEqual([warning]);
});

describe('a file with only the latest days', () => {
  const file = { name: 'new.csv', bytes: bytesOf('Date,Inflow (m3/s)\n2020-01-03,7\n2020-01-04,\n2020-01-05,9') };
  const old = seriesOf([1, 2, 3, 4], {
    filled: [{ first: toDay('2020-01-02'), last: toDay('2020-01-03'), method: 'Guess' }],
  });

  test('says that the older record goes', async () => {
    const { call } = await testProject({ series: [old] });
    expect((await call('data.import', { file })).warnings.join()).toMatch(/2020-01-01 to 2020-01-04.*--merge/);
  });

  test('can be merged into it, and takes the marks off the days that it gives', async () => {
    const { call } = await testProject({ series: [old] });
    for (let time = 0; time < 2; time++)
      expect((await call('data.import', { file, choices: { merge: true } })).warnings).toEqual([]);
    const { values, filled } = await call('data.details', { name: 'Inflow' });
    expect([...values]).toEqual([1, 2, 7, 4, 9]);
    expect(filled).toEqual([{ ...old.filled?.[0], last: toDay('2020-01-02') }]);
    expect((await call('data.list', {}))[0].source).toBe('test; merged with new.csv, column Inflow, in m³/s');
  });

  test('is not merged into months', async () => {
    const { call } = await testProject({ series: [seriesOf([1], { step: 'month' })] });
    await expect(call('data.import', { file, choices: { merge: true } })).rejects.toThrow('is a monthly series');
  });

  test("adds today's forecast to an archive", async () => {
    const { call } = await testProject();
    for (const day of [1, 2]) {
      const text = `Issue date,Lead,Q (m3/s)\n2020-01-0${day},1,${day}\n2020-01-0${day},2,${day}`;
      await call('data.import', { file: { name: 'a.csv', bytes: bytesOf(text) }, choices: { merge: true } });
    }
    expect(await call('data.list', {})).toMatchObject([{ forecasts: 2, start: '2020-01-02', count: 3, mean: 5 / 3 }]);
  });
});

test('what happens to the project is told before how the file was read', async () => {
  const { call } = await testProject({ series: [seriesOf([1, 2, 3, 4])] });
  const bytes = bytesOf('Date,New,Inflow (m3/s)\n2020-01-01,1,1\n2020-01-02,Ice,2\n2020-01-03,1,3');
  const { warnings } = await call('data.import', { file: { name: 'a.csv', bytes } });
  expect(warnings.map((each) => /--merge|Ice|a gap/.exec(each)?.[0])).toEqual(['--merge', 'Ice', 'a gap']);
});

test('hours that were averaged for want of a unit cannot become amounts afterwards', async () => {
  const { call } = await testProject();
  const text = `Time,Rain\n${count(24, 0)
    .map((hour) => `2020-01-01 ${hour}:00,1`)
    .join('\n')}`;
  await call('data.import', { file: { name: 'rain.csv', bytes: bytesOf(text) } });
  await expect(call('data.giveUnit', { name: 'Rain', unit: 'mm' })).rejects.toThrow('Import the file again');
  await call('data.giveUnit', { name: 'Rain', unit: 'mm/h' });
  expect(await call('data.list', {})).toMatchObject([{ mean: 24 }]);
});

describe('the command line', () => {
  const written = (text: string) => {
    const path = join(temporaryFolder(), 'record.csv');
    writeFileSync(path, text);
    return path;
  };

  test('--keep-step writes each step as --step does, and times where it is under a day', async () => {
    const inspect = async (text: string) =>
      JSON.parse((await startCli(['inspect', written(text), '--keep-step', '--json']).finished).stdout).series;
    expect(await inspect('Time,Q\n2020-03-28 00:15,1\n2020-03-28 00:30,2')).toMatchObject([
      { step: '15min', start: '2020-03-28T00:15', end: '2020-03-28T00:30' },
    ]);
    expect(await inspect('Date,Q\n2020-03,1\n2020-04,2')).toMatchObject([{ step: '1mo', end: '2020-04-30' }]);
  });

  test('inspect gives the promised keys, in any time zone and locale', async () => {
    const path = written('Date;Q (l/s)\n28.03.2020 00:00;1.000,5\n29.03.2020 00:00;\n30.03.2020 00:00;2.999,5');
    const { stdout } = await startCli(['inspect', path, '--json'], { TZ: 'Pacific/Kiritimati', LC_ALL: 'de_DE.UTF-8' })
      .finished;
    expect(JSON.parse(stdout)).toMatchObject({
      series: [
        {
          name: 'Q',
          unit: 'm³/s',
          step: 'day',
          start: '2020-03-28',
          end: '2020-03-30',
          count: 2,
          missing: 1,
          mean: expect.closeTo(2, 12),
        },
      ],
      warnings: [],
    });
  });

  test.each([
    ['fill a.headrace Q --value 0 --longest-gap 3', 2, '--longest-gap needs --interpolate'],
    ['series a.headrace --step month', 2, '--step needs --out'],
    ['manual a.headrace a.pdf', 2, 'name it .html'],
    ['take a.headrace b.headrace', 1, 'a.headrace does not exist'],
  ])('%s is not passed over in silence', async (line, code, message) => {
    expect(await runCli(...line.split(' '))).toMatchObject({ code, stderr: expect.stringContaining(message) });
  });

  test('an ambiguous file exits 1 and names its flag; with it, the file is imported, filled and exported', async () => {
    const [path, file] = [projectFile(contents), written('Day,Q\n01/01/2020,4000\n02/01/2020,\n03/01/2020,6000')];
    expect(await runCli('import', path, file)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/--date-order dmy/),
    });
    await cliJson('import', path, file, '--date-order', 'dmy', '--map', 'Q=Río Alto', '--unit', 'Q=l/s');
    expect(await cliJson('fill', path, 'Río Alto', '--interpolate')).toMatchObject({ filled: 1, left: 0 });
    await cliJson('series', path, '--name', 'Río Alto', '--out', file);
    expect(readFileSync(file, 'utf8').split('\r\n').slice(1)).toEqual([
      '2020-01-01,4,',
      '2020-01-02,5,Interpolated',
      '2020-01-03,6,',
      '',
    ]);
  });
});
