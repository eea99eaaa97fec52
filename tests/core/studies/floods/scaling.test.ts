import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { floodSchema } from '../../../../src/core/engine/schema/floods.ts';
import { scaleFlood } from '../../../../src/core/studies/floods/routing/scaling.ts';
import { fromSeries, inflow, lake, modelOf, series } from '../../../support/models.ts';

const flood = (more = {}, hours = [0, 10, 30], flows = [0, 100, 0]) =>
  floodSchema.parse({ name: 'Flood', start: '2023-01-01', hydrographs: [{ inflow: 'River', hours, flows }], ...more });
const contents = { model: modelOf({ elements: [lake(), inflow(fromSeries('Record'))] }), series: [] };

test('a flood is scaled to a peak or a volume', () => {
  expect(scaleFlood(contents, flood({ scale: 7 }), { to: 'peak', value: 250 }).scale).toBe(2.5);
  expect(scaleFlood(contents, flood(), { to: 'volume', value: 10.8 }).scale).toBeCloseTo(2, 12);
});

test('a flood is scaled to a return period by a day’s mean, where the record is daily', () => {
  // The logarithms of the yearly peaks are symmetric about that of 100, which is so the 2-year flow.
  const values = range(21 * 365).map((day) => (day % 365 === 180 ? 100 * 1.05 ** (Math.floor(day / 365) - 10) : 1));
  const long = { ...contents, series: [series('Record', [...values, ...range(5).map(() => 1)])] as any[] };
  const { scale } = scaleFlood(long, flood({}, [0, 24], [0, 100]), { to: 'years', value: 2 });
  expect(scale).toBeCloseTo(2, 3);
});
