import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sum } from '../../../../src/core/base/arrays.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { seriesOf } from '../../../support/dispatch.ts';
import { fromSeries } from '../../../support/models.ts';
import { peakingLake, priceSeries } from '../../../support/schedule.ts';

const WITH_STARTS = { plant: { minimumLoad: 0.4, startCost: 2000 } };

test('the command plans a daily project by the hour, and writes its table', async () => {
  const path = projectFile({ model: peakingLake(WITH_STARTS), series: [priceSeries([10, 90, 80, 20, 5])] });
  const out = join(temporaryFolder(), 'plan.csv');
  const options = [
    '--price',
    'price',
    '--end-storage',
    'lake=5 hm3',
    '--pin',
    'Plant@2023-01-01T02:00=60',
    '--out',
    out,
  ];
  const { income, gap, hours, starts } = await cliJson(
    'schedule',
    path,
    '--from',
    '2023-01-01',
    '--hours',
    '5',
    ...options,
  );
  expect(hours.map(({ time }: any) => time.slice(11, 16))).toEqual(['00:00', '01:00', '02:00', '03:00', '04:00']);
  expect(hours[2].power).toBeCloseTo(60, 3);
  expect(income).toBeCloseTo(sum(hours.map(({ power, price }: any) => power * price)) - 2000, 6);
  expect([starts, gap <= 1e-4]).toEqual([1, true]);
  expect(readFileSync(out, 'utf8')).toMatch(/Net power \(MW\).*\n2023-01-01T00:00/s);
});

test('ends on the project’s own water values where the price is that of the next hours alone', async () => {
  const river = seriesOf('River', 'flow', [Array(731).fill(30)], '2021-01-01');
  const { elements, ...lake } = peakingLake({ price: 15, step: { unit: 'month' } });
  const model = { ...lake, elements: elements.with(0, { ...elements[0], flow: fromSeries('River') } as any) };
  const path = projectFile({ model, series: [river, priceSeries([10, 20, 90])] });
  const options = ['--from', '2023-01-01', '--hours', '3', '--price', 'Price'];
  const { hours, warnings } = await cliJson('schedule', path, ...options);
  // At the mean of these hours, 40, the second would stand idle.
  expect(hours.map(({ power }: any) => Math.round(power))).toEqual([0, 88, 88]);
  expect(warnings).toContainEqual(expect.stringContaining('the project’s own market'));
});
