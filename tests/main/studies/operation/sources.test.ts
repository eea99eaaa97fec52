import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';

const QUICKLY = ['--end-value', 'flat', '--workers', '1', '--members', '4'];
const LAST_YEAR = ['--from', '2009-01-01', '--days', '3'];
const refusal = (text: string) => ({ code: 1, stderr: expect.stringContaining(text) });

describe('a chosen source', { timeout: 240_000 }, () => {
  it('may be a learned forecast, in Today, the test bed and verification, while its record stands', async () => {
    const path = projectFile(loadExample('chatelot'));
    const today = ['dispatch', path, '--date', '2010-01-01', '--source', 'learned', ...QUICKLY];
    expect(await runCli(...today)).toMatchObject(refusal('There is no learned forecast of “Flow”. Train one'));
    await cliJson(
      'forecast',
      path,
      '--target',
      'Flow',
      '--models',
      'linear',
      '--folds',
      '2',
      '--days',
      '3',
      '--workers',
      '1',
    );

    const { inflows, steps } = await cliJson(...today);
    expect(inflows).toMatchObject([
      { source: 'learned', forecast: 'Least squares', issued: '2010-01-01', ageInDays: 0 },
    ]);
    expect(steps).toHaveLength(3);

    const learned = await cliJson('verify-ensemble', path, '--source', 'learned', ...LAST_YEAR);
    expect(learned).toMatchObject({ source: 'learned', mostMembers: 50 });
    expect(learned.crps).toBeLessThan((await cliJson('verify-ensemble', path, ...LAST_YEAR)).crps);

    const days = ['--from', '2009-03-01', '--to', '2009-03-03', '--methods', 'median-scenario'];
    const { warnings } = await cliJson('test-bed', path, '--source', 'learned', ...days, ...QUICKLY);
    expect(warnings).toContainEqual(expect.stringContaining('The forecasts are from a learned forecast'));
    expect(warnings).toContainEqual(expect.stringMatching(/^On 3 of 3 mornings.*later ones among them/));

    await cliJson('correct', path, 'Flow', '--set', '2001-05-05=77', '--reason', 'Misread');
    expect(await runCli(...today)).toMatchObject(refusal('Compare them again'));

    // A joined outlook needs no new comparison, on a second day or after a correction.
    const file = join(temporaryFolder(), 'day.csv');
    writeFileSync(file, 'date,Flow (m3/s),Precipitation (mm),Temperature (°C)\n2010-01-01,40,3,2\n');
    await cliJson('import', path, file, '--merge');
    const next = await cliJson('outlook', path, '--date', '2010-01-02');
    expect(next.inflows[0].parts).toMatchObject([
      { to: '2010-01-04', origin: expect.stringContaining('“Least squares” (issued on 2010-01-02, 0 days old)') },
      { from: '2010-01-05', origin: 'The flows of earlier years' },
    ]);
    expect(next.warnings).toContainEqual(expect.stringContaining('has been revised since'));
  });

  it('may be synthetic, which is flagged on a past morning and refused on a real one', async () => {
    const path = projectFile(loadExample('chatelot'));
    const today = (date: string) => ['dispatch', path, '--date', date, '--skill', '0.9', '--horizon', '5', ...QUICKLY];
    const { inflows, warnings } = await cliJson(...today('2009-03-01'));
    expect(inflows).toMatchObject([{ source: 'synthetic', synthetic: { skill: 0.9, seed: 1 } }]);
    expect(warnings).toContainEqual(expect.stringContaining('(skill 0.9, seed 1). No forecast could have known them'));
    expect(await runCli(...today('2010-01-01'))).toMatchObject(refusal('“Flow” has none on 2010-01-01'));
  });

  it('is named in the text of a verification', async () => {
    const { stdout } = await runCli('verify-ensemble', projectFile(loadExample('chatelot')), ...LAST_YEAR);
    expect(stdout).toContain('members from the flows of earlier years.\n');
  });
});
