// Tables that are not time series, such as a list of policies.
import { InputError } from '../../base/errors.ts';
import { columnLetter, isBlank, cellText, tidyText, countColumns, type Row } from './cells/sheet.ts';
import { quote, type Hints } from './hints.ts';
import { openFile } from './open.ts';
import { createContext } from './read.ts';
import { looksNumeric } from './cells/number-text.ts';
import { scanColumn, settleDecimals } from './table/numbers.ts';

export interface PlainTable {
  readonly headings: readonly string[];
  /** The text of each cell, one for each heading. */
  readonly rows: readonly (readonly string[])[];
  /** Of each row in the file, from 1. */
  readonly rowNumbers: readonly number[];
  readonly warnings: readonly string[];
  /** The numbers of each of these columns, under one decimal mark. Refuses a cell that is not one, by its row. */
  numbers(columns: readonly number[]): Float64Array[];
}

/** Reads the first table of a text file or a workbook, under any titles and comments. */
export function readPlainTable(bytes: Uint8Array, hints: Hints = {}): PlainTable {
  const context = createContext(hints);
  const filled = (row: Row): number => row.reduce<number>((count, cell) => count + Number(!isBlank(cell)), 0);
  const { sheets } = openFile(bytes, context);
  const sheet =
    sheets.find(({ rows }) => rows.some((row) => filled(row) > 1 && row.some(looksNumeric))) ?? sheets.at(0);
  const lines = (sheet?.rows ?? [])
    .map((row, index) => ({ row, number: index + 1, width: filled(row) }))
    .filter(({ row, width }) => width > 0 && !cellText(row.find((cell) => !isBlank(cell))).startsWith('```'));
  const widths = lines.map(({ width }) => width).sort((a, b) => a - b);
  const top = lines.findIndex(({ row, number, width }) =>
    hints.headerRow
      ? number === hints.headerRow
      : width >= 0.75 * widths[widths.length >> 1] && !/^# /.test(cellText(row[0])),
  );
  if (!sheet || top < 0) throw new InputError('The file holds no table.');
  const headings = lines[top].row.slice(0, lines[top].row.findLastIndex((cell) => !isBlank(cell)) + 1).map(tidyText);
  const body = lines.slice(top + 1).filter(({ row, width }) => width > 1 || !cellText(row[0]).startsWith('#'));
  const rows = body.map(({ row }) => row);
  const long =
    countColumns(rows) > headings.length && sheet.separator === 'comma'
      ? body.find(({ row }) => filled(row.slice(headings.length)) > 0)
      : undefined;
  if (long)
    throw new InputError(
      `Row ${long.number} has more cells than the header. If its numbers contain commas, save the file with semicolons or quotes.`,
    );
  const locate = (position: number, column: number): string =>
    `row ${body[position].number}, column ${quote(headings[column] || columnLetter(column))}`;
  return {
    headings,
    rows: rows.map((row) => headings.map((_, column) => tidyText(row[column]))),
    rowNumbers: body.map(({ number }) => number),
    warnings: [...context.warnings],
    numbers(columns) {
      const scanned = columns.map((column) => scanColumn(rows, column));
      for (const { values, index, flags, units } of scanned) {
        const bad =
          flags.size + units.size > 0
            ? rows.findIndex((row) => /[^\d\s.,e+-]/i.test(cellText(row[index])))
            : values.findIndex(Number.isNaN);
        if (bad < 0) continue;
        const text = cellText(rows[bad][index]);
        throw new InputError(
          text === ''
            ? `There is no number in ${locate(bad, index)}.`
            : `${quote(text)} in ${locate(bad, index)} is not a number.`,
        );
      }
      settleDecimals(scanned, { rows, separator: sheet.separator, locate }, context);
      return scanned.map(({ values }) => values);
    },
  };
}
