import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { dayOf, startOfMonth } from '../../../../src/core/base/time/dates.ts';
import { InputError } from '../../../../src/core/base/errors.ts';
import { inspectReading } from '../../../../src/core/exchange/formats/inspect.ts';
import { LIMITS } from '../../../../src/core/exchange/formats/limits.ts';
import { readPlainTable } from '../../../../src/core/exchange/formats/plain-table.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { OFFERED } from '../../../../src/core/exchange/formats/registry.ts';
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { writeTable } from '../../../../src/core/exchange/formats/write/table.ts';
import { firstDayOfStep, seriesSchema, type Series } from '../../../../src/core/base/series/series.ts';
import { QUANTITY_NAMES } from '../../../../src/core/base/units/quantities.ts';
import { load } from './binary-support.ts';
import { bytesOf, count, dateAfter, lines, read, rounded, seriesOf, workbook } from './support.ts';

const SERIES_FORMATS = OFFERED.series.map(({ id }) => id);
const RUNS = Number(process.env.HEADRACE_PROPERTY_RUNS ?? 1);

// The readers that are loaded on first use.
for (const start of ['CDF\x02', '{}', '<Workbook/>']) await load(start).catch(() => undefined);

describe('what is exported imports unchanged', () => {
  const names = fc.oneof(
    fc.constantFrom(
      'Inflow',
      'Storage',
      'Level',
      'Rain',
      'Value',
      'Quality',
      'Year',
      'Station',
      'Date',
      '2020',
      '1',
      'Jan',
      'Q (obs)',
      '=1+1',
      "'=a",
      '-x',
      '@a',
      '<b>&"',
      'a,b;c',
      'Río 流量',
      '# of gates',
    ),
    fc.stringMatching(/^[A-Za-z][\w ,;"'<>&=+-]{0,12}\w$/).filter((name) => !name.includes('  ')),
  );
  const value = fc.oneof(
    fc.integer({ min: -9, max: 998 }),
    fc.integer({ min: -9000, max: 998_000 }).map((each) => each / 1000),
    fc.double({ min: -9, max: 998, noNaN: true }).map((each) => each + 0),
  );
  const anySeries = (step: Series['step']) =>
    fc
      .record({
        name: names,
        quantity: fc.constantFrom(...QUANTITY_NAMES),
        day: fc.integer({ min: dayOf(1890, 1, 1), max: dayOf(2100, 1, 1) }),
        length: fc.integer({ min: 1, max: 40 }),
        size: fc.constantFrom(1, 1, 3),
        marked: fc.boolean(),
        synthetic: fc.boolean(),
      })
      .chain(({ length, size, day, marked, ...rest }) =>
        fc
          .array(
            fc.array(fc.oneof({ arbitrary: value, weight: 5 }, fc.constant(NaN)), {
              minLength: length,
              maxLength: length,
            }),
            { minLength: size, maxLength: size },
          )
          .map((members) => {
            const whole = members.map((values) =>
              values.map((each, index) => (Number.isNaN(each) && index % (length - 1 || 1) === 0 ? 1 : each)),
            );
            const series = seriesOf(whole, {
              ...rest,
              step,
              start: step === 'day' ? dayOf(1999, 1, 1) + (day % 900) : startOfMonth(day),
            });
            const filled = [
              {
                first: series.start,
                last: firstDayOfStep(series, 1) - 1,
                method: '=From "a" <b>',
                ...(size > 1 && { member: 1 }),
              },
            ];
            return { ...series, ...(size > 1 && { memberNames: ['dry', '1962', 'x y'] }), ...(marked && { filled }) };
          }),
      );
  const lists = fc
    .constantFrom<Series['step']>('day', 'month')
    .chain((step) =>
      fc.uniqueArray(anySeries(step), { minLength: 1, maxLength: 3, selector: ({ name }) => name.toLowerCase() }),
    );
  // A share is written in per cent, and multiplying by 100 and back may change its last bit.
  const essence = ({ source, ...rest }: Series) =>
    rest.quantity === 'fraction' ? { ...rest, members: rest.members.map(rounded) } : rest;

  test.each(SERIES_FORMATS)('as %s', async (format) => {
    const property = fc.asyncProperty(lists, async (all) => {
      expect(read(await writeSeries(all, format)).series.map(essence)).toEqual(all.map(essence));
    });
    await fc.assert(property, { seed: 4, numRuns: 60 * RUNS });
  });

  test.each(SERIES_FORMATS)('an archive in US units, as %s', async (format) => {
    const start = dayOf(2020, 1, 2);
    const forecasts = [0, 1].map((later) => ({
      issued: start - 1 + later,
      start: start + later,
      members: seriesOf([
        [1 + later, 2],
        [3, 4 + later],
      ]).members,
    }));
    const archive = seriesOf(
      [
        [1, 2, 2],
        [3, 3, 5],
      ],
      { start, forecasts },
    );
    const plain = ({ members, forecasts = [] }: Series) => [
      members.map(rounded),
      forecasts.map((each) => [each.issued, each.start, each.members.map(rounded)]),
    ];
    expect(plain(read(await writeSeries([archive], format, 'us')).first)).toEqual(plain(archive));
  });
});

describe("users' text stays text", () => {
  const texts = ['=1+1', '+1', '-1+2', '@SUM(A1)', '\t=1', 'a;=1'];
  const table = { name: '=a/b', headings: texts, rows: [texts, [-1, NaN, null, { day: 0 }, 1e21, 0.1]] };

  test('in CSV', async () => {
    const guarded = `'=1+1,'+1,'-1+2,'@SUM(A1),"'\t=1","a;=1"`;
    expect(strFromU8(await writeTable(table, 'csv'))).toBe(`${guarded}\r\n${guarded}\r\n-1,,,1970-01-01,1e+21,0.1\r\n`);
  });

  test('in a workbook, as another reader sees it', async () => {
    const bytes = await writeTable(table, 'xlsx');
    expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toMatch(/<f[ >]/);
    const [{ data }] = await readXlsxFile(Buffer.from(bytes), { trim: false });
    expect(data).toEqual([texts, texts, [-1, null, null, new Date(0), 1e21, 0.1]]);
  });
});

describe('any bytes give a reading or a clear error', () => {
  function readsOrRefuses(bytes: Uint8Array) {
    try {
      const { series } = read(bytes);
      expect(series.length).toBeGreaterThan(0);
      for (const each of series) seriesSchema.parse(each);
      inspectReading(readDataFile(bytes, 'file'));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^\S.{10,}/);
      expect(error.message).not.toMatch(/undefined|\[object/);
    }
  }

  test('random bytes', () =>
    fc.assert(fc.property(fc.uint8Array({ maxLength: 300 }), readsOrRefuses), { seed: 1, numRuns: 300 * RUNS }));

  test('random tables of likely cells', () => {
    const cell = fc.constantFrom(
      '',
      '',
      '1',
      '2',
      '12',
      '31',
      '2020',
      '2021',
      '1,5',
      '1.234',
      '-999',
      '1e308',
      'Date',
      'Year',
      'Month',
      'Day',
      'Hour',
      'lead',
      'member',
      'issue date',
      'Jan',
      'Feb',
      'Mar',
      'unit',
      'km3',
      'Inflow (hm3)',
      'id',
      '2020-01-01',
      '2020-01-02',
      '2020-02-01 24:00',
      '2020-01-01 06:00',
      '13/01/20',
      '2020-03',
      '0001-01-01',
      '9999-12-31',
      '12:00',
      '"',
      '#',
    );
    const table = fc.tuple(
      fc.array(fc.array(cell, { minLength: 2, maxLength: 5 }), { maxLength: 7 }),
      fc.constantFrom(';', ',', '  '),
    );
    fc.assert(
      fc.property(table, ([rows, separator]) =>
        readsOrRefuses(
          bytesOf(
            rows
              .map((row) => row.join(separator))
              .join('\n')
              .replace(/0001|9999/, '1990'),
          ),
        ),
      ),
      { seed: 2, numRuns: 400 * RUNS },
    );
  });

  test.each(SERIES_FORMATS)('a damaged %s file', async (format) => {
    const whole = await writeSeries([seriesOf([count(9), count(9)])], format);
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const damaged = (bytes: Uint8Array, changes: [number, number][]) =>
      changes.reduce((copy, [at, byte]) => copy.with(at % copy.length, byte), bytes);
    const property = fc.property(damage, fc.nat(), (changes, cut) => {
      readsOrRefuses(damaged(whole, changes));
      readsOrRefuses(whole.slice(0, cut % whole.length));
      if (format !== 'xlsx') return;
      const parts = unzipSync(whole);
      readsOrRefuses(
        zipSync({ ...parts, 'xl/worksheets/sheet1.xml': damaged(parts['xl/worksheets/sheet1.xml'], changes) }),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 60 * RUNS });
  });

  test.each([
    ['', /empty/],
    ['Date,Flow\n', /no rows of data/],
    ['a,b\n1,2\n3,4', /no column holds dates/],
    ['Date,Note\n2020-01-01,wet\n2020-01-02,dry', /no numbers beside the dates/],
    ['<!DOCTYPE html><html>', /web page/],
    ['%PDF-1.7', /PDF/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), /workbook is damaged/],
    [Uint8Array.of(0x1f, 0x8b, 8, 0), /gzip/],
    ['CDF\x02\0\0', /NetCDF/],
    ['\ufeff\n{"value": []}', /JSON/],
    ['<?xml version="1.0"?>\n<Workbook xmlns="a"/>', /workbook is damaged/],
    ['<?xml version="1.0"?><svg/>', /XML of a kind that is not read/],
    ['<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><TimeSeries>&b;</TimeSeries>', /damaged at line 1/],
  ])('%j is refused with its cause', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('limits', () => {
  test('file size', () => expect(() => read(new Uint8Array(LIMITS.fileBytes + 1))).toThrow(/limit of 250 MB/));
  test('rows', () => expect(() => read('1\n'.repeat(LIMITS.rows + 1))).toThrow(/limit of 5\s000\s000 rows/));
  test('columns', () => expect(() => read(`2020-01-01${',1'.repeat(LIMITS.columns)}`)).toThrow(/columns/));
  test('XML depth', () =>
    expect(() => read(`<TimeSeries>${'<a>'.repeat(LIMITS.xmlDepth)}`)).toThrow(/deeper than the limit of 64/));
  test('a cell far down a sheet', () =>
    expect(() => read(workbook({ A: '<row r="99999999"><c><v>1</v></c></row>' }))).toThrow(/rows/));
  test('dates far apart in many columns', () =>
    expect(() =>
      read(`0001-01-01${',1'.repeat(20)}\n0001-01-02${',1'.repeat(20)}\n9999-01-01${',1'.repeat(20)}`),
    ).toThrow(/mistyped year/));

  test('the unpacked size of a workbook, before unpacking it', () => {
    const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': strToU8('<a/>') }, { level: 0 }));
    bytes.writeUInt32LE(LIMITS.unpackedBytes + 1, bytes.indexOf('PK\x01\x02') + 24);
    expect(() => read(bytes)).toThrow(/unpacks to more than the limit of 500 MB/);
  });
});

test('progress rises to 1, and the reading can be stopped there', () => {
  const bytes = bytesOf(`Date,Q\n${lines(100_000, (index) => `${dateAfter(index)},${index}`)}`);
  const seen: number[] = [];
  readDataFile(bytes, 'file', {}, (fraction) => seen.push(fraction));
  expect(seen.length).toBeGreaterThan(2);
  expect(seen).toEqual([...seen.slice(0, -1).sort(), 1]);
  expect(() =>
    readDataFile(bytes, 'file', {}, () => {
      throw new Error('Stop');
    }),
  ).toThrow('Stop');
});

describe('a table that is no time series', () => {
  test('reads under a title, with decimal commas', () => {
    const table = readPlainTable(bytesOf('Policies\n\nname;p;q\nA;1,5;1.234\n\nB;2;3'));
    expect([table.headings, table.rowNumbers]).toEqual([
      ['name', 'p', 'q'],
      [4, 6],
    ]);
    expect(table.numbers([1, 2]).map(rounded)).toEqual([
      [1.5, 2],
      [1234, 3],
    ]);
  });

  test('names a cell that is no number', () => {
    expect(() => readPlainTable(bytesOf('name,p\nA,1\nB,x')).numbers([1])).toThrow(
      '“x” in row 3, column “p” is not a number.',
    );
  });
});
