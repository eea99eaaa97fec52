import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { brief, read, workbook } from './support.ts';

function withMerges(rows: Parameters<typeof workbook>[0][string], ...ranges: string[]) {
  const files = unzipSync(workbook({ Flows: rows }));
  const merges = `<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`;
  const path = 'xl/worksheets/sheet0.xml';
  files[path] = strToU8(strFromU8(files[path]).replace('</sheetData>', `</sheetData>${merges}`));
  return read(zipSync(files));
}

test('serial numbers count from 1904 where the workbook does, with a date format or without', () => {
  const startAndValues = (dates: Parameters<typeof workbook>[0][string][number][number][]) => {
    const rows = [['Date', 'Q'], ...dates.map((date, day) => [date, day])];
    return brief(read(workbook({ Flows: rows }, '<workbookPr date1904="1"/>')).first).slice(2);
  };
  const dated = (value: number) => ({ value, style: 'date' as const });
  expect(startAndValues([42_369, 42_370, 42_371, 42_372])).toEqual(['2020-01-01', 0, 1, 2, 3]);
  expect(startAndValues([dated(42_369), dated(42_370), 42_371, dated(42_372)])).toEqual(['2020-01-01', 0, 1, 2, 3]);
});

test('a merged value holds on every date beside it, with a warning', () => {
  const rows = [
    ['Releases'],
    ['Date', 'Q', null, 'R'],
    ['2020-01-01', 5, null, 1],
    ['2020-01-02', null, null, 2],
    ['2020-01-03', 7],
  ];
  const { series, warnings } = withMerges(rows, 'A1:D1', 'B2:C2', 'B3:C4', 'B5:D5');
  expect(series.map((each) => brief(each).slice(3))).toEqual([
    [5, 5, 7],
    [1, 2, 7],
  ]);
  expect(warnings).toContain('2 numbers in merged cells, first at B3');
});

test('a merged date holds for every station beside it', () => {
  const rows = [
    ['Date', 'Station', 'Value'],
    ['2020-01-01', 'Upper', 1],
    [null, 'Lower', 2],
    ['2020-01-02', 'Upper', 3],
    [null, 'Lower', 4],
  ];
  expect(withMerges(rows, 'A2:A3', 'A4:A1048576').series.map((each) => [each.name, ...brief(each).slice(3)])).toEqual([
    ['Upper', 1, 3],
    ['Lower', 2, 4],
  ]);
});

test('a name that looks like an escaped character is read as it was meant', () => {
  const rows = [
    ['Date', 'a_x005F_x0041_b', 'c_x0041_d'],
    ['2020-01-01', 1, 2],
  ];
  expect(read(workbook({ Flows: rows })).names).toEqual(['a_x0041_b', 'cAd']);
});
