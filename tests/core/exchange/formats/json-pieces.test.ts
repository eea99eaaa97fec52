import { expect, test } from 'vitest';
import { parseJson } from '../../../../src/core/exchange/formats/json/parse.ts';

const written = (value: unknown) =>
  JSON.stringify(value, (_, item) => (typeof item === 'object' && item?.[Symbol.iterator] ? [...item] : item));

test.each([0, 1, 1000, 1001, 2500])('a list of %i points is parsed in pieces as it is whole', (count) => {
  const points = Array.from({ length: count }, (_, at) => ({ value: at % 2 ? '],"\\' : [at], note: '{"value":[' }));
  const answer = { note: ',"value":[1', value: { values: [{ value: points }, { method: 1, value: ['list 0'] }] } };
  for (const spaces of [0, 2]) expect(written(parseJson(JSON.stringify(answer, null, spaces)))).toBe(written(answer));
});

test.each([
  ['{"value":[1,\n2,\n3 4,\n5]}', /damaged or cut short at line 3/],
  ['{"value":[1,\n2]\n"other":1}', /damaged or cut short at line 3/],
  ['{"value":[1,2', /damaged or cut short\./],
  ['{"value":[1,2}}', /damaged or cut short/],
  [`{"value":[${'1,'.repeat(1000)}]}`, /damaged or cut short/],
])('damage %# is refused with its line', (text, message) => expect(() => written(parseJson(text))).toThrow(message));
