import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { fromSeries, inflow, lake, modelOf, release, series } from '../../../support/models.ts';

/** Their logarithms are symmetric, so log-Pearson III is log-normal: a mean of 2 and a deviation of 0.1·√11. */
const PEAKS = [3, -5, 0, 4, -1, 2, -4, 1, -3, 5, -2].map((tenths) => 10 ** (2 + tenths / 10));
const HUNDRED_YEARS = 10 ** (2 + 2.326348 * 0.1 * Math.sqrt(11));
const at = (rows: any[], years: number) => rows.find((row) => row.years === years);

test('frequency fits a file of peaks in cfs, and answers in m³/s', async () => {
  const file = join(temporaryFolder(), 'peaks.csv');
  const rows = PEAKS.map((peak, year) => `${2000 + year},${peak / 0.028316846592}`);
  writeFileSync(file, ['Water year,Peak (cfs)', ...rows].join('\n'));
  const { fits } = await cliJson('frequency', file, '--series', 'Peak');
  expect(fits.map(({ id }: any) => id)).toEqual(['lp3', 'gev']);
  const { flow, low, high } = at(fits[0].quantiles, 100);
  expect(flow).toBeCloseTo(HUNDRED_YEARS, 2);
  expect(low < flow && flow < high).toBe(true);
  const { code, stderr } = await runCli('frequency', file, '--series', 'Peak', '--regional-skew', '0.1');
  expect([code, stderr]).toEqual([1, expect.stringContaining('give both or neither')]);
});

test('level-frequency gives the levels of a lake that stores every flood', async () => {
  // One day of flood each year, on 1 km² that the rules empty again when it has passed.
  const flows = range(4017).map((day) => (day % 365 === 150 ? (PEAKS[Math.floor(day / 365)] ?? 0) : 0));
  const model = modelOf({
    waterYearStart: 10,
    periods: [{ name: 'Record', start: '2000-10-01', end: '2011-09-30' }],
    elements: [lake({ initialStorage: 0, fullLevel: 151, crestLevel: 151 }), inflow(fromSeries('Record'))],
    rules: [release('exactly', { kind: 'formula', text: 'IF([Lake].inflow > 0 m3/s, 0 m3/s, 1000 m3/s)' })],
  });
  const project = projectFile({ model, series: [series('Record', flows, { start: '2000-10-01' })] });
  const { policies } = await cliJson(
    'level-frequency',
    project,
    '--series',
    'Record',
    '--floods',
    '500',
    '--days',
    '3',
  );
  expect((at(policies[0].levels, 10).level - 100) / (0.0864 * 10 ** (2 + 1.281552 * 0.1 * Math.sqrt(11)))).toBeCloseTo(
    1,
    1,
  );
  // The 100-year flood brings 51.05 hm³, and the lake has room for 51.
  expect(policies[0].overtopping.chance / 0.01).toBeCloseTo(1, 1);
});
