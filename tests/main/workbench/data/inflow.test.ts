import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { lake, modelOf, rounded, series } from '../../../support/models.ts';

const flowsIn = (path: string) =>
  readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','))
    .map(([date, flow]) => [date, Number(Number(flow).toFixed(2))]);
const contents = () => ({
  model: modelOf({
    elements: [
      lake({
        table: [
          [0, 0],
          [200, 2000],
        ],
      }),
    ],
  }),
  series: [series('Pool', [100, 100.0864, 100], { quantity: 'level' }), series('Out', [5, 5, 5])],
});

it('writes the inflow of a file at its own step, with its releases added up', async () => {
  const [file, out] = ['in.csv', 'out.csv'].map((name) => join(temporaryFolder(), name));
  const rows = [1000, 1000.3, 1000.2, 1000.6, 1000.7].map((storage, hour) => `2024-03-01 0${hour}:00,${storage},30,20`);
  writeFileSync(file, ['Time,Storage (hm3),Turbine (m3/s),Spill (m3/s)', ...rows].join('\n'));
  const result = await cliJson(
    'inflow',
    file,
    '--storage',
    'storage',
    '--release',
    'turbine',
    '--release',
    'spill',
    '--out',
    out,
  );
  expect(result).toMatchObject({ path: out, mean: expect.closeTo(98.61, 2), negative: 0 });
  expect(flowsIn(out).map(([, flow]) => flow)).toEqual([133.33, 22.22, 161.11, 77.78]);
});

it('turns a project’s levels into storage by its reservoir’s table', async () => {
  const out = join(temporaryFolder(), 'out.csv');
  const result = await cliJson('inflow', projectFile(contents()), '--level', 'pool', '--release', 'Out', '--out', out);
  expect(result.negative).toBe(1);
  expect(flowsIn(out)).toEqual([
    ['2023-01-02', 15],
    ['2023-01-03', -5],
  ]);
});

it('adds the inflow to a project, and never over another series', async () => {
  const { call } = await testProject(contents());
  const request = { level: 'Pool', release: ['Out'], smooth: true };
  await call('data.addInflow', { request });
  expect(rounded([...(await call('data.details', { name: 'Inflow' })).values])).toEqual([10, 0]);
  await expect(call('data.addInflow', { request })).rejects.toThrow('There is a series “Inflow” already');
});
