import { expect, test } from 'vitest';
import { formatNumber, formatPowerOfTen } from '../../../../src/core/base/units/format.ts';

test('tiny and missing numbers read as a person would write them', () => {
  expect([1.6e-15, 3e4, 0, NaN].map(formatPowerOfTen)).toEqual(['2 × 10⁻¹⁵', '3 × 10⁴', '0', 'not defined']);
  expect([1234.56, 12345.6, -0.012345].map((value) => formatNumber(value))).toEqual([
    '1235',
    '12\u202f346',
    '-0.01235',
  ]);
});
