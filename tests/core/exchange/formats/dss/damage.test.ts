import { beforeAll, describe, expect, test } from 'vitest';
import { InputError } from '../../../../../src/core/base/errors.ts';
import { inspectReading } from '../../../../../src/core/exchange/formats/inspect.ts';
import { seedRandom, uniform } from '../../../../../src/core/numerics/statistics/random.ts';
import { regularBlocks, writeDss, writeDssWithMap, type Written } from '../../../../support/dss.ts';
import { loadReader, open, read } from './support.ts';

beforeAll(loadReader);

const TRIALS = Number(process.env.HEADRACE_FUZZ_TRIALS ?? 600);
const values = Array.from({ length: 20 }, (_, at) => (at === 4 ? NaN : 10.5 + (at >> 1)));
const twiceADay = (place: string, rest: Partial<Written> = {}) =>
  regularBlocks(`/R/${place}/FLOW//12Hour//`, '2020-01-27T00:00', 43_200, values, rest);
const quality = values.map((_, at) => (at === 7 ? 5 : 3));
const RECORDS: Written[] = [
  ...twiceADay('PLAIN', { zone: 'PST' }),
  ...twiceADay('PLAIN', { state: 'deleted', unit: 'CMS' }),
  ...twiceADay('RENAMED', { state: 'renamed' }),
  ...twiceADay('DOUBLE', { double: true }),
  ...twiceADay('DIFFERENCES', { compression: 3 }),
  ...twiceADay('DIGITS', { compression: 4 }),
  ...regularBlocks('/R/FLAGGED/FLOW//12Hour//', '2020-01-02T00:00', 43_200, values, { quality }),
  {
    path: '/R/GAUGE/ELEV/01Jan2020/IR-Month//',
    seconds: values.map((_, at) => 60 * (at + 1) ** 2),
    values,
    quality,
    unit: 'M',
  },
  {
    path: '/R/DAM/ELEV-FLOW////',
    ordinates: [1, 2, 3],
    values: [4, 5, 6, 7, 8, 9],
    labels: ['1', '2'],
    units: ['M', 'CMS'],
  },
];

/** Undefined for a refusal. Anything else that is thrown fails the test. */
function unlessRefused<Result>(attempt: () => Result) {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^\S.*\.$/s);
    return undefined;
  }
}

/** All that is read of each path, whose letter case means nothing. Every path is asked for, so that none may be left out. */
function contents(bytes: Uint8Array, paths?: string[]) {
  const { series, tables } = open(bytes, { paths });
  const list = (_: string, item: unknown) => (item instanceof Map || item instanceof Float64Array ? [...item] : item);
  return JSON.stringify([series, tables], list).toUpperCase();
}

describe.each([7, 6])('a damaged file of version %i', (version) => {
  const { bytes, checked } = writeDssWithMap(version, RECORDS);
  const random = seedRandom(version);
  const pick = <Item>(items: ArrayLike<Item>) => items[Math.floor(uniform(random) * items.length)];
  const original = new Int32Array(bytes.buffer);
  const everyWord = [...original.keys()];

  function damaged(places: number[]) {
    const words = original.slice();
    for (const at of places) {
      const bit = 1 << Math.floor(32 * uniform(random));
      words[at] = pick([
        words[at] ^ bit,
        words[at] ^ bit,
        words[at] + pick([-2, -1, 1, 2]),
        pick([0, -1, 2 ** 31 - 1]),
        pick(original),
      ]);
    }
    return new Uint8Array(words.buffer);
  }

  test('is refused or read as before, wherever its structure is hit', () => {
    const paths = open(bytes).catalogue.map(({ path }) => path);
    const [expected, places] = [contents(bytes, paths), checked().filter((at) => original[at] !== 0 || at % 4 === 0)];
    const wrong: string[] = [];
    let refusals = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const at = pick(places);
      const changed = damaged([at]);
      const result = unlessRefused(() => contents(changed, paths));
      if (result === undefined) refusals++;
      else if (result !== expected)
        wrong.push(`word ${at}: ${original[at]} became ${new Int32Array(changed.buffer)[at]}`);
    }
    expect(wrong).toEqual([]);
    expect(refusals).toBeGreaterThan(TRIALS / 5);
  }, 600_000);

  test('never crashes the import, wherever it is hit', () => {
    let imported = 0;
    for (let trial = 0; trial < TRIALS / 5; trial++) {
      const changed = damaged([pick(everyWord), pick(everyWord), pick(everyWord)]);
      if (unlessRefused(() => inspectReading(read(changed, { keepStep: trial % 2 === 0 })))) imported++;
    }
    expect(imported).toBeGreaterThan(0);
  }, 600_000);

  test('is refused when it is cut short', () => {
    for (let length = 4; length < bytes.length - 512; length += 97)
      expect(() => read(bytes.subarray(0, length))).toThrow(/damaged: it is cut short/);
  });
});

test('compressed values of version 7 that were wiped are refused', () => {
  const bytes = writeDss(7, regularBlocks('/R/DAM/FLOW//1Day//', '2020-01-02T00:00', 86_400, values));
  const singles = new Float32Array(bytes.buffer);
  singles.fill(0, singles.indexOf(14.5), singles.indexOf(16.5));
  expect(() => read(bytes)).toThrow(/damaged at .*wiped/);
});
