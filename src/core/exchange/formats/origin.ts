// What is noted of each column as it is read, for its series to remember.
import type { ReadAs } from '../../base/series.ts';
import type { Column, TableLayout } from './column.ts';
import { withoutDates } from './file-names.ts';

const HEADINGS_REMEMBERED = 50;

const DATE_ORDERS = { dmy: '(day first)', mdy: '(month first)', ymd: '(year first)' };

/** A long file shows the order of its dates and its decimal mark, where a file of a few days may not. */
function settledHints(layout: TableLayout | undefined): ReadAs['settled'] {
  if (!layout) return {};
  const order = Object.entries(DATE_ORDERS).find(([, words]) => layout.dateFormat.includes(words));
  return { decimal: layout.decimal, ...(order && { dateOrder: order[0] }) };
}

/** What the file says of the place, beside the column's name. */
function describeStation({ qualifiers, sheet, unit }: Column): string {
  const isOfPlace = (text: string): boolean => text !== sheet && text !== unit?.symbol && !/^column [A-Z]+$/.test(text);
  return withoutDates(qualifiers.filter(isOfPlace).join(' '));
}

export function withOrigins(
  columns: readonly Column[],
  file: string,
  format: string,
  layouts: readonly TableLayout[],
): Column[] {
  const headings = columns.slice(0, HEADINGS_REMEMBERED).map(({ name }) => name);
  return columns.map((column) => ({
    ...column,
    origin: {
      file,
      format,
      sheet: column.sheet,
      column: column.name,
      unit: column.unit?.symbol ?? column.unknownUnit ?? '',
      station: describeStation(column),
      headings,
      hints: {},
      settled: settledHints(layouts.find(({ sheet }) => sheet === column.sheet) ?? layouts.at(0)),
    },
  }));
}
