// Read here, as xlsx is, since the library of old workbooks takes 2 kB for each row before any limit can hold.
import { InputError } from '../../../base/errors.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { fillMergedCells, type Merge } from '../cells/merged.ts';
import { numberCell } from '../cells/number-format.ts';
import type { Cell } from '../cells/sheet.ts';
import { unpack } from '../cells/unpack.ts';
import { chooseSheets } from '../choose-sheets.ts';
import type { GivenFile, Read } from '../format.ts';
import { quote } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { walkXml, type Attributes } from '../walk-xml.ts';
import { hasPassword, isDamaged } from '../cells/refusals.ts';

interface GrowingSheet {
  readonly name: string;
  readonly rows: Cell[][];
  readonly percentColumns: Set<number>;
  readonly merges: Merge[];
  hasUncalculated?: boolean;
}

/** What these hold is beside the value of a cell. */
const ASIDES = new Set(['annotation', 'frame', 'shapes', 'tracked-changes', 'custom-shape', 'dde-links']);
const ERROR = /^(#[A-Z/\d]+[!?]?|Err:\d+)$/;

function readContent(file: GivenFile): string | Uint8Array {
  if (file.head.startsWith('<')) return file.text().trimStart();
  const parts = unpack(file.bytes, /^(content\.xml|META-INF\/manifest\.xml)$/i);
  if (new TextDecoder().decode(parts.get('meta-inf/manifest.xml')).includes('encryption-data')) throw hasPassword();
  const content = parts.get('content.xml');
  if (!content) throw isDamaged();
  return content;
}

function timeCell(duration: string): Cell {
  const [, hours, minutes, seconds] = /^PT(\d+)H(\d+)M([\d.]+)S$/.exec(duration)?.map(Number) ?? [];
  const days = (3600 * hours + 60 * minutes + seconds) / SECONDS_PER_DAY;
  return days <= 1 ? numberCell(days, 'time', false) : Number.isNaN(days) ? duration : days;
}

function dateCell(written: string, showsNoDay: boolean): string {
  const time = Date.parse(`${written.length > 10 ? written : `${written}T00:00`}Z`);
  if (Number.isNaN(time)) return written;
  // A column of times that was filled by adding an hour drifts to 00:59:59.999.
  const text = new Date(1000 * Math.round(time / 1000))
    .toISOString()
    .slice(0, 19)
    .replace('T00:00:00', '')
    .replace('T', ' ');
  return showsNoDay ? text.replace(/-01$/, '') : text;
}

function toCell(attributes: Attributes, shown: string, monthStyles: ReadonlySet<string | undefined>): Cell {
  const type = attributes['office:value-type'];
  // A formula that failed may still store a zero.
  if (type === undefined || type === 'string' || ERROR.test(shown))
    return shown || (attributes['office:string-value'] ?? '');
  if (type === 'date')
    return dateCell(attributes['office:date-value'] ?? shown, monthStyles.has(attributes['table:style-name']));
  if (type === 'time') return timeCell(attributes['office:time-value'] ?? shown);
  if (type === 'boolean') return String(Number(attributes['office:boolean-value'] === 'true'));
  const value = Number(attributes['office:value'] || NaN);
  return Number.isFinite(value) ? numberCell(value, type === 'percentage' ? 'percent' : 'number', false) : shown;
}

function readCount(attributes: Attributes, name: string): number {
  const count = Number(attributes[name] ?? 1);
  if (!Number.isInteger(count) || count < 1) throw isDamaged();
  return count;
}

export const read: Read = (file, { hints, warn }, onProgress) => {
  const sheets: GrowingSheet[] = [];
  // Date styles that show no day, and the cells' styles that use them.
  const monthStyles = new Set<string | undefined>();
  let dateStyle: string | undefined;
  let [isSpreadsheet, from1904, asides, cellCount] = [false, false, 0, 0];
  let [row, column, rowRepeats, shown] = [0, 0, 1, ''];
  let cells: Cell[] = [];
  let cell: Attributes | undefined;

  function endCell(sheet: GrowingSheet, attributes: Attributes, isCovered: boolean): void {
    const value = isCovered ? '' : toCell(attributes, shown.trim(), monthStyles);
    const end = column + readCount(attributes, 'table:number-columns-repeated');
    if (value !== '') {
      enforceLimit('columns', end);
      while (cells.length < end) cells.push(cells.length < column ? '' : value);
      if (attributes['office:value-type'] === 'percentage')
        for (let at = column; at < end; at++) sheet.percentColumns.add(at);
      const [high, wide] = [
        readCount(attributes, 'table:number-rows-spanned'),
        readCount(attributes, 'table:number-columns-spanned'),
      ];
      if (high * wide > 1)
        sheet.merges.push({ top: row, bottom: row + high - 1, left: column, right: column + wide - 1 });
    } else if (attributes['table:formula'] && !attributes['office:value-type']) sheet.hasUncalculated = true;
    column = end;
  }

  /** Empty rows are repeated to the foot of a sheet, and cost nothing unless something follows them. */
  function endRow({ rows }: GrowingSheet): void {
    if (cells.length > 0) {
      enforceLimit('rows', row + rowRepeats);
      enforceLimit('cells', (cellCount += cells.length * rowRepeats + 4 * (row - rows.length)));
      while (rows.length < row + rowRepeats) rows.push(rows.length < row ? [] : cells.slice());
    }
    row += rowRepeats;
  }

  function open(tag: string, attributes: Attributes): void {
    if (ASIDES.has(tag)) asides++;
    if (asides > 0) return;
    if (cell) shown += ['s', 'tab', 'line-break', 'p'].includes(tag) ? ' ' : '';
    else if (tag === 'table-cell' || tag === 'covered-table-cell') [cell, shown] = [attributes, ''];
    else if (tag === 'table-row')
      [cells, column, rowRepeats] = [[], 0, readCount(attributes, 'table:number-rows-repeated')];
    else if (tag === 'spreadsheet') isSpreadsheet = true;
    else if (tag === 'null-date') from1904 = attributes['table:date-value']?.startsWith('1904') ?? false;
    else if (tag === 'date-style') monthStyles.add((dateStyle = attributes['style:name'] ?? ''));
    else if (tag === 'day') monthStyles.delete(dateStyle);
    else if (tag === 'style' && monthStyles.has(attributes['style:data-style-name']))
      monthStyles.add(attributes['style:name'] ?? '');
    else if (tag === 'table') {
      sheets.push({ name: attributes['table:name'] ?? '', rows: [], percentColumns: new Set(), merges: [] });
      row = 0;
    }
  }

  function close(tag: string): void {
    if (ASIDES.has(tag)) asides--;
    const sheet = asides === 0 && sheets.at(-1);
    if (!sheet) return;
    if (tag === 'table-row') endRow(sheet);
    if (!cell || !tag.endsWith('table-cell')) return;
    endCell(sheet, cell, tag !== 'table-cell');
    cell = undefined;
  }

  const text = (piece: string): void => void (cell && asides === 0 && (shown += piece));
  walkXml(readContent(file), { open, close, text }, onProgress);
  if (!isSpreadsheet)
    throw new InputError(
      'This is an OpenDocument file, but no spreadsheet. If it shows a table, copy that and paste the cells.',
    );
  const sheetNames = sheets.map(({ name }) => name);
  const chosen = chooseSheets(sheetNames, hints.sheet);
  return {
    sheetNames,
    sheets: sheets
      .filter(({ name }) => chosen.includes(name))
      .map(({ name, rows, percentColumns, merges, hasUncalculated }) => {
        if (hasUncalculated)
          warn(
            `Sheet ${quote(name)} has formulas with no stored result, read as gaps. Open the workbook in a spreadsheet and save it.`,
          );
        fillMergedCells(name, rows, merges, warn);
        return { name, rows, percentColumns, from1904 };
      }),
  };
};
