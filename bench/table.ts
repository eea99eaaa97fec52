import { plainColumns, type Row } from '../src/core/base/tables/table.ts';
import { terminalTable } from '../src/core/base/tables/text.ts';

/** Measurements, whose headings give their own units. */
export function table(headings: readonly string[], rows: readonly Row[]): string {
  return terminalTable({ columns: plainColumns(...headings), rows }, 'si');
}
