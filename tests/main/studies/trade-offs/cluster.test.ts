import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  readResult,
  writeResult,
  writeStudy,
  type Study,
} from '../../../../src/main/studies/trade-offs/cluster/study.ts';
import { temporaryFolder, testProject } from '../../../support/backend.ts';
import { startCli } from '../../../support/cli.ts';

// The whole path, on a real Slurm, is scripts/check-slurm.ts. Here there is no Slurm on PATH.
const run = (...args: string[]) => startCli(['cluster', ...args], { PATH: '' }).finished;

test('a result counts only for its own study and seed, and only the project that was submitted takes it', async () => {
  const { call, close, path } = await testProject({ example: 'nechi' });
  const plan = await call('cluster.plan', { settings: { evaluations: 10, seeds: 2 } });
  await close();
  const study: Study = { format: 1, id: 'a', ...plan, cpus: 1, sbatch: [] };
  const folder = join(temporaryFolder(), 'study');
  mkdirSync(folder);
  writeResult(folder, study, 1, 'outcome');
  writeResult(folder, { ...study, id: 'b' }, 2, 'outcome');
  expect([1, 2].map((seed) => readResult(folder, study, seed))).toEqual(['outcome', undefined]);

  writeStudy(folder, study);
  expect(await run('merge', path, folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no result for seed 2\. Slurm's squeue could not be run/),
  });
  writeStudy(folder, { ...study, basis: 'of another model' });
  expect(await run('merge', path, folder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not those that were submitted'),
  });
});
