import { describe, expect, test } from 'vitest';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { withUnitGiven } from '../../../../src/core/exchange/formats/give-unit.ts';
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { readContents, writeContents } from '../../../../src/core/exchange/project/text.ts';
import { below as drawBelow, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import {
  correctSeries,
  gapEdits,
  withoutCorrections,
  withoutFilled,
} from '../../../../src/core/base/series/correct.ts';
import { fillSeries } from '../../../../src/core/numerics/records/fill.ts';
import { combineSeries } from '../../../../src/core/base/series/merge.ts';
import { readPastedValues } from '../../../../src/core/exchange/formats/pasted-values.ts';
import { describeSource, PROVENANCE, provenanceByStep } from '../../../../src/core/base/series/provenance.ts';
import { lastDay, seriesSchema, type Series } from '../../../../src/core/base/series/series.ts';
import { bytesOf, count, read, rounded, seriesOf } from '../../exchange/formats/support.ts';

const START = toDay('2020-01-01');
const set = (series: Series, index: number, value: number | null) =>
  correctSeries(series, [{ day: START + index, value }], 'Typed');
const days = (from: number, to = from) => [{ first: START + from, last: START + to }];
const values = (series: Series) => rounded(series.members[0]);
/** A letter for each step: missing, real, filled, corrected or synthetic. */
const marks = (series: Series, member = 0) =>
  Array.from(provenanceByStep(series, member), (code) => Object.keys(PROVENANCE)[code][0]).join('');
const interpolated = (series: Series) => fillSeries(series, { method: { kind: 'interpolation' } }, []).series;
const MERGE = { merge: true, prefer: 'corrections' } as const;
const REPLACE = { merge: false, prefer: 'corrections' } as const;

describe('a correction', () => {
  test('remembers the value of the source however often it is changed, and typing that value ends it', () => {
    const original = seriesOf([1, 2, 3]);
    const twice = set(set(original, 1, 20), 1, 21);
    expect(twice.corrected).toEqual([{ ...days(1)[0], value: 21, replaced: 2, reason: 'Typed' }]);
    expect([values(twice), marks(twice), values(original)]).toEqual([[1, 21, 3], 'rcr', [1, 2, 3]]);
    expect(set(twice, 1, 2)).toEqual(original);
    expect(withoutCorrections(twice, days(0, 2))).toEqual(original);
    expect(set(original, 1, 2)).toBe(original);
  });

  test('of a filled value gives back the fill, with its mark', () => {
    const filled = interpolated(seriesOf([1, NaN, NaN, 4]));
    expect(marks(set(filled, 1, 9))).toBe('rcfr');
    expect(withoutCorrections(set(filled, 1, 9), days(1))).toEqual(filled);
  });

  test('extends a series, by whole months where it is monthly, and touches one member', () => {
    const monthly = seriesOf(
      [
        [1, 2],
        [3, 4],
      ],
      { step: 'month' },
    );
    const corrected = correctSeries(monthly, [{ day: toDay('2020-04-15'), member: 1, value: 7 }], 'Typed');
    expect([marks(corrected, 0), marks(corrected, 1), isoDate(lastDay(corrected))]).toEqual([
      'rrmm',
      'rrmc',
      '2020-04-30',
    ]);
    expect(withoutCorrections(corrected, days(0, 400))).toEqual(monthly);
  });

  test('is converted with a series that is given its unit', () => {
    const converted = withUnitGiven(set(seriesOf([1000, 2000], { quantity: 'number' }), 1, 3000), 'l/s');
    expect(values(withoutCorrections(converted, days(1)))).toEqual([1, 2]);
  });

  test('may not empty a series', () => {
    const series = seriesOf([1, 2]);
    expect(() => correctSeries(series, gapEdits(series, days(-5, 5)), 'Cleared')).toThrow('without a value');
  });
});

describe('a file that overlaps', () => {
  const stored = set(set(seriesOf([1, 2, 300, 4, 5, 6]), 1, 20), 2, null);
  const file = seriesOf([1.5, 2.5, 300, NaN, 5]);

  test.each([
    [true, 'corrections', [1.5, 20, NaN, 4, 5, 6], 'rccrrr', 0],
    [true, 'file', [1.5, 2.5, 300, 4, 5, 6], 'rrrrrr', 0],
    [true, 'stored', [1, 20, NaN, 4, 5, 6], 'rccrrr', 0],
    [false, 'corrections', [1.5, 20, NaN, NaN, 5], 'rccmr', 2],
    [false, 'file', [1.5, 2.5, 300, NaN, 5], 'rrrmr', 2],
  ] as const)('merged: %s, preferring %s', (merge, prefer, expected, expectedMarks, erased) => {
    const { series, overlap } = combineSeries(stored, file, { merge, prefer });
    expect([values(series), marks(series)]).toEqual([expected, expectedMarks]);
    expect(overlap).toMatchObject({ differing: 3, corrections: 2, erased });
  });

  test('lists a late revision first, ahead of years that differ only by rounding', () => {
    const rounding = count(5000).map((value) => value + 0.01);
    const { overlap } = combineSeries(seriesOf(count(5000)), seriesOf(rounding.with(3000, 7)), MERGE);
    expect([overlap.differing, overlap.differences.length]).toEqual([5000, 250]);
    expect(overlap.differences[0]).toMatchObject({ day: START + 3000, stored: 3001, offered: 7 });
  });

  test('leaves its value under a correction, to be taken back to', () => {
    expect(values(withoutCorrections(combineSeries(stored, file, MERGE).series, days(1)))[1]).toBe(2.5);
  });

  test('does not undo the fill of a spike that was turned into a gap', () => {
    const { series } = combineSeries(interpolated(stored), file, REPLACE);
    expect([values(series)[2], marks(series)[2]]).toEqual([12, 'f']);
    expect(marks(withoutFilled(series))[2]).toBe('c');
  });

  test('keeps the corrections of dates that it lacks, even through a time when the series lacks them too', () => {
    const later = combineSeries(stored, seriesOf([8, 9], { start: START + 4 }), REPLACE).series;
    expect([later.start - START, values(later)]).toEqual([1, [20, NaN, NaN, 8, 9]]);
    const gapOnly = combineSeries(set(file, 2, null), seriesOf([8], { start: START + 4 }), REPLACE).series;
    expect(values(gapOnly)).toEqual([8]);
    expect(marks(combineSeries(gapOnly, file, REPLACE).series)).toBe('rrcmr');
  });

  test('at another step is refused while corrections would be lost', () => {
    const monthly = seriesOf([1], { step: 'month' });
    expect(() => combineSeries(stored, monthly, REPLACE)).toThrow('its corrections cannot be kept');
    expect(combineSeries(stored, monthly, { merge: false, prefer: 'file' }).series).toBe(monthly);
  });

  test('is matched to members by their names', () => {
    const ensemble = correctSeries(
      seriesOf([[1], [2]], { memberNames: ['dry', 'wet'] }),
      [{ day: START, value: 0 }],
      'Typed',
    );
    const { series } = combineSeries(ensemble, seriesOf([[2], [1]], { memberNames: ['wet', 'dry'] }), MERGE);
    expect(series.members.map(([value]) => value)).toEqual([2, 0]);
  });

  test('of older forecasts leaves the latest forecast of each day the latest', () => {
    const archive = (issued: number, each: number[]) =>
      seriesOf(each, { forecasts: [{ issued, start: START, members: [Float64Array.from(each)] }] });
    expect(values(combineSeries(archive(START - 1, [5]), archive(START - 2, [7, 8]), MERGE).series)).toEqual([5, 8]);
    const { series, overlap } = combineSeries(archive(START, [5, 6]), archive(START, [NaN, 7]), MERGE);
    expect([values(series), overlap.differing]).toEqual([[5, 7], 1]);
  });
});

describe('a merged record', () => {
  const synthetic = seriesOf(count(10), { synthetic: true, source: 'Drawn' });
  const merged = set(
    combineSeries(synthetic, interpolated(seriesOf([7, NaN, 9], { source: 'gauge.csv' })), MERGE).series,
    4,
    0,
  );

  test('knows each day, says so in its source, and is real once no synthetic day is left', () => {
    expect(marks(merged)).toBe('rfrscsssss');
    expect(describeSource(merged)).toBe(
      'Drawn; merged with gauge.csv (10 % filled, 10 % corrected and 60 % synthetic)',
    );
    expect(combineSeries(withoutCorrections(merged, days(4)), seriesOf(count(10)), MERGE).series.synthetic).toBe(false);
  });

  test('keeps its marks through exported text', () => {
    const text = writeContents({ model: emptyModel('Dam'), series: [merged] });
    expect(readContents(bytesOf(text), 'dam.json').series).toEqual([merged]);
  });

  test.each(['csv', 'xlsx', 'xml'] as const)('keeps what each day is through an export as %s', async (format) => {
    expect(marks(read(await writeSeries([merged], format)).first)).toBe('rfrscsssss');
  });

  test('of the first format does not claim to know which days are synthetic', () => {
    expect(describeSource({ ...synthetic, source: 'Drawn; merged with a.csv' })).toContain(
      '(synthetic in part or in whole)',
    );
  });

  test('passes its synthetic days on to what is filled from it', () => {
    const gappy = seriesOf([1, 1, NaN, NaN, 1], { name: 'Other' });
    expect(marks(fillSeries(gappy, { method: { kind: 'series', name: 'Inflow' } }, [merged]).series)).toBe('rrfsr');
  });
});

test('a splice counts what it replaces and spares corrections, and one fill can be cleared alone', () => {
  const other = seriesOf(count(6, 101), { name: 'Other' });
  const method = { kind: 'series', name: 'Other', replace: true } as const;
  const spliced = fillSeries(set(seriesOf([1, 2, 3, NaN, 5, 6]), 2, 30), { method, ...days(1, 3)[0] }, [other]);
  expect([values(spliced.series), spliced.filled, spliced.replaced]).toEqual([[1, 102, 30, 104, 5, 6], 2, 1]);
  expect(marks(withoutFilled(spliced.series, days(3)))).toBe('rfcmrr');
});

test('whatever is imported, filled and typed in whatever order, the last value typed for a day stands', () => {
  const random = seedRandom(7);
  const below = (limit: number) => drawBelow(random, limit);
  const drawn = () =>
    seriesOf([1, ...count(below(20)).map(() => (below(4) ? below(9) : NaN)), 1], { start: START + below(20) });
  for (let trial = 0; trial < 40; trial++) {
    let series = drawn();
    const typed = new Map<number, number>();
    for (let turn = 0; turn < 15; turn++) {
      const index = below(40);
      typed.set(index, 100 + turn);
      series = set(series, index, 100 + turn);
      series = combineSeries(series, drawn(), below(2) ? MERGE : REPLACE).series;
      series = seriesSchema.parse([interpolated, withoutFilled][below(2)](series));
      for (const [at, value] of typed) {
        const place = START + at - series.start;
        expect([series.members[0][place], marks(series)[place]]).toEqual([value, 'c']);
      }
    }
  }
});

test.each(['csv', 'xml'] as const)(
  'values that came in cfs leave as %s with the digits that they had',
  async (format) => {
    const { series } = read('Date,Q (cfs)\n2020-01-01,586\n2020-01-02,118\n2020-01-03,1339.25');
    const text = new TextDecoder().decode(await writeSeries(series, format, 'us'));
    expect(text.match(/(?<=-\d\d,| value=")[\d.]+/g)).toEqual(['586', '118', '1339.25']);
  },
);

describe('pasted cells', () => {
  const paste = (text: string, more = {}) => {
    const read = readPastedValues(text, {
      step: 'day',
      start: START,
      member: 0,
      memberCount: 1,
      quantity: 'flow',
      units: 'si',
      ...more,
    });
    return 'error' in read
      ? read.error
      : read.value.edits.map(({ day, member, value }) => `${isoDate(day)} ${member} ${rounded([value!])}`);
  };

  test.each([
    ['1,5\r\n\r\n2,5\r\n', {}, ['2020-01-01 0 1.5', '2020-01-03 0 2.5']],
    ['1,000', { units: 'us' }, ['2020-01-01 0 28.31684659']],
    ['2020-01-05,12\n2020-01-06,13.5', {}, ['2020-01-05 0 12', '2020-01-06 0 13.5']],
    ['25.01.2020;12,5', {}, ['2020-01-25 0 12.5']],
    ['Date\tQ (l/s)\n13/02/2021\t500', {}, ['2021-02-13 0 0.5']],
    ['1\t2\n3\t', { step: 'month', member: 1, memberCount: 3 }, ['2020-01-01 1 1', '2020-02-01 1 3', '2020-01-01 2 2']],
    ['01/02/2020\t1\n01/03/2020\t2', { step: 'month' }, ['2020-02-01 0 1', '2020-03-01 0 2']],
  ])('%j go to their steps', (text, more, expected) => expect(paste(text, more)).toEqual(expected));

  test.each([
    ['01/02/2020\t1', 'could be'],
    ['1\t2', 'room for 1'],
    ['1\nIce\n3', '“Ice” is not a number'],
    ['2020-01-01\t1\n2020-01-01\t2', 'the same day'],
    ['2020-02-30\t1', 'not in the calendar'],
    ['1,234', 'could be'],
  ])('%j are refused', (text, reason) => expect(paste(text)).toContain(reason));
});
