import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { projectFile, testBackend } from '../../../support/backend.ts';
import { cliJson, runCli, startCli } from '../../../support/cli.ts';
import { smallDam } from '../../../support/small-dam.ts';

test('optimize prints and writes the front, and adopt takes its compromise', async () => {
  const path = projectFile(smallDam());
  const result = await cliJson('optimize', path, '--evaluations', '500', '--workers', '1', '--out', `${path}.csv`);
  const scores = { firm: expect.any(Number), level: expect.any(Number) };
  expect(result).toMatchObject({ evaluations: 500, feasible: true, period: 'early', testPeriod: 'late' });
  expect(result.front[0]).toEqual({
    parameters: { summer: expect.any(Number), base: expect.any(Number) },
    objectives: scores,
    testObjectives: scores,
  });
  expect(readFileSync(`${path}.csv`, 'utf8').trim().split('\n')).toHaveLength(result.front.length + 1);
  expect((await cliJson('adopt', path)).parameters).toEqual(result.front[result.compromise].parameters);

  const other = await runCli('optimize', path, '--evaluations', '600', '--resume', '--seed', '9');
  expect([other.code, other.stderr]).toEqual([1, expect.stringContaining('No saved search has those options')]);
});

test('adopt warns of what the search did not look at, for the policy that is taken', async () => {
  const path = projectFile(
    smallDam(({ elements: [, lake] }) => {
      Object.assign(lake, { crestLevel: 120, initialStorage: 300 });
      lake.table[1][1] = 800;
    }),
  );
  const { front } = await cliJson('optimize', path, '--evaluations', '300', '--workers', '1');
  const byLevel = front.map(({ objectives }, index) => [objectives.level, `${index + 1}`]).sort(([a], [b]) => a - b);
  const highest = await runCli('adopt', path, '--policy', byLevel.at(-1)[1], '--shortlist', 'Full');
  expect(highest.stderr).toMatch(/^Warning: Reservoir “Lake”: The dam is overtopped on [\d\s]+ days/);
  expect((await cliJson('adopt', path, '--policy', byLevel[0][1])).warnings).toEqual([]);
});

test('a black box takes its inputs from the command line, and shares are printed in per cent', async () => {
  const always = {
    kind: 'reliability',
    id: 'wet',
    name: 'Wet',
    use: 'report',
    of: variableOf('Lake', 'level'),
    target: 0,
  };
  const path = projectFile(smallDam(({ objectives }) => objectives.push(always)));
  const optimize = (...inputs: string[]) =>
    runCli(
      'optimize',
      path,
      '--evaluations',
      '16',
      '--workers',
      '1',
      '--black-box-functions',
      '1',
      '--no-black-box-season',
      ...inputs.flatMap((input) => ['--black-box-input', input]),
    );
  expect(await optimize('Lake.depth')).toMatchObject({ code: 1, stderr: expect.stringMatching(/Choose among level/) });
  const { stdout, stderr } = await optimize('[lake].level', 'river', 'Lake.pumped');
  expect(stderr).toMatch(/“Lake pumped flow” does not vary/);
  expect(stdout).toMatch(/Wet at best \(%\) +100 +100/);
  expect(stdout).toMatch(/^1( \*)? +[\d.]+ +[\d.]+ +100 /m);
  const { parameters } = await cliJson('adopt', path, '--search', '2');
  expect(Object.keys(parameters)).toEqual([
    'centre_1_1',
    'radius_1_1',
    'centre_1_2',
    'radius_1_2',
    'offset_1',
    'weight_1_1',
  ]);
});

test('a search that is killed resumes from its checkpoint to the front of an unbroken one', async () => {
  const path = projectFile(smallDam());
  const { child } = startCli(['optimize', path, '--evaluations', '100000000', '--workers', '1', '--seed', '3']);
  const backend = testBackend();
  let saved = 0;
  try {
    while (saved === 0 && child.exitCode === null) {
      await pause(250);
      await backend.call('project.open', { path, forReading: true });
      saved = (await backend.call('search.list'))[0]?.evaluations ?? 0;
      await backend.call('project.close');
    }
  } finally {
    child.kill('SIGKILL');
  }
  await once(child, 'close');
  await backend.call('project.open', { path });
  const evaluations = 2 * (await backend.call('search.get', { id: '1' })).evaluations;
  const resumed = await backend.call('search.resume', { id: '1', evaluations, workers: 1 });
  const unbroken = await backend.call('search.run', { settings: { evaluations, seed: 3 }, workers: 1 });
  expect([resumed.evaluations, resumed.parameters]).toEqual([evaluations, unbroken.parameters]);
});
