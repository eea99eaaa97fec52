// CSV, and any other table in text.
import Papa from 'papaparse';
import { InputError } from '../../../base/errors.ts';
import { numberText, timeText, type Note, type OutputCell, type Sink, type TableSource } from '../../../base/tables.ts';
import { splitText } from '../cells/delimited.ts';
import { FORMULA_START, countColumns } from '../cells/sheet.ts';
import type { Format } from '../format.ts';
import { enforceLimit } from '../limits.ts';

/** What files that no format has recognised may be, by how they begin. */
const OTHER_FILES: readonly [start: RegExp, advice: string][] = [
  [/^%PDF/, 'a PDF document. Copy its table, and paste the cells'],
  [/^\p{Cc}\x8b/u, 'a gzip archive. Unpack it first'],
  [/^GRIB.{3}[^\P{Cc}\s]/su, 'a GRIB file, as grids come in. Take the series from it as NetCDF or CSV'],
  [/^SQLite format/, 'a database or a project, not a data file'],
  [
    /^<(!doctype html|html|table|head|meta)\b/i,
    'a web page, not a data file. If it shows a table, copy that and paste the cells',
  ],
  [/^<(\?xml|!--|!DOCTYPE|[\w:]+\s+[\w:]+=)/, 'XML of a kind that is not read. Download the data as CSV'],
];

function csvCell(cell: OutputCell): string {
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? numberText(cell) : Number.isNaN(cell) ? '' : String(cell);
  if (typeof cell !== 'string') return cell ? timeText(cell) : '';
  // A spreadsheet set to another separator would split there, and could then find a formula.
  return Papa.unparse([[FORMULA_START.test(cell) ? `'${cell}` : cell]], { quotes: /[;\t]/.test(cell) });
}

const csvLine = (row: readonly OutputCell[]): string => `${row.map(csvCell).join(',')}\r\n`;

/** One line that begins with #, which most programs can be told to skip. */
const noteLine = ([label, text]: Note): string => csvLine([`# ${label}`, text.replace(/\s*[\r\n]\s*/g, ' ')]);

function writeCsv([{ notes = [], headings, batches }, ...others]: readonly TableSource[], sink: Sink): void {
  if (others.length > 0)
    throw new InputError(
      'A CSV file holds series of one step or one forecast archive, not a mix. Export them apart, or as xlsx.',
    );
  const encoder = new TextEncoder();
  let head = notes.map(noteLine).join('') + csvLine(headings);
  function write(lines: string): void {
    // Excel needs the byte-order mark to show m³/s; plain ASCII is kinder to scripts without it.
    const mark = head && /[^\0-\x7f]/.test(head + lines) ? '\ufeff' : '';
    sink(encoder.encode(mark + head + lines));
    head = '';
  }
  for (const rows of batches) write(rows.map(csvLine).join(''));
  if (head) write('');
}

export const csv = {
  name: 'CSV',
  reader: {
    read(file, { hints }, onProgress) {
      const other = OTHER_FILES.find(([start]) => start.test(file.head));
      if (other) throw new InputError(`This is ${other[1]}.`);
      if (!/\S/.test(file.text())) throw new InputError('The file is empty.');
      const sheet = splitText(file.text(), hints, onProgress);
      enforceLimit('columns', countColumns(sheet.rows));
      return { sheets: [sheet] };
    },
  },
  writer: { ending: 'csv', tables: writeCsv },
} as const satisfies Format;
