import { describe, expect, test } from 'vitest';
import { brief, read, workbook } from './support.ts';

const EXPECTED = ['flow', 'day', '2020-01-30', 1234.5, -3, 0.25];
const withDates = (dates: string[], heading = 'Date') =>
  `${heading};Flow (m3/s)\n${dates.map((date, index) => `${date};${EXPECTED[3 + index]}`).join('\n')}`;
const withNumbers = (numbers: string[], separator = ';') =>
  ['Date', '2020-01-30', '2020-01-31', '2020-02-01']
    .map((date, index) => date + separator + ['Flow (m3/s)', ...numbers][index])
    .join('\n');
const CLEAN = withNumbers(['1234.5', '-3', '0.25'], ',');
const [HEADER, ...ROWS] = CLEAN.split('\n');
const BODY = ROWS.join('\n');

describe('one record, saved in many ways, gives one series', () => {
  test.each([
    ['2020/01/30', '2020/01/31', '2020/02/01'],
    ['2020.1.30', '2020.1.31', '2020.2.1'],
    ['20200130', '20200131', '20200201'],
    ['30/01/2020', '31/01/2020', '01/02/2020'],
    ['1/30/2020', '1/31/2020', '2/1/2020'],
    ['30.01.20', '31.01.20', '01.02.20'],
    ['30. 1. 2020', '31. 1. 2020', '1. 2. 2020'],
    ['30-Jan-20', '31-Jan-20', '1-Feb-20'],
    ['30JAN2020', '31JAN2020', '01FEB2020'],
    ['30Jan2020 24:00', '31Jan2020 24:00', '01Feb2020 24:00'],
    ['30 Jan 2020, 2400', '31 Jan 2020, 2400', '01 Feb 2020, 2400'],
    ['Thursday, January 30th, 2020', 'Friday, January 31st, 2020', 'Saturday, February 1st, 2020'],
    ['30 de enero de 2020', '31 de enero de 2020', '1 de febrero de 2020'],
    ['30 janv. 2020', '31 janv. 2020', '1er févr. 2020'],
    ['Do, 30.01.2020', 'Fr, 31.01.2020', 'Sa, 01.02.2020'],
    ['2020年1月30日', '2020年1月31日', '2020年2月1日'],
    ['1/30/2020 12:00:00 AM', '1/31/2020 12:00:00 AM', '2/1/2020 12:00:00 AM'],
    ['2020-01-30T00:00:00.000+13:00', '2020-01-31T00:00:00.000+13:00', '2020-02-01T00:00:00.000+12:00'],
    ['2020-01-30 23:59 PST', '2020-01-31 23:59 PST', '2020-02-01 23:59 PST'],
    ['202001300800', '202001310800', '202002010800'],
    ['43860', '43861', '43862'],
    ['1580342400', '1580428800', '1580515200'],
  ])('dates such as %s', (...dates) => expect(brief(read(withDates(dates)).first)).toEqual(EXPECTED));

  test.each([
    ['1234,5', '-3', '0,25'],
    ['1.234,5', '-3,000', '0,250'],
    ['1,234.5', '(3)', '.25'],
    ['1\u00a0234,5', '−3', ',25'],
    ["1'234.5", '3-', '2.5E-01'],
    ['1234.5 m³/s', '-3 m3/s', '0.25m³/s'],
    ['1234.5 E', '-3*', '0.25 (P)'],
    ['１２３４．５', ' -3 ', '+0.25'],
  ])('numbers such as %s', (...numbers) => expect(brief(read(withNumbers(numbers)).first)).toEqual(EXPECTED));

  const utf16 = (text: string) => new Uint8Array(Buffer.from(text, 'utf16le'));
  const dated = (value: number) => ({ value, style: 'date' as const });
  test.each(
    Object.entries({
      'a byte-order mark and Windows line ends': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}\r\n\r\n`,
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'UTF-16 with tabs': utf16(`\ufeff${CLEAN.replaceAll(',', '\t')}`),
      'UTF-16 with no mark': utf16(CLEAN),
      'a Western code page': new Uint8Array(Buffer.from(CLEAN.replace('m3', 'm³'), 'latin1')),
      'quoted decimal commas': withNumbers(['"1234,5"', '"-3"', '"0,25"'], ','),
      'spaces before quotes': withNumbers(['"1,234.5"', '"-3"', '"0.25"'], ', '),
      'a line for Excel': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
      'a Markdown table': `| Date | Flow (m3/s) |\n| --- | ---: |\n${ROWS.map((row) => `| ${row.replace(',', ' | ')} |`).join('\n')}`,
      'aligned text': `Gauge 12 on the river\n\nDate        Flow (m3/s)\n----------  -----------\n2020-01-30       1234.5\n2020-01-31         -3\n2020-02-01          0.25`,
      'single spaces': CLEAN.replaceAll(',', ' '),
      'a title with a stray quote': `"Big" river\n\n${CLEAN}`,
      'details that hold dates and numbers': `Station,1234\nFrom,2020-01-30\nTo,2020-02-01\n2024-05-06\n\n${CLEAN}`,
      'totals and a disclaimer': `${CLEAN}\nTotal,1231.75\nMean,410.6\n\nPrinted 2024-05-06, "as is"`,
      'a row of units': `Date,Flow\nYYYY-MM-DD,m3/s\n${BODY}`,
      'a row of groups': `,Measured\n${CLEAN}`,
      'the unit among the details': `Unit: m³/s\nCatchment area (km²): 12\nDate,Flow\n${BODY}`,
      'the header again on each page': `${HEADER}\n${ROWS[0]}\n\nPage 2\n${HEADER}\n${ROWS[1]}\n${ROWS[2]}`,
      'a remark between rows': `${HEADER}\n${ROWS[0]}\ngauge moved\n${ROWS[1]}\n${ROWS[2]}`,
      'falling order': `${HEADER}\n${ROWS.toReversed().join('\n')}`,
      'no order, and a row repeated': `${HEADER}\n${ROWS[1]}\n${ROWS[0]}\n${ROWS[2]}\n${ROWS[1]}`,
      'the date last': [HEADER, ...ROWS].map((row) => row.split(',').reverse().join(',')).join('\n'),
      'flags, codes and a row number': `,Station,${HEADER},Quality,Lat\n${ROWS.map((row, index) => `${index},4711,${row},${10 * index},47.2`).join('\n')}`,
      "R's row names": `"Flow (m3/s)"\n${BODY}`,
      'year, month and day': 'Año;Mes;Día;Flow (m3/s)\n2020;1;30;1234,5\n2020;1;31;-3\n2020;2;1;0,25',
      'day, month name and year': 'Day,Month,Year,Flow (m3/s)\n30,Jan,2020,1234.5\n31,Jan,2020,-3\n1,Feb,2020,0.25',
      'the day of the year': 'Year,DOY,Flow (m3/s)\n2020,30,1234.5\n2020,31,-3\n2020,32,0.25',
      'dates along a row': 'Date,2020-01-30,2020-01-31,2020-02-01\nFlow (m3/s),1234.5,-3,0.25',
      'a workbook': workbook({
        Notes: [['Read me']],
        Data: [
          [],
          [null, 'Date', 'Flow (m3/s)'],
          [null, dated(43860), 1234.5],
          [null, { value: 43861, style: 'custom' }, { value: -3, style: 'unitInFormat' }],
          [null, '2020-02-01', '0,25'],
        ],
      }),
      'a workbook that counts from 1904': workbook(
        {
          Data: [
            ['Date', 'Flow (m3/s)'],
            [dated(42398), 1234.5],
            [dated(42399), -3],
            [dated(42400), 0.25],
          ],
        },
        '<workbookPr date1904="1"/>',
      ),
    }),
  )('%s', (_, content) => {
    const { series, first } = read(content);
    expect(series.map(brief)).toEqual([EXPECTED]);
    expect(first.name).toBe('Flow');
  });

  test.each([
    BODY,
    BODY.replaceAll(',', '\t'),
    '2020 1 30 1234.5\n2020 1 31 -3\n2020 2 1 0.25\n2020 2 2 NA',
    '43860,1234.5\n43861,-3\n43862,0.25',
  ])('no header: %j', (text) => {
    expect(read(text).series.map(brief)).toEqual([['number', ...EXPECTED.slice(1)]]);
  });
});

test.each([
  ['windows-1251', 'd0e0f1f5eee420e2eee4fb', 'Расход воды'],
  ['shift_jis', '835f838082cc97ac93fc97ca', 'ダムの流入量'],
  ['windows-1252', '52ed6f204e656368ed', 'Río Nechí'],
])('names in %s are recognised', (encoding, hex, name) => {
  const bytes = Buffer.concat([Buffer.from('Date,'), Buffer.from(hex, 'hex'), Buffer.from(`\n${BODY}`)]);
  expect(read(bytes).names).toEqual([name]);
  expect(read(bytes, { encoding })).toMatchObject({ names: [name], warnings: '' });
});

describe('what is ambiguous is asked, and the answer settles it', () => {
  const unclear = withDates(['01/02/2020', '01/03/2020', '01/04/2020']);
  test('day or month first', () => {
    expect(() => read(unclear)).toThrow(
      /“01\/02\/2020” in row 2.*--date-order dmy.*2020-02-01.*--date-order mdy.*2020-01-02/,
    );
    expect(brief(read(unclear, { dateOrder: 'dmy' }).first).slice(1, 3)).toEqual(['month', '2020-02-01']);
    expect(brief(read(unclear, { dateOrder: 'mdy' }).first).slice(1, 3)).toEqual(['day', '2020-01-02']);
    expect(read(unclear.replace('Date', 'Date (dd/mm/yyyy)')).first.step).toBe('month');
  });

  test('an order that the dates contradict is refused', () => {
    expect(() => read(withDates(['30/01/2020', '31/01/2020', '01/02/2020']), { dateOrder: 'mdy' })).toThrow(
      /30\/01\/2020.*not a date/,
    );
    expect(() => read(withDates(['30/01/2020', '01/31/2020', '01/02/2020']))).toThrow(/mix two orders/);
  });

  test('1,234', () => {
    const text = withNumbers(['1,234', '987', '2,500']);
    expect(() => read(text)).toThrow(/“1,234” in row 2, column B.*--decimal point.*--decimal comma/);
    expect(brief(read(text, { decimal: 'point' }).first).slice(3)).toEqual([1234, 987, 2500]);
    expect(brief(read(text, { decimal: 'comma' }).first).slice(3)).toEqual([1.234, 987, 2.5]);
    expect(() => read(withNumbers(['1.234', '987', '2.500']))).toThrow(/--decimal/);
  });

  test('another column settles 1,234', () => {
    expect(read('Date;A;B\n2020-01-01;1,234;0,5').first.members[0][0]).toBe(1.234);
    expect(read('Date;A;B\n2020-01-01;1,234;0.5').first.members[0][0]).toBe(1234);
  });

  test('a pasted 1,5 never becomes 15, nor two numbers', () => {
    expect(brief(read(withNumbers(['2.5', '1,5', '3'], '\t')).first).slice(3)).toEqual([2.5, 1.5, 3]);
    expect(() => read(withNumbers(['2', '1,5', '3'], ','))).toThrow(/beyond the last heading in row 3/);
  });

  test('one date twice', () => {
    const text = `${CLEAN}\n2020-01-31,5`;
    expect(() => read(text)).toThrow(/2020-01-31 twice.*-3 and 5.*--duplicates/);
    expect(
      (['first', 'last', 'mean'] as const).map((duplicates) => read(text, { duplicates }).first.members[0][1]),
    ).toEqual([-3, 5, 1]);
  });

  test('two-digit years run on across a century, with a notice', () => {
    const text = withDates(['30/12/99', '31/12/99', '01/01/00']);
    expect(read(text).warnings).toMatch(/1999 to 2000/);
    expect(brief(read(text, { century: 1800 }).first)[2]).toBe('1899-12-30');
  });

  test('a row whose date cannot be is named', () => {
    expect(read(`${CLEAN}\n2020-02-30,7\n2020-02-03,8`).warnings).toMatch(
      /Row 5 has “2020-02-30”, which is not a date/,
    );
  });

  test('date columns can be named in the order of the file', () => {
    expect(brief(read('a,b,c,Q\n30,1,2020,1\n31,1,2020,2', { dateColumns: ['A', 'B', 'C'] }).first)).toEqual([
      'number',
      'day',
      '2020-01-30',
      1,
      2,
    ]);
  });

  test('the user can name the header row and the date column', () => {
    const text = 'a,b,c\nMade,When,Flow\nx,y,z\n2019-05-05,2020-01-30,1\n2019-05-05,2020-01-31,2';
    const { first } = read(text, { headerRow: 2, dateColumns: ['When'] });
    expect([first.name, ...brief(first)]).toEqual(['Flow', 'number', 'day', '2020-01-30', 1, 2]);
  });
});
