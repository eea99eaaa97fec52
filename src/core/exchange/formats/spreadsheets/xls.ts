import { CFB, read as readBook, set_cptable, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { InputError } from '../../../base/errors.ts';
import { fillMergedCells } from '../cells/merged.ts';
import { classifyNumberFormat, numberCell, type NumberFormat } from '../cells/number-format.ts';
import type { Cell, Sheet } from '../cells/sheet.ts';
import { chooseSheets } from '../choose-sheets.ts';
import type { GivenFile, Read } from '../format.ts';
import type { Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { withinTime } from '../time-limit.ts';
import { walkXml } from '../walk-xml.ts';
import { hasPassword, isDamaged } from '../cells/refusals.ts';

// Before Excel 97, text was in the code page of its computer.
set_cptable(codePages);

interface CompoundFiles {
  read(bytes: Uint8Array, options: { type: 'buffer' }): unknown;
  find(file: unknown, name: string): { content: ArrayLike<number>; size: number } | null;
}

const OPTIONS = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false } as const;
const [BEGINNINGS, END, PASSWORD] = [[0x009, 0x209, 0x409, 0x809], 0x0a, 0x2f];
const [EXCEL_95, CODE_PAGE, UNICODE, WESTERN] = [0x500, 0x42, 1200, 1252];
const ERRORS = new Map(
  Object.entries({ 0: '#NULL!', 7: '#DIV/0!', 15: '#VALUE!', 23: '#REF!', 29: '#NAME?', 36: '#NUM!', 42: '#N/A' }),
);
const ENTITIES = new Map(Object.entries({ sup2: '²', sup3: '³', deg: '°', minus: '-', ndash: '–', mdash: '—' }));

/** The library reads as far as it can, and says nothing of the rest. So each part must be seen to reach its end. */
function requireWhole(records: Uint8Array): void {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  let [at, open] = [0, 0];
  for (; at + 4 <= records.length; at += 4 + view.getUint16(at + 2, true)) {
    const type = view.getUint16(at, true);
    if (type === PASSWORD) throw hasPassword();
    if (BEGINNINGS.includes(type)) open++;
    else if (open === 0) break;
    else if (type === END) open--;
    else if (view.getUint32(at) === 0) throw isDamaged();
  }
  if (open > 0 || at === 0 || records.subarray(at).some((byte, index) => index < 4 && byte > 0)) throw isDamaged();
}

/** The library copies any bytes but a Buffer of Node into plain arrays, at many times their size. */
function asBuffer(bytes: Uint8Array): Uint8Array {
  const host = globalThis as { Buffer?: { from(buffer: ArrayBufferLike, first: number, length: number): Uint8Array } };
  return host.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;
}

/** Excel 95 has no Unicode. Gnumeric says that it has, and still writes plain text a byte to a letter. */
function mendCodePage(records: Uint8Array): void {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  const word = (at: number): number => (at + 2 <= records.length ? view.getUint16(at, true) : NaN);
  if (word(4) !== EXCEL_95) return;
  let at = 0;
  while (at < records.length && word(at) !== CODE_PAGE && word(at) !== END) at += 4 + word(at + 2);
  if (word(at) === CODE_PAGE && word(at + 4) === UNICODE) view.setUint16(at + 4, WESTERN, true);
}

/** A compound file is a small file system, in which Office keeps documents of every kind. */
function findRecords(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0xd0) return Uint8Array.from(bytes);
  const files = CFB as CompoundFiles;
  const compound = files.read(asBuffer(bytes), { type: 'buffer' });
  if (files.find(compound, 'EncryptedPackage')) throw hasPassword();
  const stream = files.find(compound, 'Workbook') ?? files.find(compound, 'Book');
  if (!stream)
    throw new InputError(
      'This is an Office document, but no workbook. If it shows a table, copy that and paste the cells.',
    );
  if (stream.content.length < stream.size) throw isDamaged();
  return Uint8Array.from(stream.content);
}

function decodeEntities(page: string): string {
  return page.replace(/&(#\d{3,5}|#x[\da-f]{2,4}|\w+);/gi, (entity, name: string) => {
    const code = name.startsWith('#') ? Number(`0${name.slice(1)}`) : 0;
    return code > 127 ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? entity);
  });
}

function openBook(file: GivenFile, warn: Warn): WorkBook {
  if (!file.head.startsWith('<')) {
    const records = findRecords(file.bytes);
    requireWhole(records);
    mendCodePage(records);
    return readBook(asBuffer(records), { ...OPTIONS, type: 'buffer' });
  }
  const text = file.text().trimStart();
  if (/<(ss:)?Workbook\b/.test(file.head)) {
    // Refuses a document that is cut short.
    walkXml(text, {});
    return readBook(text, { ...OPTIONS, type: 'string' });
  }
  if (text.match(/<table\b/gi)?.length !== text.match(/<\/table\b/gi)?.length) throw isDamaged();
  warn('The file is a web page. Its tables were read as they are shown, so its numbers may have been rounded.');
  // Its text stays text, so that dates and decimal commas are judged as in any other table.
  return readBook(decodeEntities(text.slice(text.search(/<table\b/i))), { ...OPTIONS, type: 'string', raw: true });
}

function toSheet(name: string, source: WorkSheet, from1904: boolean, warn: Warn): Sheet {
  const percentColumns = new Set<number>();
  const formats = new Map<unknown, NumberFormat>();
  function toCell(cell: CellObject | undefined, column: number): Cell {
    if (cell?.v === undefined) return '';
    if (cell.t === 'e') return ERRORS.get(String(cell.v)) ?? '#N/A';
    if (typeof cell.v !== 'number')
      return cell.t === 'b' ? String(Number(cell.v)) : String(cell.v).replaceAll('\0', '');
    const format = formats.get(cell.z) ?? classifyNumberFormat(0, String(cell.z ?? ''));
    formats.set(cell.z, format);
    if (format === 'percent') percentColumns.add(column);
    return Number.isFinite(cell.v) ? numberCell(cell.v, format, from1904) : '#NUM!';
  }
  const data = (source['!data'] ?? []) as (CellObject[] | undefined)[];
  enforceLimit('rows', data.length);
  let cells = 0;
  const rows = Array.from(data, (row = []) => {
    enforceLimit('columns', row.length);
    enforceLimit('cells', (cells += row.length));
    return Array.from(row, toCell);
  });
  const merges = (source['!merges'] ?? []).map(({ s, e }) => ({ top: s.r, bottom: e.r, left: s.c, right: e.c }));
  fillMergedCells(name, rows, merges, warn);
  return { name, rows, percentColumns, from1904 };
}

export const read: Read = (file, { hints, warn }) => {
  let book: WorkBook;
  try {
    book = withinTime(file.bytes.length, () => openBook(file, warn));
  } catch (error) {
    throw error instanceof InputError ? error : isDamaged();
  }
  const { SheetNames: sheetNames, Sheets: sheets } = book;
  if (sheetNames.length === 0 || !sheetNames.every((name) => Object.hasOwn(sheets, name))) throw isDamaged();
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return {
    sheetNames,
    sheets: chooseSheets(sheetNames, hints.sheet).map((name) => toSheet(name, sheets[name], from1904, warn)),
  };
};
