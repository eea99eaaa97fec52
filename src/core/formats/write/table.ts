import Papa from 'papaparse';
import writeXlsxFile, { type Cell } from 'write-excel-file/universal';
import { z } from 'zod';
import { dayOf, isoDate, MILLISECONDS_PER_DAY } from '../../calendar/dates.ts';
import { InputError } from '../../errors.ts';
import { FORMULA_START } from '../cells/sheet.ts';

const cellSchema = z.union([
  z.string(),
  z.custom<number>((value) => typeof value === 'number'),
  z.null(),
  z.strictObject({ day: z.int(), monthly: z.boolean().optional() }),
]);

/** Text stays text in every format. NaN and null leave a cell empty. */
export const outputTableSchema = z.strictObject({
  name: z.string(),
  headings: z.array(z.string()).readonly(),
  rows: z.array(z.array(cellSchema).readonly()).readonly(),
});

export type OutputCell = z.infer<typeof cellSchema>;
export type OutputTable = z.infer<typeof outputTableSchema>;
export type TableFormat = 'csv' | 'xlsx';

const SHEET_ROWS = 1_048_576;
const SHEET_COLUMNS = 16_384;
/** Spreadsheets have no dates before this one that they all agree on. */
const FIRST_SHEET_DAY = dayOf(1900, 3, 1);

function dateText({ day, monthly }: { day: number; monthly?: boolean }): string {
  return isoDate(day).slice(0, monthly ? 7 : 10);
}

function csvCell(cell: OutputCell): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : String(cell);
  if (typeof cell !== 'string') return cell ? dateText(cell) : '';
  return FORMULA_START.test(cell) ? `'${cell}` : cell;
}

export function tableToCsv({ headings, rows }: OutputTable): Uint8Array {
  // A spreadsheet set to another separator would split there, and could then find a formula.
  const quotes = (text: string): boolean => /[;\t]/.test(text);
  const text = `${Papa.unparse(
    [headings, ...rows].map((row) => row.map(csvCell)),
    { newline: '\r\n', quotes },
  )}\r\n`;
  // Excel needs the byte-order mark to show m³/s; plain ASCII is kinder to scripts without it.
  return new TextEncoder().encode(/[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text);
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

export async function tablesToXlsx(tables: readonly OutputTable[]): Promise<Uint8Array> {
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

export async function writeTable(table: OutputTable, format: TableFormat): Promise<Uint8Array> {
  return format === 'csv' ? tableToCsv(table) : tablesToXlsx([table]);
}
