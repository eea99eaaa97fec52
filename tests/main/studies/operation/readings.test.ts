import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { lakeGeometry } from '../../../../src/core/engine/schema/geometry.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { DAY, fromSeries, inflow, lake, modelOf, plant, release, series } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const history = (name = 'River') =>
  series(
    name,
    range(800).map((day) => (day === 50 ? 100 : 10)),
    { start: '2020-10-23' },
  );
const recordOf = (variable: string, name: string, element = 'Lake') => ({
  of: { kind: 'variable', element, variable },
  series: name,
});
const text = (name: string, content: string) => ({ name, bytes: new TextEncoder().encode(content) });

describe('a morning in US units from a script', { timeout: 120_000 }, () => {
  it('takes units, stops at a question, and answers in one system of units', async () => {
    const elements = [lake(), plant(), inflow(fromSeries('River'))];
    const path = projectFile({
      model: modelOf({ units: 'us', elements, rules: [release('exactly', 8)] }),
      series: [history()],
    });
    const entered = await cliJson(
      'readings',
      path,
      '--date',
      '2023-01-01',
      '--level',
      'Lake=492 ft',
      '--release',
      'Lake=300 cfs',
    );
    expect(entered).toMatchObject({
      isStored: true,
      readings: [{ value: 492 * 0.3048 }, { value: expect.closeTo(8.495, 3) }, {}],
    });
    expect(await runCli('readings', path, '--date', '2023-01-02', '--level', 'Lake=4921 ft')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('It would be 492.1 ft if the decimal point slipped'),
    });
    const quickly = ['--end-value', 'flat', '--workers', '1', '--horizon', '3'];
    const { stdout, stderr } = await runCli(
      'dispatch',
      path,
      '--date',
      '2023-01-01',
      '--level',
      'Lake=410 ft',
      '--try',
      'Lake=100 cfs',
      ...quickly,
    );
    expect(stdout).toMatch(/410\b[^]*cfs/);
    expect(stdout + stderr).not.toMatch(/m³|\d m\b/);
  });
});

describe('Today after readings', { timeout: 60_000 }, () => {
  it('starts with the water that is in transit', async () => {
    const elements = [
      lake({ name: 'Upper', to: 'Reach' }),
      { kind: 'reach', name: 'Reach', to: 'Lake', travelTime: 2 },
      lake(),
      plant(),
      inflow(fromSeries('River'), 'Upper'),
    ];
    const observations = [recordOf('outflow', 'Released', 'Upper')];
    const { call } = await testProject({
      model: modelOf({ elements, observations, rules: [release('exactly', 8)] }),
      series: [history(), series('Released', [5, 9, 13, 17], { start: '2022-12-28' })],
    });
    const today = await call('dispatch.today', { date: '2023-01-01', horizon: 3, endValue: 'flat', workers: 1 });
    expect(today.outlook.reservoirs[1].inflow).toBeCloseTo(13);
    expect(today.rules).toBeDefined();
    expect(today.warnings.join()).not.toContain('flow before the start');
  });
});

describe('the folder of readings', { timeout: 60_000 }, () => {
  const HEADING = 'Date,Stage (m),Outflow (m3/s)\n';

  it('reads new files as the last was, and takes no harm from the others', async () => {
    const observations = [recordOf('level', 'Stage'), recordOf('outflow', 'Outflow')];
    const model = modelOf({ elements: [lake(), inflow(fromSeries('River'))], observations });
    const { call, path } = await testProject({ model, series: [history()] });
    await call('data.import', { file: text('dam-2023-01-01.csv', `${HEADING}2022-12-30,150,10\n2022-12-31,150,10\n`) });
    const folder = join(dirname(path), 'inbox');
    mkdirSync(folder);
    function arrive(name: string, content: string, secondsAgo = 60) {
      writeFileSync(join(folder, name), content);
      utimesSync(join(folder, name), Date.now() / 1000 - secondsAgo, Date.now() / 1000 - secondsAgo);
    }
    const rows = `2022-12-31,150,10\n2023-01-01,${150 + 2 * DAY},10\n`;
    arrive('dam-2023-01-02.csv', HEADING + rows, 90);
    arrive('dam-2023-01-03.csv', HEADING + rows, 80);
    arrive('dam-2023-01-04.csv', `${HEADING}2023-01-01,151,10\n2023-01-02,1502,10\n`, 70);
    arrive('dam-2023-01-05.csv', `${HEADING}2023-01-02,150.2,10\n2023-01-03,150.2,1`);
    arrive('dam-2023-01-06.csv', HEADING, 0);
    arrive('menu.txt', 'Soup of the day\n', 65);
    const asked = await call('readings.folder', { folder: 'inbox', accept: true });
    expect(asked.files.map(({ outcome }) => outcome)).toEqual([
      'read',
      'repeated',
      'read',
      'left',
      'waiting',
      'waiting',
    ]);
    expect(asked).toMatchObject({
      isStored: false,
      hasRevisions: true,
      questions: [{ text: expect.stringContaining('1502 m') }],
    });
    expect((await call('readings.morning', { time: '2023-01-02' })).readings[0].origin).toBe('carried');

    await call('readings.folder', { folder: 'inbox', accept: true, questioned: 'omit' });
    expect((await call('readings.morning', { time: '2023-01-02' })).readings).toMatchObject([
      { value: 150 + 2 * DAY, origin: 'recorded' },
      { value: 10 },
      { value: expect.closeTo(12), origin: 'computed' },
    ]);
    expect((await call('readings.morning', { time: '2023-01-03' })).readings[0].origin).toBe('carried');
    const again = await call('readings.folder', {});
    expect([again.changed, again.files.map(({ outcome }) => outcome)]).toEqual([[], ['left', 'waiting', 'waiting']]);
  });
});

describe.skipIf(withoutReferenceData())('readings on real records', { timeout: 60_000 }, () => {
  it('give Folsom’s inflow of February 2017 from its levels, and leave a record that covers it alone', async () => {
    const lines = readFileSync(referenceFile('folsom', 'observed-1989-2024.csv'), 'utf8').trim().split(/\r?\n/);
    const rows = lines.slice(1).map((line) => line.split(','));
    const first = rows.findIndex(([date]) => date === '2017-02-05');
    const { model, series: stored } = loadExample('folsom');
    const elements = model.elements.map((each) => (each.kind === 'reservoir' ? { ...each, evaporationFlow: 0 } : each));
    const { levelAt } = lakeGeometry(elements.find(({ kind }) => kind === 'reservoir') as any);
    for (const known of [first, rows.length]) {
      const record = series(
        'Inflow',
        rows.slice(0, known).map((row) => Number(row[1]) / DAY),
        { start: rows[0][0] },
      );
      const { call } = await testProject({
        model: { ...model, elements },
        series: stored.map((each) => (each.name === 'Inflow' ? record : each)),
      });
      for (const at of range(7).map((day) => first + day)) {
        const values = [
          { kind: 'level' as const, name: 'Folsom', value: levelAt(Number(rows[at][2])) },
          { kind: 'release' as const, name: 'Folsom', value: Number(rows[at - 1][3]) / DAY },
        ];
        const { questions, readings, changed } = await call('readings.enter', { time: rows[at][0], values });
        expect(questions).toEqual([]);
        expect(changed.includes('Inflow')).toBe(at > known);
        expect(readings[2].value / (Number(rows[at - 1][1]) / DAY)).toBeCloseTo(1, 2);
      }
    }
  });

  it('take Baskatong’s flow in mm, asking for its area, and calibrate on it', async () => {
    const { call } = await testProject();
    const file = {
      name: 'Baskatong.csv',
      bytes: new Uint8Array(readFileSync(referenceFile('quebec', 'Baskatong_Observations.csv'))),
    };
    const units = (flow: string) => ({
      units: Object.entries({ P: 'mm', E0: 'mm', T: '°C', Qo: flow }).map(([column, unit]) => ({ column, unit })),
    });
    expect((await call('data.import', { file, hints: units('mm'), dryRun: true })).warnings.join()).toContain(
      'give the area of its catchment',
    );
    const imported = await call('data.import', { file, hints: units('mm over 8640 km2') });
    expect(imported.series.find(({ name }) => name === 'Qo')).toMatchObject({
      quantity: 'flow',
      mean: expect.closeTo(148.6, 1),
    });
    const catchment = { flow: 'Qo', area: 8640, precipitation: 'P', evaporation: 'E0', temperature: 'T' };
    const { validation } = await call('dispatch.calibrate', {
      flow: 'Qo',
      catchment,
      to: '1992-12-31',
      evaluations: 200,
    });
    expect(validation!.kge).toBeGreaterThan(0.8);
  });
});
