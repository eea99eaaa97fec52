import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { InputError } from '../../../../src/core/base/errors.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { CUBIC_FOOT } from '../../../../src/core/base/units/quantities.ts';
import { withReaders } from '../../../../src/core/exchange/formats/loading.ts';
import { convertAsAsked } from '../../../../src/core/exchange/formats/own-step.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { bytesOf, count, rounded } from './support.ts';

/** December 1999 and January 2000. */
function cards(kind: string, hours: number, perCard: number, value = (index: number) => 100 + index) {
  const lines = ['$ made up', `DATACARD      ${kind} ${String(hours).padStart(2)}   AAAC1          EXAMPLE LAKE`];
  lines.push(`12  1999  1   2000 ${String(perCard).padStart(2)}   F9.2`);
  const inMonth = (31 * 24) / hours;
  ['1299', ' 100'].forEach((month, place) => {
    const fields = count(inMonth, place * inMonth).map((index) => value(index).toFixed(2).padStart(9));
    for (let at = 0; at < inMonth; at += perCard)
      lines.push(
        `AAAC1       ${month}${String(lines.length - 2).padStart(4)}${fields.slice(at, at + perCard).join('')}`,
      );
  });
  return lines;
}

function read(lines: string[], hints = {}) {
  const { columns, warnings } = readDataFile(bytesOf(lines.join('\n')), 'file', hints);
  return { columns, warnings, ...convertAsAsked(columns[0], { source: '', warn() {} }).series };
}

const DAILY = cards('QME  L3   CFSD', 24, 6);
const inCfs = (values) => rounded(values.map((value) => value / CUBIC_FOOT));
beforeAll(() => withReaders(() => read(DAILY)));

test.each([1, 6])('daily flows, %i to a card, run on into the next century', (perCard) => {
  const { name, quantity, start, members, warnings } = read(cards('QME  L3   CFSD', 24, perCard));
  expect([name, quantity, start, warnings]).toEqual(['AAAC1 QME', 'flow', toDay('1999-12-01'), []]);
  expect(inCfs(members[0])).toEqual(count(62, 100));
});

test('a value belongs to the interval that it ends, and a flow for a day is a volume', () => {
  const rain = cards('MAP  L    IN  ', 6, 4, (index) => index % 4);
  expect(read(rain, { keepStep: true })).toMatchObject({
    step: '6h',
    quantity: 'depthRate',
    start: Date.parse('1999-12-01'),
  });
  expect(rounded(read(rain).members[0])).toEqual(Array(62).fill(152.4));
  expect(rounded(read(cards('QME  L3   CMSD', 6, 4, () => 5)).members[0])).toEqual(Array(62).fill(20));
  expect(read(cards('RSTO L3   CMSD', 24, 6, () => 1000))).toMatchObject({ quantity: 'volume' });
  expect(read(cards('RSTO L3   CMSD', 24, 6, () => 1000)).members[0][0]).toBeCloseTo(86.4, 9);
  expect(read(cards('QIN  L3/T CMS ', 6, 4), { keepStep: true })).toMatchObject({
    sampling: 'reading',
    start: Date.parse('1999-12-01T06:00Z'),
  });
});

test('missing and accumulated values are gaps', () => {
  const { members, warnings } = read(cards('MAP  L    MM  ', 24, 6, (index) => [1, -999, 2, -998, 30, 3][index] ?? 0));
  expect([...members[0].slice(0, 6)]).toEqual([1, NaN, 2, NaN, NaN, 3]);
  expect(warnings.join()).toContain('1 value accumulated');
});

test('a file may hold several series', () => {
  expect(read([...DAILY, ...cards('MAT  TEMP DEGF', 24, 6)]).columns.map(({ name }) => name)).toEqual([
    'AAAC1 QME',
    'AAAC1 MAT',
  ]);
});

test('a damaged file is refused, or gives no value but those written, each on its own day', () => {
  const place = fc.nat(DAILY.length - 1);
  const damage = fc.oneof(
    place.map((line) => DAILY.toSpliced(line, 1)),
    place.map((line) => DAILY.toSpliced(line, 0, DAILY[line])),
    fc.tuple(place, place).map(([a, b]) => DAILY.with(a, DAILY[b]).with(b, DAILY[a])),
    fc.nat(DAILY.join('\n').length).map((length) => DAILY.join('\n').slice(0, length).split('\n')),
    fc
      .tuple(
        fc.integer({ min: 3, max: DAILY.length - 1 }),
        fc.nat(75),
        fc.nat(3),
        fc.constantFrom('', 'x', '\n', '\0', '$', '**'),
      )
      .map(([line, at, cut, text]) => DAILY.with(line, DAILY[line].slice(0, at) + text + DAILY[line].slice(at + cut))),
  );
  let refused = 0;
  fc.assert(
    fc.property(damage, (lines) => {
      try {
        const { start, members } = read(lines);
        const first = 100 + start - toDay('1999-12-01');
        expect(inCfs(members[0]).filter((value, day) => value !== first + day && !Number.isNaN(value))).toEqual([]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
      }
    }),
    { seed: 56, numRuns: 1500 },
  );
  expect(refused).toBeGreaterThan(750);
});

test('any bytes in the header give a reading or a refusal', () => {
  const change = fc.tuple(
    fc.integer({ min: 1, max: 2 }),
    fc.nat(40),
    fc.string({ unit: fc.constantFrom(...'0129 F.-'), maxLength: 4 }),
  );
  fc.assert(
    fc.property(change, ([line, at, text]) => {
      try {
        const lines = DAILY.with(line, DAILY[line].slice(0, at) + text + DAILY[line].slice(at + text.length));
        expect(read(lines).members[0].length).toBeLessThanOrEqual(62);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 56, numRuns: 500 },
  );
});
