import * as spreadsheets from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Hints } from '../../../../src/core/exchange/formats/hints.ts';
import { withReaders } from '../../../../src/core/exchange/formats/loading.ts';
import { convertAsAsked } from '../../../../src/core/exchange/formats/own-step.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { bytesOf, read } from './support.ts';

export const load = (content: string | Uint8Array, hints?: Hints) => withReaders(() => read(content, hints));

export async function loadTimed(content: string | Uint8Array, hints?: Hints) {
  const { columns } = await withReaders(() => readDataFile(bytesOf(content), 'file', { ...hints, keepStep: true }));
  return columns.map((column) => convertAsAsked(column, { source: 'test', warn: () => undefined }).series);
}

export const hasNetCdfTools = !spawnSync('ncdump').error;
if (!hasNetCdfTools) {
  if (process.env.HEADRACE_REQUIRE_DATA) throw new Error('ncgen and ncdump are missing: install netcdf-bin.');
  console.warn('Skipping the tests that need ncgen and ncdump: install netcdf-bin.');
}

function withScratchFile<Result>(use: (path: string) => Result) {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-'));
  try {
    return use(join(folder, 'file.nc'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Written by Unidata's library, so that the reader is not tested against our own writer. */
export const ncgen = (body: string, kind = 'classic') =>
  withScratchFile((path) => {
    execFileSync('ncgen', ['-k', kind, '-o', path], { input: `netcdf file { ${body} }` });
    return new Uint8Array(readFileSync(path));
  });

export const ncdump = (bytes: Uint8Array, ...flags: string[]) =>
  withScratchFile((path) => {
    writeFileSync(path, bytes);
    return execFileSync('ncdump', [...flags, path], { encoding: 'utf8', maxBuffer: 1e8 });
  });

export function xls(
  sheets: Record<string, unknown[][]>,
  { merges = [] as string[], date1904 = false, bookType = 'biff8' } = {},
) {
  const book = { ...spreadsheets.utils.book_new(), Workbook: { WBProps: { date1904 } } };
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = { ...spreadsheets.utils.aoa_to_sheet(rows), '!merges': merges.map(spreadsheets.utils.decode_range) };
    spreadsheets.utils.book_append_sheet(book, sheet, name);
  }
  return new Uint8Array(spreadsheets.write(book, { type: 'buffer', bookType: bookType as spreadsheets.BookType }));
}

export const odsCell = (type: string, value: string | number, more = '', shown = value) =>
  `<table:table-cell office:value-type="${type}" office:${['date', 'time'].includes(type) ? `${type}-` : ''}value="${value}" ${more}><text:p>${shown}</text:p></table:table-cell>`;
export const odsRow = (...cells: string[]) => `<table:table-row>${cells.join('')}</table:table-row>`;

export function ods(sheets: Record<string, string>, { styles = '', manifest = '' } = {}) {
  const tables = Object.entries(sheets).map(
    ([name, rows]) => `<table:table table:name="${name}">${rows}</table:table>`,
  );
  const content = `<office:document-content>${styles}<office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body></office:document-content>`;
  return zipSync({
    mimetype: [strToU8('application/vnd.oasis.opendocument.spreadsheet'), { level: 0 }],
    'META-INF/manifest.xml': strToU8(`<manifest:manifest>${manifest}</manifest:manifest>`),
    'content.xml': strToU8(content),
  });
}

type Point = [time: string, value: string | null, qualifier?: string];

export const waterServices = (points: Point[], { statistic = '00003', unit = 'ft3/s' } = {}) =>
  JSON.stringify({
    value: {
      timeSeries: [
        {
          sourceInfo: { siteName: 'MILL CREEK', siteCode: [{ value: '01234567' }] },
          variable: {
            variableCode: [{ value: '00060' }],
            variableName: 'Streamflow, ft&#179;/s',
            unit: { unitCode: unit },
            options: { option: [{ name: 'Statistic', optionCode: statistic }] },
            noDataValue: -999999.0,
          },
          values: [{ value: points.map(([dateTime, value, code = 'A']) => ({ value, qualifiers: [code], dateTime })) }],
        },
      ],
    },
  });

export const features = (points: Point[], more = {}, links: object[] = []) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: points.map(([time, value, qualifier]) => ({
      type: 'Feature',
      properties: {
        ...{ monitoring_location_id: 'USGS-01234567', parameter_code: '00060', statistic_id: '00003' },
        ...{
          time,
          value,
          unit_of_measure: 'ft^3/s',
          approval_status: 'Approved',
          qualifier: qualifier ? [qualifier] : null,
        },
        ...more,
      },
    })),
    links,
  });

export const cwms = (name: string, units: string, rows: [string, number | null, number?][], more = {}) =>
  JSON.stringify({
    name,
    'office-id': 'SWT',
    units,
    'time-zone': 'US/Central',
    'value-columns': ['date-time', 'value', 'quality-code'].map((column, at) => ({ name: column, ordinal: at + 1 })),
    values: rows.map(([time, value, quality = 0]) => [Date.parse(time), value, quality]),
    ...more,
  });
