import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reactive } from 'vue';
import { decode, encode } from '../../../../src/core/base/protocol/codec.ts';

test('every value comes back as it went', () => {
  const { value } = fc.letrec((tie) => ({
    leaf: fc.oneof(
      fc.double(),
      fc.string({ unit: 'binary' }),
      fc.boolean(),
      fc.constant(null),
      fc.float64Array(),
      fc.uint8Array(),
      fc.int32Array(),
    ),
    value: fc.oneof(
      { maxDepth: 4 },
      tie('leaf'),
      fc.array(fc.option(tie('value'), { nil: undefined })),
      fc
        .array(fc.tuple(fc.constantFrom('$', 'value', '__proto__', '1', '0', 'a'), tie('value')))
        .map(Object.fromEntries),
      fc.array(fc.tuple(fc.string(), tie('value'))).map((entries) => new Map(entries)),
      fc.array(tie('leaf')).map((items) => new Set(items)),
    ),
  }));
  fc.assert(
    fc.property(value, (sent) => void expect(decode(encode(sent))).toEqual(sent)),
    { seed: 1, numRuns: 300 },
  );
});

test("it reads through Vue's proxies, and sends only the part of a buffer that an array views", () => {
  const flows = Float64Array.of(1, 2, NaN, 4).subarray(1, 3);
  expect(decode(encode(reactive({ list: [{ flows }] })))).toEqual({ list: [{ flows: Float64Array.of(2, NaN) }] });
});

test('what it cannot carry is refused, not mangled', () => {
  expect(() => encode({ when: new Date(0) })).toThrow('cannot be sent');
  const bytes = encode({ flows: Float64Array.of(1, 2) });
  for (let length = 0; length < bytes.length; length++) expect(() => decode(bytes.slice(0, length))).toThrow();
});
