import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { river, seasonalFlows } from '../../../core/studies/sizing/rivers.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';

function flowFile(heading: string) {
  const path = join(temporaryFolder(), 'river.csv');
  writeFileSync(
    path,
    [`date,${heading}`, ...[100, 200, 300, 400, 4000].map((flow, day) => `2020-01-0${day + 1},${flow}`)].join('\n'),
  );
  return path;
}

test('size reads a file in its own unit', async () => {
  const found = await cliJson(
    'size',
    flowFile('Débit [cfs]'),
    '--inflow',
    'debit',
    '--yield-percentile',
    '50',
    '--power',
    '1',
  );
  expect(found.yield).toBeCloseTo(300 * 0.0283168, 4);
  expect(found.storage).toBeCloseTo(300 * 0.0283168 * 0.0864, 4);
  expect(found.head).toBeCloseTo(1 / (0.9 * 0.00981 * found.yield), 9);
  expect(found.warnings).toEqual([expect.stringContaining('only 5 days')]);
});

test('a yield above the mean is bad input, with one plain message', async () => {
  const result = await runCli(
    'size',
    flowFile('Q'),
    '--inflow',
    'Q',
    '--yield-percentile',
    '99',
    '--power',
    '1',
    '--json',
  );
  expect(result).toMatchObject({ code: 1, stdout: '' });
  expect(result.stderr.trim().split('\n')).toEqual([expect.stringContaining('above the mean inflow, 1000 m³/s')]);
});

test('size adds an alternative to a project, and alternatives searches and scores it', async () => {
  const project = projectFile({ model: emptyModel('Test'), series: [river(seasonalFlows(1))] });
  const site = ['--lake-area', '0.5', '--valley-level', '100'];
  const { added } = await cliJson(
    'size',
    project,
    '--inflow',
    'Flow',
    '--power',
    '8',
    ...site,
    '--add',
    '=High',
    '--outlets',
    '9',
  );
  expect(added).toMatchObject({ name: '=High', outlets: 9 });

  const out = join(temporaryFolder(), 'scorecard.csv');
  const { alternatives } = await cliJson(
    'alternatives',
    project,
    '--evaluations',
    '100',
    '--workers',
    '1',
    '--out',
    out,
  );
  expect(alternatives).toMatchObject([
    { name: 'No dam', searched: false, front: [] },
    { name: '=High', searched: true },
  ]);
  const [, { front, objectives }] = alternatives;
  expect(front.map((policy: typeof front) => policy.objectives)).toContainEqual(objectives);
  expect(readFileSync(out, 'utf8')).toContain(
    `No dam,'=High\r\nPower,Mean power (MW),higher,0,${objectives.mean_power}\r\n`,
  );
});
