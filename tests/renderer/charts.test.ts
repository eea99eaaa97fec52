import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toDay } from '../../src/core/base/time/dates.ts';
import { withAxisNameFitted } from '../../src/renderer/ui/charts/axis-name.ts';
import { listExtremes } from '../../src/renderer/ui/charts/extremes.ts';
import { legendLines } from '../../src/renderer/ui/charts/legend.ts';
import { dailyEdges, thin } from '../../src/renderer/ui/charts/time-lines.ts';
import { timeTicks } from '../../src/renderer/ui/charts/time-ticks.ts';

test('extremes pass over gaps, zones and empty lines, and take the first of equals', () => {
  const edges = [0, 31, 59, 90, 120];
  const lines = [
    { name: 'Wet', edges, values: [NaN, 7, 2, 7] },
    { name: 'Empty', edges, values: [NaN, NaN, NaN, NaN] },
    { name: 'Zone', edges, values: [9, 9, 9, 9], style: 'zone' as const },
  ];
  expect(listExtremes([{ name: 'Flow', quantity: 'flow', lines }])).toEqual([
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

test('a time axis is labelled in days, months or years, whichever there is room for', () => {
  const labels = (from: string, to: string, pixels: number) => {
    const { days, label } = timeTicks([toDay(from), toDay(to)], pixels);
    return days.map(label);
  };
  expect(labels('1995-10-01', '2009-10-01', 300)).toEqual(['2000', '2005']);
  expect(labels('1959-11-15', '1960-10-01', 300)).toEqual(['Jan 1960', 'Apr 1960', 'Jul 1960', 'Oct 1960']);
  expect(labels('2020-02-28', '2020-03-02', 300)).toEqual(['28 Feb 2020', '29 Feb 2020', '1 Mar 2020']);
});

test('a legend gets as many lines as its distinct names need', () => {
  const series = ['A2, 5 outlets', 'A2, 8 outlets', 'A2, 8 outlets', 'A2, 12 outlets'].map((name) => ({ name }));
  expect([800, 300, 100].map((width) => legendLines({ legend: {}, series }, width))).toEqual([1, 2, 3]);
  expect(legendLines({ legend: { show: false }, series }, 100)).toBe(0);
});

test('an upright axis name takes more lines where the plot is too low for it', () => {
  const name = 'Energy from June to September (GWh/year), higher is better';
  const fitted = (height: number) => withAxisNameFitted({ yAxis: { name } }, height).yAxis.name;
  expect(fitted(400)).toBe(name);
  expect(fitted(260)).toBe('Energy from June to September (GWh/year),\nhigher is better');
});
