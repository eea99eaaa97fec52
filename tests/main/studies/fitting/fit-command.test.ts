import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { FIRST_DAY, operatedRecord } from '../../../support/operated.ts';

test('fit saves a project on which simulate gives the same scores, and never replaces one', async () => {
  const { inflow, storage, release } = operatedRecord(3);
  const rows = Array.from(inflow.members[0], (flow, day) =>
    [isoDate(FIRST_DAY + day), flow, storage.members[0][day], release.members[0][day]].join(),
  );
  const [file, project] = ['dam.csv', 'dam.headrace'].map((name) => join(temporaryFolder(), name));
  writeFileSync(file, ['Date,A (m3/s),B (hm3),C (m3/s)', ...rows].join('\n'));
  const args = ['fit', file, '--inflow', 'A', '--storage', 'B', '--release', 'C', '--save', project];
  const fitted = await cliJson(...args, '--test-from', '2003-01-01', '--effort', '0.02', '--workers', '1');
  expect(fitted).toMatchObject({ storageAt: 'start', training: { end: '2002-12-31' }, test: { start: '2003-01-01' } });
  expect(fitted.training.storage.nse).toBeGreaterThan(0.8);

  const { policies } = await cliJson('simulate', project, '--period', 'Test');
  const { release: ofRelease, storage: ofStorage } = fitted.test;
  expect(policies[0].objectives).toMatchObject({
    ...{ 'release-nse': ofRelease.nse, 'release-kge': ofRelease.kge },
    ...{ 'storage-nse': ofStorage.nse, 'storage-kge': ofStorage.kge },
  });
  expect(await runCli(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining('exists') });
}, 120_000);
