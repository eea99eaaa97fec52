import { InputError } from '../../errors.ts';
import { findByName } from '../../series/series.ts';
import { quote, type OnProgress, type ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { decodeText } from './decode.ts';
import { splitText } from './delimited.ts';
import { widthOf, type Sheet } from './sheet.ts';
import { readWorkbook } from './workbook.ts';

export interface OpenedFile {
  readonly sheets: readonly Sheet[];
  /** Of every sheet of a workbook, read or not. */
  readonly sheetNames: readonly string[];
  readonly encoding?: string;
  /** The text of an XML document, which has no sheets. */
  readonly xml?: string;
}

const OTHER_FORMATS: readonly [start: string, advice: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'an old Excel workbook (.xls), or one with a password. Save it as xlsx or CSV, with no password',
  ],
  ['%PDF', 'a PDF document. Copy its table, and paste the cells'],
  ['\x1f\x8b', 'a gzip archive. Unpack it first'],
  ['ZDSS', 'a HEC-DSS file. Tabulate the records in HEC-DSSVue, and export them to Excel'],
  ['CDF\x01', 'a NetCDF file. Export the series as CSV'],
  ['\x89HDF', 'a NetCDF or HDF file. Export the series as CSV'],
  ['SQLite format', 'a database or a project, not a data file'],
];

function chooseSheets(names: string[], wanted: string | undefined): string[] {
  if (wanted === undefined) return names;
  const name =
    findByName(
      names.map((each) => ({ name: each })),
      wanted,
    )?.name ?? names[Number(wanted) - 1];
  if (name === undefined)
    throw new InputError(`There is no sheet ${quote(wanted)}. The sheets are ${names.map(quote).join(', ')}.`);
  return [name];
}

/** Tells the kind of a file by its content, never by its name. */
export function openFile(bytes: Uint8Array, context: ReadingContext, onProgress?: OnProgress): OpenedFile {
  enforceLimit('fileBytes', bytes.length);
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const other = OTHER_FORMATS.find(([mark]) => start.startsWith(mark));
  if (other) throw new InputError(`This is ${other[1]}.`);
  if (start.startsWith('PK\x03\x04')) {
    const { names, sheets } = readWorkbook(
      bytes,
      (all) => chooseSheets(all, context.hints.sheet),
      context.warn,
      onProgress,
    );
    return { sheets, sheetNames: names };
  }
  const { text, encoding } = decodeText(bytes, context);
  const head = text.trimStart().slice(0, 500);
  if (head === '') throw new InputError('The file is empty.');
  if (/^<(!doctype html|html|table|head|meta)\b/i.test(head)) {
    throw new InputError('This is a web page, not a data file. If it shows a table, copy that and paste the cells.');
  }
  if (/^(\{\s*"|\[\s*[[{])/.test(head))
    throw new InputError('This is JSON, which is not read. Download the data as CSV.');
  if (/^<(\?xml|!--|!DOCTYPE|[\w:]+\s+[\w:]+=|TimeSeries>)/.test(head))
    return { sheets: [], sheetNames: [], encoding, xml: text.trimStart() };
  const sheet = splitText(text, context.hints, onProgress);
  enforceLimit('columns', widthOf(sheet.rows));
  return { sheets: [sheet], sheetNames: [], encoding };
}
