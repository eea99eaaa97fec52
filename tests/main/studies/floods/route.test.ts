import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { fromSeries, inflow, lake, modelOf, release } from '../../../support/models.ts';

const model = modelOf({
  units: 'us',
  elements: [lake({ fullLevel: 160, crestLevel: 170 }), inflow(fromSeries('Record'))],
  rules: [release('exactly', 0)],
});

function floodFile(): string {
  const file = join(temporaryFolder(), 'flood.csv');
  writeFileSync(file, 'hours,Flow (m3/s)\n0,0\n10,100\n30,0\n40,0\n');
  return file;
}

test('route takes a file through a daily project with no series, and keeps the flood if asked', async () => {
  const [project, out] = [projectFile({ model }), join(temporaryFolder(), 'steps.csv')];
  const options = ['--scale', '2', '--level', 'lake=400 ft', '--limits', '--out', out, '--save', 'Design'];
  const { reservoirs, step } = await cliJson('route', project, floodFile(), ...options);
  // 10.8 hm³ on 1 km², from 121.92 m.
  const peaks = { name: 'Lake', peakInflow: 200, peakOutflow: 0, peakLevel: expect.closeTo(132.72, 6) };
  expect(reservoirs).toMatchObject([
    { ...peaks, peakTime: '2023-01-02T06:00', highestSafeStart: expect.closeTo(159.2, 2) },
  ]);
  expect(step).toBe('1h');
  expect(readFileSync(out, 'utf8').split(/\r?\n/).slice(0, 2)).toEqual([
    expect.stringMatching(/time,Lake inflow \(m.*\/s\),Lake outflow.*,Lake level \(m\)/),
    expect.stringMatching(/^2023-01-01T00:00,10,0,121.95/),
  ]);
  expect((await cliJson('route', project, '--flood', 'design')).reservoirs).toMatchObject([peaks]);
});

test('route refuses a level that the lake cannot have', async () => {
  const { code, stderr } = await runCli('route', projectFile({ model }), floodFile(), '--level', 'Lake=20');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Lake cannot start at 65.62 ft')]);
});
