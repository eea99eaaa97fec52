/** An xlsx workbook, written row by row: a zip archive of SpreadsheetML (ECMA-376), with text inline in its cells. */
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { clamp } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import {
  numberText,
  timeText,
  type OutputCell,
  type Sink,
  type TableSource,
  type TimeCell,
} from '../../../base/tables.ts';
import { calendarIn, dayOf, MILLISECONDS_PER_DAY, MILLISECONDS_PER_MINUTE } from '../../../base/time.ts';
import { formatNumber } from '../../../base/units.ts';
import { columnLetter } from '../cells/sheet.ts';
import { escapeMarkup } from '../markup.ts';

export const ABOUT_SHEET = 'About this export';

const SHEET_ROWS = 1_048_576;
const SHEET_COLUMNS = 16_384;
/** A plain zip archive holds parts of up to 4 GB, and a number's cell takes up to 55 bytes. */
const SHEET_CELLS = 75_000_000;
/** Spreadsheets have no dates before this one that they all agree on. */
const FIRST_SHEET_DAY = dayOf(1900, 3, 1);
const SERIAL_ORIGIN = dayOf(1899, 12, 30);

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const SPREADSHEET = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Places in the `cellXfs` of `STYLES`. */
const STYLE = { text: 1, heading: 2, day: 3, month: 4, minute: 5, second: 6 };
const DATE_FORMATS = ['yyyy-mm-dd', 'yyyy-mm', 'yyyy-mm-dd hh:mm', 'yyyy-mm-dd hh:mm:ss'];
const FIRST_OWN_FORMAT = 164;
const cellFormat = (numberFormat: number, font = 0): string =>
  `<xf numFmtId="${numberFormat}" fontId="${font}" fillId="0" borderId="0" applyNumberFormat="1" applyFont="1"/>`;
const STYLES = [
  `<styleSheet ${SPREADSHEET}>`,
  `<numFmts count="${DATE_FORMATS.length}">`,
  ...DATE_FORMATS.map((code, at) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + at}" formatCode="${code}"/>`),
  '</numFmts>',
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>',
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  `<cellXfs count="${STYLE.day + DATE_FORMATS.length}">${cellFormat(0)}${cellFormat(49)}${cellFormat(49, 1)}`,
  ...DATE_FORMATS.map((_, at) => cellFormat(FIRST_OWN_FORMAT + at)),
  '</cellXfs>',
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
  '</styleSheet>',
].join('');

/** A reader takes `_x0041_` for the letter A, unless its first underscore is itself escaped. */
function sheetText(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_').replace(/[^\n\t]+/g, escapeMarkup);
}

/** A sheet knows no time zones, so a time is what the project's clocks show. */
function sheetDate(cell: TimeCell): { day: number; style: number } {
  if ('day' in cell) return { day: cell.day, style: cell.monthly ? STYLE.month : STYLE.day };
  const time = calendarIn(cell.zone).clockTime(cell.instant);
  return { day: time / MILLISECONDS_PER_DAY, style: time % MILLISECONDS_PER_MINUTE ? STYLE.second : STYLE.minute };
}

function cellXml(cell: OutputCell, place: string, textStyle: number): string {
  if (cell === null || Number.isNaN(cell)) return '';
  if (typeof cell === 'number' && Number.isFinite(cell)) return `<c r="${place}"><v>${numberText(cell)}</v></c>`;
  const date = typeof cell === 'object' && sheetDate(cell);
  if (date && date.day >= FIRST_SHEET_DAY)
    return `<c r="${place}" s="${date.style}"><v>${numberText(date.day - SERIAL_ORIGIN)}</v></c>`;
  const text = sheetText(typeof cell === 'object' ? timeText(cell) : String(cell));
  return `<c r="${place}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

/** A column too narrow for a time shows only hashes. */
function columnWidth(heading: string, firstCell?: OutputCell): number {
  const isTime = typeof firstCell === 'object' && firstCell !== null && 'instant' in firstCell;
  return clamp(heading.length + 2, isTime ? 20 : 12, 50);
}

function* sheetXml({ headings, batches }: TableSource): Iterable<string> {
  const letters: string[] = [];
  let rowNumber = 0;
  function rowXml(row: readonly OutputCell[], textStyle: number): string {
    rowNumber++;
    const cells = row.map((cell, at) => cellXml(cell, `${(letters[at] ??= columnLetter(at))}${rowNumber}`, textStyle));
    return `<row r="${rowNumber}">${cells.join('')}</row>`;
  }
  function startXml(firstRow: readonly OutputCell[] = []): string {
    const columns = headings.map(
      (heading, at) =>
        `<col min="${at + 1}" max="${at + 1}" width="${columnWidth(heading, firstRow[at])}" customWidth="1"/>`,
    );
    return `${columns.length > 0 ? `<cols>${columns.join('')}</cols>` : ''}<sheetData>${rowXml(headings, STYLE.heading)}`;
  }
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield `<worksheet ${SPREADSHEET}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>`;
  for (const rows of batches) {
    if (rowNumber === 0) yield startXml(rows[0]);
    yield rows.map((row) => rowXml(row, STYLE.text)).join('');
  }
  if (rowNumber === 0) yield startXml();
  yield '</sheetData></worksheet>';
}

function refuseTooLarge({ rowCount, headings: { length } }: TableSource): void {
  const amounts = [
    [rowCount, SHEET_ROWS - 1, 'rows'],
    [length, SHEET_COLUMNS, 'columns'],
    [rowCount * length, SHEET_CELLS, 'cells'],
  ] as const;
  for (const [count, most, what] of amounts) {
    if (count <= most) continue;
    throw new InputError(
      `The table is too large for a spreadsheet: it has ${formatNumber(count)} ${what}, and a sheet holds ${formatNumber(most)}. Export it as CSV.`,
    );
  }
}

function sheetNames(tables: readonly TableSource[]): string[] {
  const taken = new Set([ABOUT_SHEET.toLowerCase()]);
  return tables.map(({ name }, index) => {
    const plain =
      name
        .replace(/[\p{Cc}[\]:*?/\\'"<>&]/gu, ' ')
        .slice(0, 26)
        .toWellFormed()
        .trim() || 'Sheet';
    const sheet = taken.has(plain.toLowerCase()) ? `${plain} ${index + 1}` : plain;
    taken.add(sheet.toLowerCase());
    return sheet;
  });
}

/** Last in the workbook, so that whatever reads the first sheet finds the table. */
function aboutSheets(tables: readonly TableSource[]): TableSource[] {
  const notes = tables.flatMap(({ notes = [] }) => notes);
  return notes.length > 0
    ? [{ name: ABOUT_SHEET, headings: [ABOUT_SHEET], rowCount: notes.length, batches: [notes] }]
    : [];
}

function relationshipsXml(targets: readonly (readonly [type: string, target: string])[]): string {
  const listed = targets.map(
    ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${listed.join('')}</Relationships>`;
}

function contentTypesXml(sheetPaths: readonly string[]): string {
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('workbook.xml', 'sheet.main'),
    override('styles.xml', 'styles'),
    ...sheetPaths.map((path) => override(path, 'worksheet')),
    '</Types>',
  ].join('');
}

export function writeWorkbook(tables: readonly TableSource[], sink: Sink): void {
  tables.forEach(refuseTooLarge);
  const sheets = [...tables, ...aboutSheets(tables)];
  const names = [...sheetNames(tables), ABOUT_SHEET];
  const paths = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const listed = sheets.map(
    (_, at) => `<sheet name="${sheetText(names[at])}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );

  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    sink(bytes);
  });
  function add(path: string, pieces: Iterable<string>): void {
    // Digits hardly pack closer at a higher level, and take much longer.
    const part = new ZipDeflate(path, { level: 1 });
    archive.add(part);
    part.push(strToU8(DECLARATION));
    for (const piece of pieces) part.push(strToU8(piece));
    part.push(new Uint8Array(), true);
  }
  add('[Content_Types].xml', [contentTypesXml(paths)]);
  add('_rels/.rels', [relationshipsXml([['officeDocument', 'xl/workbook.xml']])]);
  add('xl/workbook.xml', [
    `<workbook ${SPREADSHEET} xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${listed.join('')}</sheets></workbook>`,
  ]);
  add('xl/_rels/workbook.xml.rels', [
    relationshipsXml([...paths.map((path) => ['worksheet', path] as const), ['styles', 'styles.xml']]),
  ]);
  add('xl/styles.xml', [STYLES]);
  sheets.forEach((sheet, at) => add(`xl/${paths[at]}`, sheetXml(sheet)));
  archive.end();
}
