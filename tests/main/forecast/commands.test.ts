import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeSeries } from '../../../src/core/formats/write/series.ts';
import { madeUpRiver } from '../../core/forecast/rivers.ts';
import { temporaryFolder, testBackend, testProject } from '../../support/backend.ts';
import { cliJson, runCli } from '../../support/cli.ts';
import { referenceFile, withoutReferenceData } from '../../support/reference-data.ts';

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
    expect(await cliJson('forecast', path, '--target', 'flow', '--latest')).toEqual({ latest });
    await call('project.open', { path });
    expect((await call('forecast.choices')).series.at(-1)!.name).toBe('Forecast of Flow, day 1');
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

describe.skipIf(withoutReferenceData())('on the public records', () => {
  async function read(...parts: string[]) {
    const { call } = testBackend();
    const { series } = await call('forecast.readFile', {
      file: { name: parts[1], bytes: readFileSync(referenceFile(...parts)) },
    });
    return { call, series };
  }

  it('match the rebuilt figures for the Doubs within 3 %, and beat its paper', async () => {
    const { call, series } = await read('chatelot', '13Chatelot.csv');
    const run = async (models: string[], orders?: [number, number, number]) =>
      (await call('forecast.compare', { series, target: 'AverageDailyStreamflow', models, orders, days: 0 })).comparison
        .models;
    const rebuilt = [
      ['climatology', undefined, 33.26, 91.8],
      ['persistence', undefined, 9.89, 23.2],
      ['ar', [4, 0, 0], 6.94, 16.8],
      ['arx', [4, 3, 0], 5.86, 12.6],
      ['arx', [4, 3, 15], 5.7, 12.1],
      ['arx-known-rain', [4, 2, 15], 5.47, 11.8],
    ] as const;
    for (const [id, orders, all, high] of rebuilt) {
      const [model] = await run([id], orders && [...orders]);
      expect(Math.abs(model.medianRmse / all - 1), id).toBeLessThan(0.03);
      expect(Math.abs(model.medianHighFlowRmse / high - 1), id).toBeLessThan(0.03);
    }
    const [boosting] = await run(['boosting']);
    expect(boosting.medianRmse).toBeLessThanOrEqual(4.6);
    expect(Math.abs(boosting.coverage - 0.9)).toBeLessThanOrEqual(0.03);
  });

  it.each([
    ['FR.csv', 11],
    ['ES.csv', 15],
  ])('model the run-of-river generation of %s', async (file, mape) => {
    const { call, series } = await read('run-of-river', file);
    const { comparison } = await call('forecast.compareGeneration', {
      series,
      target: 'ror_MW',
      testFrom: '2017-01-01',
    });
    expect(comparison.models[0].r).toBeGreaterThanOrEqual(0.92);
    expect(comparison.models[0].mape).toBeLessThanOrEqual(mape);
  });
});
