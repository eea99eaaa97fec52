import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { madeUpRiver } from '../../../core/inflows/learned/rivers.ts';
import { temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';

async function dataFile(series) {
  const path = join(temporaryFolder(), 'river.csv');
  writeFileSync(path, await writeSeries(series, 'csv'));
  return path;
}

describe('the commands', () => {
  it('compare in a project, and forecast again from its saved model', async () => {
    const { path, call } = await testProject({ series: madeUpRiver(3) });
    await call('project.close');
    const { models, latest } = await cliJson(
      'forecast',
      path,
      '--target',
      'flow',
      '--models',
      'ar,arx',
      '--orders',
      '2,1',
      '--days',
      '2',
      '--save-series',
    );
    expect(models).toMatchObject([
      { id: 'arx', usesFutureInputs: false, orders: [2, 1, 0] },
      { id: 'ar', usesFutureInputs: false, orders: [2] },
    ]);
    expect(latest.days.map(({ date }) => date)).toEqual(['2004-01-01', '2004-01-02']);
    expect(await cliJson('forecast', path, '--target', 'flow', '--latest', '--lead', '2', '--save-series')).toEqual({
      latest,
      warnings: [expect.stringContaining('On 2 days, first on 2001-01-01, an input was missing')],
    });
    await call('project.open', { path });
    const saved = (await call('forecast.choices')).series.slice(-2);
    expect(saved.map(({ name }) => name)).toEqual(['Forecast of Flow, day 1', 'Forecast of Flow, day 2']);
  });

  it('turn a file of weather into generation', async () => {
    const [file, weather] = [await dataFile(madeUpRiver(3)), await dataFile(madeUpRiver(2, 5).slice(1, 3))];
    const out = join(temporaryFolder(), 'power.csv');
    const { stdout, code } = await runCli(
      'generation',
      file,
      '--target',
      'power',
      '--models',
      'linear',
      '--weather',
      weather,
      '--out',
      out,
    );
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^linear +Linear \(ridge\) +0\.9/m)]);
    expect(readFileSync(out, 'utf8')).toMatch(/Date,Modelled Power \[MW\].*2002-12-31,\d+/s);
  });

  it('refuse a short record with one line', async () => {
    const result = await runCli('forecast', await dataFile(madeUpRiver(1)), '--target', 'Flow');
    expect(result).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^[^\n]*too short a record[^\n]*\n$/),
    });
  });
});
