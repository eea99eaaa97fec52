import { expect, test } from 'vitest';
import { testProject } from '../../../support/backend.ts';
import { fromSeries, lake, modelOf, release, series } from '../../../support/models.ts';

test('a threshold on a series with no unit is not read as m³/s once the series is given cfs', async () => {
  const when = { comparisons: [{ signal: fromSeries('Gauge'), is: 'above', than: 500 }] };
  const { call } = await testProject({
    model: modelOf({ elements: [lake()], rules: [release('atLeast', 1, { when })] }),
    series: [series('Gauge', [1000], { quantity: 'number' })],
  });
  const { warnings } = await call('data.giveUnit', { name: 'Gauge', unit: 'cfs' });
  expect(warnings).toEqual([expect.stringContaining('a guess stands in for 500,')]);
  expect(await call('runs.check')).toMatchObject([{ message: '28 m³/s is only a guess. Put in your own.' }]);
});
