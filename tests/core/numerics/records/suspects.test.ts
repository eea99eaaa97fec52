import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { correctSeries, gapEdits } from '../../../../src/core/base/series/correct.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { findSuspects } from '../../../../src/core/numerics/records/suspects.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { count, read, seriesOf } from '../../exchange/formats/support.ts';

const river = (day: number) => 20 + 8 * Math.sin(day / 58) + Math.sin(day * 1.7);
/** Two years, with other values from day 100 on. */
const record = (inserted: number[], more: Partial<Series> = {}, usual = river) =>
  seriesOf(
    count(730, 0).map((day) => inserted[day - 100] ?? usual(day)),
    more,
  );
const found = (series: Series) =>
  findSuspects(series).map(({ kind, first, last }) => `${kind} ${first - series.start}-${last - series.start}`);
const lake = (day: number) => 400 + river(day) / 4;
const rain = (day: number) => (day % 9 === 0 ? 1 + (day % 40) : 0);

test.each([
  ['a slipped decimal point', record([280]), 'spike 100-100'],
  ['two wild days', record([900, 950]), 'spike 100-101'],
  ['four days in the wrong unit', record([980, 1010, 950, 990]), 'spike 100-103'],
  ['a wild day before a gap', record([400, NaN]), 'spike 100-100'],
  ['a lake that reads zero for a fortnight', record(Array(14).fill(0), { quantity: 'level' }, lake), 'spike 100-113'],
  ['a day that drops out', record([0]), 'spike 100-100'],
  ['a level that leaps', record([412], { quantity: 'level' }, lake), 'spike 100-100'],
  ['rain beyond all reason', record([2500], { quantity: 'depthRate' }, rain), 'spike 100-100'],
  ['a stuck gauge, after its last true reading', record(Array(12).fill(27.3)), 'stuck 101-111'],
  ['a gauge that reads zero', record(Array(12).fill(0)), 'stuck 100-111'],
  ['a lake that reads zero for a season', record(Array(90).fill(0), { quantity: 'level' }, lake), 'stuck 100-189'],
  ['a code', record([-999, -999, -999]), 'code 100-102'],
  ['a code that was converted from cfs', record([9999 * 0.028316846592]), 'code 100-100'],
  ['the only negative rain', record([-1], { quantity: 'depthRate' }, rain), 'code 100-100'],
])('%s is pointed out', (_, series, expected) => expect(found(series)).toEqual([expected]));

test.each([
  ['a flood that recedes', record([900, 400, 150, 70, 40])],
  ['a flood that peaks at 999', record([600, 999, 700, 300, 90])],
  ['a flash flood in a dry river', record([80], {}, (day) => (day % 200 < 5 ? 30 / (1 + (day % 200)) : 0))],
  ['a storm among dry days', record([0, 150, 0], { quantity: 'depthRate' }, rain)],
  ['a steady release', record(Array(60).fill(15), { name: 'Release' })],
  ['releases in steps, by any name', record([], {}, (day) => 5 + Math.floor(day / 20))],
  ['a lake that stays full', record(Array(40).fill(408), { quantity: 'level' }, lake)],
  ['a flood that takes the gauge away', record([300, NaN, NaN, NaN, NaN])],
  [
    'a guide curve with one unusual winter',
    record([], { quantity: 'volume' }, (day) => Math.min(day % 80, 30) + (day > 640 && day < 720 ? 599.5 : 600)),
  ],
  ['a constant', record([], {}, () => 5)],
  ['a rise on the last day', seriesOf([...count(400, 0).map(river), 300])],
])('%s is not', (_, series) => expect(found(series)).toEqual([]));

test('the good days between two outages are no spike', () => {
  const outages = [...Array(33).fill(0), ...count(10, 133).map(lake), ...Array(33).fill(0)];
  const suspects = found(record(outages, { quantity: 'level' }, lake));
  expect(suspects).not.toContain('spike 133-142');
});

test('a suspect names its member, and is gone once it is a gap', () => {
  const ensemble = { ...record([]), members: [record([]).members[0], record([-999]).members[0]] };
  const suspects = findSuspects(ensemble);
  expect(suspects).toMatchObject([{ member: 1, value: -999 }]);
  expect(findSuspects(correctSeries(ensemble, gapEdits(ensemble, suspects), 'Code'))).toEqual([]);
});

describe.skipIf(withoutReferenceData())('in the public records', () => {
  const suspectsIn = (file: string) =>
    read(readFileSync(referenceFile(file))).series.flatMap((series) =>
      findSuspects(series).map((each) => ({ ...each, name: series.name })),
    );

  test.each([
    'chatelot/13Chatelot.csv',
    'nechi/record.csv',
    'gerd/BlueNile.csv',
    'operation/cgdrom-975.csv',
    'prices/DE.csv',
  ])('%s has no suspect', (file) => expect(suspectsIn(file)).toEqual([]));

  test('a century of Folsom’s floods and releases passes, but for two days whose water is missing from the next', () => {
    const spikes = suspectsIn('folsom/folsom-daily-w2016.csv').filter(
      ({ kind, name }) => name === 'outflow' || (name === 'inflow' && kind !== 'stuck'),
    );
    expect(spikes.map(({ first }) => isoDate(first))).toEqual(['1963-07-25', '1970-02-27']);
  });
});
