import { expect, test } from 'vitest';
import { stressSummary } from '../../../../src/core/studies/trade-offs/stress-summary.ts';

test('the summary has each mean, the best of each objective, and the members that meet every limit at once', () => {
  const objectives: any = [
    { name: 'Power', quantity: 'power', direction: 'maximise', limit: 10 },
    { name: 'Peak', quantity: 'flow', direction: 'minimise', limit: 100 },
  ];
  const policy = (name: string, ...values: number[][]) => ({
    name,
    values: values.map((each) => Float64Array.from(each)),
    climates: [],
  });
  const policies = [policy('A', [8, 12, 12, 16], [90, 110, 90, 90]), policy('B', [11, 11, 11, 11], [80, 80, 80, 80])];
  expect(stressSummary({ objectives, policies, changes: [] }).rows).toEqual([
    ['A', { value: 12, isBest: true }, { value: 95, isBest: false }, 0.5],
    ['B', { value: 11, isBest: false }, { value: 80, isBest: true }, 1],
  ]);
});
