import { expect, test } from 'vitest';
import { LevelTableError } from '../../../../src/core/exchange/formats/level-table.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { findLevelTables, toLakeTable } from '../../../../src/core/exchange/operation/table-file.ts';
import { brief, bytesOf, dateAfter, lines, read, workbook } from './support.ts';

const rows = (first: number, step = 1, separator = ',') =>
  lines(10, (at) => [first + step * at, 50 * at * at].join(separator));

test.each([
  ['levels that pass for serial dates', `stage_ft,stor_acft\n${rows(5100.5)}`],
  ['levels that pass for years', `Elevation (ft),Capacity (acre-ft)\n${rows(1950)}`],
  ['levels that pass for nothing', `Embalse Norte\nCota (msnm);Volumen (hm3)\n${rows(310, 5, ';')}`],
  ['a row of units', `Stauhöhe\tInhalt\nm ü. M.\tMio. m³\n${rows(1801, 1, '\t')}`],
  ['storages that pass for serial dates', `Storage,Level\n${lines(10, (at) => `${43_000 + at},${10 + at}`)}`],
  ['the top first', `Level,Area,Storage\n${lines(10, (at) => `${4400 - at},${90 - at},${900 - 80 * at}`)}`],
  ['the date of its survey above', `Date of survey,2019-05-01\nElevation (ft),Storage (af)\n${rows(5100)}`],
  ['the date of its survey on every row', `Date,Level,Storage\n${rows(500).replace(/^/gm, '2019-05-01,')}`],
  ['levels above a datum', `Elevation above datum,Storage\n${rows(5100)}`],
  ['only units for headings', `ft,ac-ft\n${rows(5100)}`],
  ['no headings', rows(5100)],
  ['no headings, and levels like years', rows(1950)],
])('a level table with %s is said to be one', (_, text) => {
  expect(() => read(text)).toThrow(LevelTableError);
  expect(() => read(text)).toThrow(/table of level and storage \(.*10 rows\), not a time series/);
});

test('a rating table is no series either', () => {
  expect(() => read(`Stage (ft),Discharge (cfs)\n${rows(5100)}`)).toThrow('no column holds dates');
});

test('dated levels and storages are series, however they rise', () => {
  const dated = (date: (at: number) => string | number) => lines(6, (at) => `${date(at)},${100 + at},${at * at}`);
  for (const text of [`Date,Level,Storage\n${dated(dateAfter)}`, `Day,Level,Storage\n${dated((at) => 43_831 + at)}`])
    expect(read(text).series.map((each) => brief(each)[2])).toEqual(['2020-01-01', '2020-01-01']);
  expect(brief(read(`Year,Storage\n${rows(1950)}`).first)[2]).toBe('1950-01-01');
});

test('the levels of several lakes on one day are series', () => {
  const text = `Date,Reservoir,Level,Storage\n${lines(5, (at) => `2020-01-01,Lake ${'ABCDE'[at]},${100 + at},${at}`)}`;
  expect(read(text).series).toHaveLength(10);
});

test('numbers are read as dates with a warning where no heading says so, and without where the user does', () => {
  expect(read(rows(43_831)).warnings).toContain('read as serial dates');
  const { first, warnings } = read(`Stage,Storage\n${rows(5100)}`, { dateColumns: ['A'] });
  expect([brief(first)[2], warnings]).toEqual(['1913-12-17', '']);
});

test('a workbook gives its series, and offers its level table', () => {
  const book = workbook({
    Flows: [
      ['Date', 'Q'],
      ['2020-01-01', 1],
    ],
    Lake: [['Survey'], ['Level', 'Storage'], ['m', 'hm3'], [4000, 0], [4001, '1,5'], [4002, 4], [4003, 9]],
  });
  const { columns, levelTables, warnings } = readDataFile(bytesOf(book), 'file');
  expect(columns.map(({ name }) => name)).toEqual(['Q']);
  expect(levelTables).toMatchObject([{ sheet: 'Lake', headings: ['Level m', 'Storage hm3'] }]);
  expect(levelTables[0].rows[1]).toEqual(['4001', '1.5']);
  expect(warnings.join()).toContain('Sheet “Lake” looks like a reservoir’s table');
});

function lakeTable(text: string) {
  const warnings: string[] = [];
  const [table] = findLevelTables({ name: 'file', bytes: new TextEncoder().encode(text) });
  return { ...toLakeTable(table, 'file', 'si', (warning) => void warnings.push(warning)).storageByLevel, warnings };
}

test.each([
  ['a spillway’s', 'Spillway\nLevel (m),Discharge (m3/s)\n510,5000\n511,6000'],
  ['the tailwater’s', 'Tailwater (m),Discharge (m3/s)\n450,0\n451,1000'],
])('%s table beneath a level table is no part of it', (_, other) => {
  const own = `Level (m),Storage (hm3)\n${rows(500)}`;
  expect(lakeTable(`${own}\n\n${other}`)).toEqual(lakeTable(own));
});

test.each(['Level (m),Storage (hm3)', 'Spillway crest,'])('a level table goes on below the row “%s”', (row) => {
  const { x, y } = lakeTable(`Level (m),Storage (hm3)\n${rows(500)}\n${row}\n510,5000\n511,6000`);
  expect([x.length, y.at(-1)]).toEqual([12, 6000]);
});

test.each(['Level,Storage\n', 'Level (ft),Storage\n', ''])('units in the cells count, under “%s”', (headings) => {
  const { x, y, warnings } = lakeTable(headings + lines(5, (at) => `${400 + 10 * at} ft,${1000 * at} acre-ft`));
  expect(x[0]).toBeCloseTo(121.92, 6);
  expect(y[1]).toBeCloseTo(1.233482, 6);
  expect(warnings).toEqual([]);
});
