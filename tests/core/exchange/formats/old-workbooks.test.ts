import { CFB } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { load, ods, odsCell, odsRow, xls } from './binary-support.ts';
import { brief } from './support.ts';

const HEADER = ['Date', 'Flow (m3/s)'];

describe.each(['biff8', 'biff5', 'xlml'])('xls as %s', (bookType) => {
  const day = (serial: number, z = 'dd/mm/yyyy') => ({ t: 'n', v: serial, z: bookType === 'biff5' ? 'm/d/yy' : z });

  test('dates, errors, the results of formulas and shares', async () => {
    const values = [1, { t: 'e', v: 7, w: '#DIV/0!' }, { t: 'n', v: 3, f: 'B2*3' }];
    const rows = values.map((value, at) => [day(43_831 + at), value, { t: 'n', v: 0.5, z: '0%' }]);
    const { series } = await load(xls({ Gauge: [[...HEADER, 'Full'], ...rows] }, { bookType }));
    expect(series.map(brief)).toEqual([
      ['flow', 'day', '2020-01-01', 1, NaN, 3],
      ['fraction', 'day', '2020-01-01', 0.5, 0.5, 0.5],
    ]);
  });

  test('several sheets, or one of them', async () => {
    const sheet = (name: string) => [
      ['Date', name],
      [day(43_831), 1],
      [day(43_832), 2],
    ];
    const file = xls({ One: sheet('Río'), Two: sheet('Weir') }, { bookType });
    // The library writes no accents in Excel 5's code page.
    if (bookType === 'biff5') file[Buffer.from(file).indexOf('R_o') + 1] = 0xed;
    expect((await load(file)).names).toEqual(['Río', 'Weir']);
    expect((await load(file, { sheet: 'Two' })).names).toEqual(['Weir']);
  });
});

test('an xls workbook may count from 1904, and merge cells', async () => {
  const day = (v: number) => ({ t: 'n', v, z: 'yyyy-mm-dd' });
  const rows = [HEADER, [day(42_369), 1], [day(42_370), 2], [day(42_371)]];
  const { first, warnings } = await load(xls({ A: rows }, { date1904: true, merges: ['B3:B4'] }));
  expect(brief(first)).toEqual(['flow', 'day', '2020-01-01', 1, 2, 2]);
  expect(warnings).toMatch(/merged cells, first at B3/);
});

test('a web page named .xls gives its table, with its decimal commas and its order of dates', async () => {
  const rows = [
    '<th>Datum<th>Abfluss (m&sup3;/s)',
    '<td>12.01.2020</td><td>1,5</td>',
    '<td>13.01.2020</td><td><b>2,25</b></td>',
  ];
  const page =
    `<!DOCTYPE html><html><body><table>${rows.map((row) => `<tr>${row}</tr>`).join('')}</table></body></html>`
      .replace('Datum<th>', 'Datum</th><th>')
      .replace('/s)', '/s)</th>');
  expect(brief((await load(page)).first)).toEqual(['flow', 'day', '2020-01-12', 1.5, 2.25]);
  await expect(load(page.slice(0, -40))).rejects.toThrow(/cut short/);
});

function compound(name: string, bytes: number[]) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, name, bytes);
  return new Uint8Array(CFB.write(file, { type: 'buffer' }));
}

test.each([
  [compound('Workbook', [9, 8, 4, 0, 0, 6, 5, 0, 0x2f, 0, 2, 0, 1, 0]), /password/],
  [compound('EncryptedPackage', [1]), /password/],
  [ods({}, { manifest: '<manifest:encryption-data/>' }), /password/],
  [compound('WordDocument', [1]), /no workbook/],
  [
    ods({ A: `<table:table-row table:number-rows-repeated="999999999">${odsCell('float', 1)}</table:table-row>` }),
    /limit of .* rows/,
  ],
  [ods({ A: odsRow(odsCell('float', 1, 'table:number-columns-repeated="999999999"')) }), /limit of .* columns/],
])('is refused with its cause, %#', (file, message) => expect(load(file)).rejects.toThrow(message));

describe('ods', () => {
  const header = odsRow(
    odsCell('string', 'Date'),
    odsCell('string', '', '', 'Flow<text:s/><text:span>(m3/s)</text:span>'),
  );
  const day = (at: number) => odsCell('date', `2020-01-0${at}`);

  test('errors, notes, formulas, merged and repeated cells', async () => {
    const rows = [
      odsRow(
        day(1),
        odsCell('float', 1.25, 'table:formula="of:=5/4"', '1,3').replace(
          '<text:p>',
          '<office:annotation><text:p>#REF!</text:p></office:annotation><text:p>',
        ),
      ),
      odsRow(day(2), odsCell('float', 0, '', '#DIV/0!')),
      odsRow(day(3), odsCell('float', 3, 'table:number-rows-spanned="2"')),
      odsRow(day(4), '<table:covered-table-cell office:value-type="float" office:value="77"/>'),
      '<table:table-row table:number-rows-repeated="1048570"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
    ];
    expect(brief((await load(ods({ A: header + rows.join('') }))).first)).toEqual([
      'flow',
      'day',
      '2020-01-01',
      1.25,
      NaN,
      3,
      3,
    ]);
  });

  test('shares, times of day, and a choice of sheet', async () => {
    const head = odsRow(...['Date', 'Time', 'A', 'B'].map((text) => odsCell('string', text)));
    const rows = ['00', '12'].map((hour, at) =>
      odsRow(
        day(1),
        odsCell('time', `PT${hour}H00M00S`),
        odsCell('percentage', 0.25 * (at + 1), 'table:number-columns-repeated="2"'),
      ),
    );
    const { series } = await load(ods({ Empty: '', Data: head + rows.join('') }), { sheet: 'Data' });
    expect(series.map(brief)).toEqual([0, 1].map(() => ['fraction', 'day', '2020-01-01', 0.375]));
  });

  test('a date that shows no day is a month', async () => {
    const styles =
      '<number:date-style style:name="N1"><number:month/><number:year/></number:date-style><style:style style:name="ce1" style:data-style-name="N1"/>';
    const row = odsRow(odsCell('date', '2020-03-01', 'table:style-name="ce1"'), odsCell('float', 1));
    expect(brief((await load(ods({ A: header + row }, { styles }))).first)).toEqual(['flow', 'month', '2020-03-01', 1]);
  });

  test('as the library of old workbooks writes it', async () => {
    const file = xls(
      {
        A: [
          HEADER,
          [{ t: 'd', v: new Date(Date.UTC(2020, 0, 1)) }, 1],
          [{ t: 'd', v: new Date(Date.UTC(2020, 0, 2)) }, 2],
        ],
      },
      { bookType: 'ods' },
    );
    expect(brief((await load(file)).first)).toEqual(['flow', 'day', '2020-01-01', 1, 2]);
  });
});

test('an Excel 95 workbook that claims to be in Unicode, as Gnumeric writes it', async () => {
  const file = Buffer.from(
    xls(
      {
        A: [
          ['Date', 'Inflow (cfs)'],
          ['2020-01-01', 1],
          ['2020-01-02', 2],
        ],
      },
      { bookType: 'biff5' },
    ),
  );
  file.writeUInt16LE(1200, file.indexOf(Uint8Array.of(0x42, 0, 2, 0)) + 4);
  expect((await load(new Uint8Array(file))).first).toMatchObject({ name: 'Inflow', quantity: 'flow' });
});
