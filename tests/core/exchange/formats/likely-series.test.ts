import { expect, test } from 'vitest';
import { likelySeries } from '../../../../src/core/exchange/formats/likely-series.ts';

const of = (quantity, ...names) => names.map((name) => ({ name, quantity, synthetic: true }));
const matches = (columns, series) => Object.fromEntries(likelySeries(columns, series));

test('names that differ in filler words match, and those that differ in any other do not', () => {
  const columns = of('flow', 'Q_LakeII', 'Q_LakeIII_modelled', 'Río outflow', 'DailyMeanRioInflow', 'Gauge1');
  const series = of('flow', 'Lake II local', 'Lake III local', 'Río', 'Gauge 12');
  expect(matches(columns, series)).toEqual({ Q_LakeII: 'Lake II local', DailyMeanRioInflow: 'Río' });
});

test('a column with a rival, or of another quantity, is not suggested', () => {
  expect(matches(of('flow', 'Q_Lake', 'Lake inflow'), of('flow', 'Lake', 'Brook'))).toEqual({});
  expect(matches(of('level', 'Mean lake'), of('flow', 'Lake'))).toEqual({});
});

test('the only column of a quantity stands for a synthetic series, but not for a record or a bare number', () => {
  const [rain] = of('depthRate', 'Rain');
  expect(matches(of('depthRate', 'Pluie'), [rain])).toEqual({ Pluie: 'Rain' });
  expect(matches(of('depthRate', 'Pluie'), [{ ...rain, synthetic: false }])).toEqual({});
  expect(matches(of('number', 'Total'), of('number', 'Index'))).toEqual({});
});
