import writeXlsxFile, { type Cell } from 'write-excel-file/universal';
import { dayOf, MILLISECONDS_PER_DAY } from '../../calendar/dates.ts';
import { InputError } from '../../errors.ts';
import { findByName } from '../../series/series.ts';
import { readWorkbook } from '../cells/workbook.ts';
import type { Format } from '../format.ts';
import { quote } from '../hints.ts';
import { dateText, type OutputCell, type OutputTable } from '../write/output.ts';

const SHEET_ROWS = 1_048_576;
const SHEET_COLUMNS = 16_384;
/** Spreadsheets have no dates before this one that they all agree on. */
const FIRST_SHEET_DAY = dayOf(1900, 3, 1);

function chooseSheets(names: string[], wanted: string | undefined): string[] {
  if (wanted === undefined) return names;
  const sheets = names.map((name) => ({ name }));
  const name = findByName(sheets, wanted)?.name ?? names[Number(wanted) - 1];
  if (name === undefined)
    throw new InputError(`There is no sheet ${quote(wanted)}. The sheets are ${names.map(quote).join(', ')}.`);
  return [name];
}

function sheetCell(cell: OutputCell): Cell {
  if (cell === null || Number.isNaN(cell)) return null;
  if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
  if (typeof cell !== 'object')
    return { type: String, value: String(cell).replace(/[^\P{Cc}\n\t]/gu, ' '), format: '@' };
  if (cell.day < FIRST_SHEET_DAY) return dateText(cell);
  return {
    type: Date,
    value: new Date(cell.day * MILLISECONDS_PER_DAY),
    format: cell.monthly ? 'yyyy-mm' : 'yyyy-mm-dd',
  };
}

async function writeWorkbook(tables: readonly OutputTable[]): Promise<Uint8Array> {
  const taken = new Set<string>();
  const sheets = tables.map(({ name, headings, rows }, index) => {
    if (rows.length >= SHEET_ROWS || headings.length > SHEET_COLUMNS)
      throw new InputError('The table is too large for a spreadsheet. Export it as CSV.');
    const plain =
      name
        .replace(/[\p{Cc}[\]:*?/\\'"<>&]/gu, ' ')
        .slice(0, 26)
        .toWellFormed()
        .trim() || 'Sheet';
    const sheet = taken.has(plain.toLowerCase()) ? `${plain} ${index + 1}` : plain;
    taken.add(sheet.toLowerCase());
    const header = headings.map((heading): Cell => ({ ...(sheetCell(heading) as object), fontWeight: 'bold' }));
    const columns = headings.map(({ length }) => ({ width: Math.min(Math.max(length + 2, 12), 50) }));
    return { sheet, data: [header, ...rows.map((row) => row.map(sheetCell))], columns, stickyRowsCount: 1 };
  });
  return new Uint8Array(await (await writeXlsxFile(sheets).toBlob()).arrayBuffer());
}

export const xlsx = {
  name: 'Excel workbook',
  reader: {
    recognises: ({ head }) => head.startsWith('PK\x03\x04'),
    read: ({ bytes }, { hints, warn }, onProgress) =>
      readWorkbook(bytes, (names) => chooseSheets(names, hints.sheet), warn, onProgress),
  },
  writer: { ending: 'xlsx', tables: writeWorkbook },
} as const satisfies Format;
