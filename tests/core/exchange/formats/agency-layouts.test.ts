import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convertAsAsked } from '../../../../src/core/exchange/formats/own-step.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { bytesOf, count, rounded } from './support.ts';

function seriesIn(content, hints = {}) {
  const { columns } = readDataFile(bytesOf(content), 'file', hints);
  return columns.map((column) => convertAsAsked(column, { source: '', timeZone: hints.projectZone, warn() {} }).series);
}
const firstValues = (series) => series.map(({ name, members }) => [name, members.map((values) => values[0])]);

describe('a heading that is repeated', () => {
  const table = (...headings) => {
    const values = count(headings[0].split(',').length - 1).join();
    return [...headings, `2021-01-10 12:00:00,${values}`, `2021-01-11 12:00:00,${values}`].join('\n');
  };

  test("makes an ensemble for each site's code", () => {
    expect(firstValues(seriesIn(table('GMT,AAAC1,AAAC1,BBBC1F,BBBC1F,CCCN2', ',QINE,QINE,QINE,QINE,QINE')))).toEqual([
      ['AAAC1', [1, 2]],
      ['BBBC1F', [3, 4]],
      ['CCCN2', [5]],
    ]);
  });

  test.each([
    ['a common word', ['Date,Flow,Flow,Flow']],
    ['a code above different units', ['GMT,AAAC1,AAAC1,AAAC1', ',cfs,ft,mm']],
    ['a code above different parameters', ['GMT,AAAC1,AAAC1,AAAC1', ',QINE,PELV,MAP']],
  ])('makes none of %s', (_, headings) => expect(seriesIn(table(...headings))).toHaveLength(3));

  test.skipIf(withoutReferenceData())("and the river forecast centre's hourly file is eight series", () => {
    const series = seriesIn(readFileSync(referenceFile('formats', 'cnrfc-hourly.csv')));
    expect(series).toHaveLength(8);
    expect(series[0].members[0][1]).toBeCloseTo(2.194, 3);
  });
});

describe('periods numbered beside the date', () => {
  const table = (heading, days, first = 1) => {
    let value = 0;
    const rows = Object.entries(days).flatMap(([date, periods]) =>
      count(periods, first).map((n) => `${date},${n},${++value}`),
    );
    return [`Date,${heading},Power (MW)`, ...rows, 'Total,2352,9999'].join('\n');
  };

  test.each([
    ['Settlement Period', 48, 1, '30min'],
    ['HH', 48, 1, '30min'],
    ['Half hour', 48, 0, '30min'],
    ['Hour No', 24, 1, '1h'],
    ['Interval', 96, 1, '15min'],
  ])('%s, %i a day from %i', (heading, periods, first, step) => {
    const all = seriesIn(table(heading, { '2021-06-01': periods, '2021-06-02': periods }, first), { keepStep: true });
    expect(all).toMatchObject([{ step, start: Date.parse('2021-06-01T00:00Z') }]);
    expect([...all[0].members[0]]).toEqual(count(2 * periods));
  });

  test.each([
    ['Europe/London', '2021-10-31', 50],
    ['Europe/Oslo', '2021-10-31', 50],
    ['Europe/Oslo', '2021-03-28', 46],
    [undefined, '2021-10-31', 50],
  ])('count on through the change of clocks in %s on %s', (projectZone, date, periods) => {
    const [before, after] = [-1, 1].map((days) => new Date(Date.parse(date) + days * 864e5).toISOString().slice(0, 10));
    const [series] = seriesIn(table('Period', { [before]: 48, [date]: periods, [after]: 48 }), {
      keepStep: true,
      projectZone,
    });
    expect([...series.members[0]]).toEqual(count(96 + periods));
  });

  test('are refused where their length cannot be told', () => {
    expect(() => seriesIn(table('Period', { '2021-06-01': 36, '2021-06-02': 36 }))).toThrow('numbered up to 36');
  });
});

describe('grids of years by months, one below the other', () => {
  const MONTHS = 'Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec';
  const years = (first, value, margin = '') => [
    ...count(3, first).map((year) => `${margin}${year},${Array(12).fill(value)}`),
    `${margin}Mean,${Array(12).fill(7)}`,
    '',
  ];
  const layouts = {
    'above each header': ['', (name, ...rest) => [name, `Year,${MONTHS}`, ...years(...rest)]],
    'under one header': [`Year,${MONTHS}`, (name, ...rest) => [name, ...years(...rest)]],
    'in the corner': ['', (name, ...rest) => [`${name},${MONTHS}`, ...years(...rest)]],
    'beside the first year': [`,,${MONTHS}`, (name, ...rest) => [name + years(...rest, ',').join('\n')]],
    'in a column of its own': [`,,${MONTHS}`, (name, ...rest) => [name, ...years(...rest, ',')]],
  };

  describe.each(Object.entries(layouts))('named %s', (_, [header, grid]) => {
    test.each([2001, 2002, 2010])('the second from %i', (first) => {
      const text = [header, ...grid('Upper Lake (m3/s)', 2001, 10), ...grid('Lower Lake (l/s)', first, 20)].join('\n');
      expect(seriesIn(text).map(({ name, members }) => [name, rounded(members[0])])).toEqual([
        ['Upper Lake', Array(36).fill(10)],
        ['Lower Lake', Array(36).fill(0.02)],
      ]);
    });
  });

  test.each([
    ['pages', ['Lake 2001-2003', `Year,${MONTHS}`, ...years(2001, 1), 'Lake 2004-2006 (continued)', `Year,${MONTHS}`]],
    ['a remark', ['Lake', `Year,${MONTHS}`, ...years(2001, 1), 'Provisional from here']],
  ])('stay one record over %s', (_, top) => {
    expect(seriesIn([...top, ...years(2004, 2)].join('\n')).map(({ members }) => members[0].length)).toEqual([72]);
  });
});

test('elapsed time may be written h:mm, but not as times of day', () => {
  const hints = { startsAt: '2020-05-01T06:00', keepStep: true };
  const text = (...times) => ['Time,Flow (m3/s)', ...times.map((time, at) => `${time},${at}`)].join('\n');
  expect(seriesIn(text('23:00', '23:30', '24:00', '24:30'), hints)).toMatchObject([
    { step: '30min', start: Date.parse('2020-05-02T05:00Z'), members: [Float64Array.of(0, 1, 2, 3)] },
  ]);
  expect(() => seriesIn(text('23:00', '23:30', '0:00', '0:30'), hints)).toThrow('goes back to 0:00 in row 4');
  expect(() => seriesIn(text('0:00', '0:30', '1:00', '1:30'))).toThrow('--starts-at');
});

test('a header row past the end says so', () => {
  expect(() => seriesIn('Date,Q\n2020-01-01,1\n2020-01-02,2\n', { headerRow: 9 })).toThrow(
    'row 9, but the table ends at row 3',
  );
});
