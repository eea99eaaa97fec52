import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extremesOf } from '../../src/renderer/charts/extremes.ts';
import { dailyEdges, thin } from '../../src/renderer/charts/time-lines.ts';

test('extremes pass over gaps, zones and empty lines, and take the first of equals', () => {
  const edges = [0, 31, 59, 90, 120];
  const lines = [
    { name: 'Wet', edges, values: [NaN, 7, 2, 7] },
    { name: 'Empty', edges, values: [NaN, NaN, NaN, NaN] },
    { name: 'Zone', edges, values: [9, 9, 9, 9], style: 'zone' as const },
  ];
  expect(extremesOf([{ name: 'Flow', quantity: 'flow', lines }])).toEqual([
    {
      name: 'Flow: Wet',
      quantity: 'flow',
      highest: { value: 7, days: [31, 59] },
      lowest: { value: 2, days: [59, 90] },
    },
  ]);
});

test('thinning to the pixels keeps the highest and the lowest value', () => {
  const series = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 1, maxLength: 2000, size: 'max' });
  fc.assert(
    fc.property(series, fc.integer({ min: 10, max: 300 }), fc.boolean(), (values, pixels, atEnd) => {
      const drawn = thin(dailyEdges(0, values.length), values, [0, values.length], pixels, atEnd).map(([, y]) => y);
      expect([Math.min(...drawn), Math.max(...drawn)]).toEqual([Math.min(...values), Math.max(...values)]);
    }),
    { seed: 1 },
  );
});
