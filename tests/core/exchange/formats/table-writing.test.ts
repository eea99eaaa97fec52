import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { readPlainTable } from '../../../../src/core/exchange/formats/plain-table.ts';
import { readDataFile, seriesOfReading } from '../../../../src/core/exchange/formats/read.ts';
import { aboutNotes } from '../../../../src/core/base/tables/about.ts';
import { streamTables, writeTable } from '../../../../src/core/exchange/formats/write/table.ts';

const first = dayOf(2020, 1, 1);
const notes = aboutNotes({
  title: 'Flow: Lake',
  project: '=Dam, upper; "new"',
  facts: { Scenario: undefined, Period: 'wet, 2020-01-01 to 2020-01-03', Members: '10' },
  series: [
    { name: 'River', synthetic: true },
    { name: 'Rain', synthetic: false },
  ],
  warnings: [{ where: 'Lake', message: 'Overtopped on 2020-01-02,\nby 3 ft.' }, 'Old.', 'Old.'],
});
const table = {
  name: 'Flow',
  notes,
  headings: ['Date', 'Inflow (m³/s)'],
  rows: [1.5, 2, 3].map((flow, day) => [{ day: first + day }, flow]),
};

describe('a table says what it is of', () => {
  test('in CSV, on single lines that begin with # and run no formula', async () => {
    expect(strFromU8(await writeTable(table, 'csv')).split('\r\n')).toEqual([
      '# Title,Flow: Lake',
      `# Project,"'=Dam, upper; ""new"""`,
      '# Period,"wet, 2020-01-01 to 2020-01-03"',
      '# Members,10',
      '# Synthetic series,River',
      '# Warning,"Lake: Overtopped on 2020-01-02, by 3 ft."',
      '# Warning,Old.',
      'Date,Inflow (m³/s)',
      '2020-01-01,1.5',
      '2020-01-02,2',
      '2020-01-03,3',
      '',
    ]);
  });

  test('in a workbook, on a sheet after the table', async () => {
    const sheets = await readXlsxFile(Buffer.from(await writeTable(table, 'xlsx')));
    expect(sheets.map(({ sheet }) => sheet)).toEqual(['Flow', 'About this export']);
    expect(sheets[0].data.slice(0, 2)).toEqual([table.headings, [new Date('2020-01-01'), 1.5]]);
    expect(sheets[1].data.slice(1)).toEqual(notes);
  });

  test.each(['csv', 'xlsx'] as const)('and is still read as a table and as a series, from %s', async (format) => {
    const bytes = await writeTable(table, format);
    expect(readPlainTable(bytes)).toMatchObject({ headings: table.headings, rows: { length: 3 }, warnings: [] });
    const read = async (given: typeof table) => readDataFile(await writeTable(given, format), 'file');
    const [noted, bare] = [await read(table), await read({ ...table, notes: [] })];
    expect(seriesOfReading(noted).series).toMatchObject([
      { name: 'Inflow', quantity: 'flow', start: first, members: [Float64Array.of(1.5, 2, 3)] },
    ]);
    expect(noted.warnings).toEqual(bare.warnings);
  });
});

describe('writing as the rows are made', () => {
  test.each(['csv', 'xlsx'] as const)('bytes of %s leave long before the last row is asked for', (format) => {
    let [written, writtenByHalf] = [0, 0];
    function* batches() {
      for (let batch = 0; batch < 40; batch++) {
        if (batch === 20) writtenByHalf = written;
        yield Array.from({ length: 500 }, (_, row) => [Math.sqrt(500 * batch + row)]);
      }
    }
    const source = { name: 'Roots', headings: ['Root'], rowCount: 20_000, batches: batches() };
    streamTables([source], format, (bytes) => (written += bytes.length));
    expect(writtenByHalf / written).toBeGreaterThan(0.3);
  });

  test.each([
    [1_048_576, 2, /1.048.576 rows, and a sheet holds 1.048.575/],
    [1, 16_385, /16.385 columns/],
    [1_000_000, 76, /76.000.000 cells/],
  ])('a sheet of %i rows by %i is refused before a byte is written', (rowCount, width, reason) => {
    const pieces: Uint8Array[] = [];
    const source = { name: 'Run', headings: Array<string>(width).fill('x'), rowCount, batches: [] };
    expect(() => streamTables([source], 'xlsx', (bytes) => pieces.push(bytes))).toThrow(reason);
    expect(pieces).toEqual([]);
  });
});

test('text that a workbook would read as an escape is itself escaped', async () => {
  const bytes = await writeTable({ name: 'Names', headings: ['a_x0041_b'], rows: [] }, 'xlsx');
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).toContain('>a_x005F_x0041_b<');
});
