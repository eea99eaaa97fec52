import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { flatLake, river, seriesOf, smallModel, UNIT } from '../../../support/dispatch.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const AS_ISSUED = ['--source', 'imported'];
const QUICKLY = ['--end-value', 'flat', '--workers', '1'];

describe('an imported forecast', { timeout: 120_000 }, () => {
  const project = (forecast: Series) =>
    projectFile({
      model: smallModel([river('Lake'), flatLake('Lake', 100, 50)], {
        horizon: 3,
        forecasts: [{ flow: 'River', forecast: 'Agency' }],
      }),
      series: [seriesOf('River', 'flow', [range(4000).fill(2)], '2010-01-01'), forecast],
    });

  it('whose leads start tomorrow serves from the issue of the day before, with its age', async () => {
    const [path, file] = [project(seriesOf('Agency', 'flow', [[0]])), join(temporaryFolder(), 'archive.csv')];
    const rows = ['01,2020-03-02,70', '01,2020-03-03,71', '02,2020-03-03,80', '02,2020-03-04,81'];
    writeFileSync(file, ['issue date,valid date,Agency (m3/s)', ...rows.map((row) => `2020-03-${row}`)].join('\n'));
    await cliJson('import', path, file);
    const { inflows, warnings } = await cliJson('dispatch', path, '--date', '2020-03-02', ...AS_ISSUED, ...QUICKLY);
    expect(inflows).toMatchObject([{ source: 'imported', issued: '2020-03-01', ageInDays: 1, fan: { p50: [70, 71] } }]);
    expect(warnings).toContainEqual(expect.stringContaining('issued on 2020-03-01, and is 1 day old'));
  });

  it('is scored alone, over the days that it has, and its member with a gap is named', async () => {
    const members = [
      [1, 1, 1],
      [3, 3, 3],
      [9, NaN, 9],
    ];
    const path = project(seriesOf('Agency', 'flow', members));
    const dates = ['--from', '2019-12-17', '--to', '2020-01-16'];
    expect(await cliJson('verify-ensemble', path, '--days', '30', ...dates)).toMatchObject({
      crps: 0.5,
      days: 3,
      forecasts: 1,
      skill: null,
      warnings: [
        expect.stringContaining('the mean of 3 is judged, and not that of 30'),
        expect.stringMatching(/^On 2 of 3 mornings.*Not scored, since “Agency” has no forecast/),
        expect.stringContaining('has no date of issue'),
        'On 2020-01-01: Member 3 is left out: “Agency” has no value on 2020-01-02.',
        expect.stringContaining('The skill is not defined'),
      ],
    });
    expect(await cliJson('verify-ensemble', path)).toMatchObject({ crps: 0.5, from: '2020-01-01' });
    expect(await runCli('verify-ensemble', path, '--from', '2020-02-01', '--to', '2020-02-05')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('“Agency” has no forecast for 2020-02-01'),
    });
  });
});

describe.skipIf(withoutReferenceData())('Folsom’s real forecasts', { timeout: 240_000 }, () => {
  async function folsom() {
    const lines = readFileSync(referenceFile('folsom', 'observed-1989-2024.csv'), 'utf8').trim().split(/\r?\n/);
    const rows = lines.slice(1).map((line) => line.split(','));
    const inflow = seriesOf('Inflow', 'flow', [rows.map(([, volume]) => Number(volume) / UNIT)], rows[0][0]);
    const { model, series } = loadExample('folsom');
    const { dispatch } = smallModel([], { forecasts: [{ flow: 'Inflow', forecast: 'HEFS' }] });
    const path = projectFile({
      model: { ...model, dispatch },
      series: [inflow, ...series.filter(({ name }) => name !== 'Inflow')],
    });
    const file = referenceFile('folsom', 'hefs-wy2014-2019.csv');
    const [{ name }] = (await cliJson('inspect', file)).series;
    await cliJson('import', path, file, '--map', `${name}=HEFS`, '--unit', `${name}=m3/s`);
    return path;
  }

  it('have the CRPS that is worked out from the files, for a week’s mean and by lead', async () => {
    const path = await folsom();
    const winter = ['--from', '2016-11-19', '--to', '2017-02-28', '--days', '7', '--every', '1'];
    expect(await cliJson('verify-ensemble', path, ...winter)).toMatchObject({
      crps: expect.closeTo(148.2, 2),
      forecasts: 102,
    });
    const { byLead, days } = await cliJson('verify-ensemble', path, '--every', '1');
    expect(days).toBe(14);
    expect([1, 3, 7, 14].map((lead) => byLead[lead - 1].crps.toFixed(1))).toEqual(['35.6', '44.0', '69.1', '93.0']);
  });

  it('decide the flood of February 2017', async () => {
    const { inflows, members } = await cliJson(
      'dispatch',
      await folsom(),
      '--date',
      '2017-02-07',
      ...AS_ISSUED,
      ...QUICKLY,
    );
    expect(inflows).toMatchObject([{ source: 'imported', forecast: 'HEFS', issued: '2017-02-06', ageInDays: 1 }]);
    const issue = readFileSync(referenceFile('folsom', 'hefs-wy2014-2019.csv'), 'utf8').match(
      /^2017-02-06,2017-02-07,(.*)/m,
    )!;
    const flows = issue[1].split(',').map(Number);
    expect(members).toHaveLength(59);
    expect(inflows[0].fan.p50[0]).toBeCloseTo(flows.reduce((a, b) => a + b) / 59, 6);
  });
});
