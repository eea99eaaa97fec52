import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { adoptNotation, INTERNATIONAL, localDate, localNumber, notationFor } from '../../src/core/base/notation.ts';
import { isoDate } from '../../src/core/base/time/dates.ts';
import { describeInstant } from '../../src/core/base/time/times.ts';
import { formatNumber } from '../../src/core/base/units/format.ts';
import { parseTypedNumber, parseTypedNumbers } from '../../src/core/base/units/parse-number.ts';
import { shownSentence } from '../../src/renderer/ui/api/sentences.ts';
import { readDate, readDateAndTime } from '../../src/renderer/ui/controls/typed-times.ts';

afterEach(() => adoptNotation(INTERNATIONAL));

test.each([
  ['de-DE', '12\u202f345,6', '03.02.2017'],
  ['en-US', '12\u202f345.6', '02/03/2017'],
  ['es-CO', '12\u202f345,6', '03/02/2017'],
  ['en-CA', '12\u202f345.6', '2017-02-03'],
  ['ja-JP', '12\u202f345.6', '2017/02/03'],
  ['th-TH', '12\u202f345.6', '03/02/2017'],
])('in %s, what is shown can be typed again', (locale, number, date) => {
  adoptNotation(notationFor(locale));
  expect([formatNumber(12345.6, 6), localDate('2017-02-03')]).toEqual([number, date]);
  expect(readDate('2017-02-03')).toBe('2017-02-03');
  const [days, thousandths] = [fc.integer({ min: -30_000, max: 40_000 }), fc.integer({ min: -2e6, max: 2e6 })];
  fc.assert(
    fc.property(days, thousandths, fc.constantFrom('si' as const, 'us' as const), (day, count, units) => {
      expect(readDate(localDate(isoDate(day)))).toBe(isoDate(day));
      expect(readDateAndTime(describeInstant(day * 864e5 + 54e5), undefined)).toMatch(`${isoDate(day)}T01:30`);
      expect(parseTypedNumber(localNumber(String(count / 1000)), units)).toEqual({ value: count / 1000 });
    }),
    { seed: 1 },
  );
});

test('where a point sets thousands apart, a number that could be either is refused', () => {
  adoptNotation(notationFor('de-DE'));
  expect(parseTypedNumber('1.5')).toEqual({ value: 1.5 });
  expect(parseTypedNumber('1.250')).toEqual({ error: '“1.250” could be 1,2500 or 1250. Write it as one of those.' });
  expect(parseTypedNumbers(['1,250', '300'], 'us')).toHaveProperty('error');
  expect(parseTypedNumbers(['1.250', '3,5'])).toEqual({ value: [1250, 3.5] });
  expect(() => readDate('3.2.17')).toThrow('Write it like 31.10.2024.');
});

test('the figures in a sentence of the backend take the locale’s mark, and names keep theirs', () => {
  adoptNotation(notationFor('de-DE'));
  expect(shownSentence('“Unit 1.5 MW” of v2.1 makes 1.439 MW at 0.5 to 2.25 m³/s, 1.2 more (--unit).')).toBe(
    '“Unit 1.5 MW” of v2.1 makes 1,439 MW at 0,5 to 2,25 m³/s, 1.2 more.',
  );
});
