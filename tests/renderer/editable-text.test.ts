import { expect, test } from 'vitest';
import { editableText, readEditable } from '../../src/core/exchange/formats/editable-text.ts';

test.each([
  ['100', 'level', 'us', 30.48],
  ['100 ft', 'level', 'si', 30.48],
  ['30,48m', 'level', 'us', 30.48],
  ['8,600', 'flow', 'us', 243.52],
  ['1e3', 'flow', 'si', 1000],
  ['1.5e3 l/s', 'flow', 'si', 1.5],
  ['130 000 cfs', 'flow', 'si', 3681.19],
  ['12 m3/s', 'flow', 'us', 12],
  ['85 %', 'fraction', 'si', 0.85],
  ['-4 °F', 'temperature', 'si', -20],
  ['3 days', 'days', 'si', 3],
] as const)('%s as a %s in %s units is %d', (text, quantity, units, value) => {
  expect(readEditable(text, quantity, units)).toEqual({ value: expect.closeTo(value, 2) });
});

test('typed digits are kept, and those that come from a change of unit are cut short', () => {
  const shown = (metres: number) => editableText(metres, { symbol: 'ft', factor: 0.3048 });
  expect([123_456.789 * 0.3048, 100, 1e7].map(shown)).toEqual(['123456.789', '328.084', '32808399']);
});

test('a storage stands for a level only where a reservoir says which', () => {
  expect(readEditable('2 km3', 'level', 'si', (storage) => 100 + storage / 100)).toEqual({ value: 120 });
  expect(readEditable('120 m', 'volume', 'si', (level) => (level - 100) * 100)).toEqual({ value: 2000 });
  expect(readEditable('6 in', 'level', 'us')).toEqual({ value: expect.closeTo(0.1524, 9) });
  expect(readEditable('2 TAF', 'level', 'us')).toEqual({
    error: 'TAF does not suit this field, which takes a unit of level, such as ft.',
  });
});

test.each(['1O', '5 hm3/month', '12 MW', '8,600 cfs', '1 2 m3/s', 'many'])('%s is refused as a flow', (text) => {
  expect(readEditable(text, 'flow', 'si')).toHaveProperty('error');
});
