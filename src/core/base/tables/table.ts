/**
 * The one table. Numbers are in stored units, and are converted only as it is rendered: by `tableText` for the window,
 * `terminalTable`, `fileTable` and the reports' `reportTable`.
 */
import type { Instant, TimeZone } from '../time/calendar.ts';
import { isoDate, type Day } from '../time/dates.ts';
import { describeInstant, isoTime } from '../time/times.ts';
import type { Quantity } from '../units/quantities.ts';

export interface Column {
  /** Without its unit, which is added for the unit system. */
  readonly label: string;
  readonly quantity?: Quantity;
  /** It is an amount for each unit of this quantity, such as power for each unit of flow. */
  readonly per?: Quantity;
  /** Its durations, which are stored in days, are given in hours. */
  readonly inHours?: boolean;
  /** Its numbers are errors or deviations, which the zero of a temperature scale does not shift. */
  readonly isSpread?: boolean;
  /** What a label that is a code stands for. A file says it above the table. */
  readonly meaning?: string;
  /** Significant digits to show. A file holds them all. */
  readonly digits?: number;
}

/** A place in time. It is not text, so that a workbook gets a date, and each rendering words it in one place. */
export type TimeCell =
  { readonly day: Day; readonly monthly?: boolean } | { readonly instant: Instant; readonly zone?: TimeZone };

export interface DetailedCell extends Pick<Column, 'digits' | 'isSpread'> {
  readonly value: number | string | undefined;
  /** In place of the column's, where rows differ in what they measure. Text is followed by its unit, as a heading is. */
  readonly quantity?: Quantity;
  /** The number is followed by its unit, since neither its column nor its row gives it. */
  readonly showsUnit?: boolean;
  /** It is a difference: it is shown with its sign, and converted without the unit's offset. */
  readonly signed?: boolean;
  /** The spread about the value, such as that of an ensemble's members. */
  readonly range?: readonly [low: number, high: number];
  readonly tone?: 'good' | 'bad' | 'muted';
  /** It is the best of its row. */
  readonly isBest?: boolean;
  /** Shown after the value. A file has it in a column of its own. */
  readonly note?: string;
}

/** An absent value is shown as a dash, and is empty in a file. */
export type Cell = number | string | undefined | null | TimeCell | DetailedCell;
export type Row = readonly Cell[];

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** How to read it. */
  readonly note?: string;
}

/** A table too long to hold, whose rows are made as a file takes them. */
export interface StreamedTable extends Omit<Table, 'rows'> {
  readonly rowCount: number;
  readonly batches: Iterable<readonly (readonly (number | TimeCell)[])[]>;
}

/** Columns of text, or of numbers that have no unit. */
export function plainColumns(...labels: string[]): Column[] {
  return labels.map((label) => ({ label }));
}

export function quantityColumns(quantity: Quantity, labels: readonly string[], digits?: number): Column[] {
  return labels.map((label) => ({ label, quantity, digits }));
}

/** Columns of errors, such as an RMSE. */
export function errorColumns(quantity: Quantity, labels: readonly string[]): Column[] {
  return labels.map((label) => ({ label, quantity, isSpread: true, digits: 3 }));
}

export function isTimeCell(cell: Cell): cell is TimeCell {
  return typeof cell === 'object' && cell !== null && ('day' in cell || 'instant' in cell);
}

/** For a file: ISO 8601, with the zone's offset. */
export function timeText(cell: TimeCell): string {
  return 'instant' in cell ? isoTime(cell.instant, cell.zone) : isoDate(cell.day).slice(0, cell.monthly ? 7 : 10);
}

/** Any cell in its fullest form, with a time as its text. */
export function detailedCell(cell: Cell): DetailedCell {
  if (isTimeCell(cell)) return { value: 'instant' in cell ? describeInstant(cell.instant, cell.zone) : timeText(cell) };
  return typeof cell === 'object' && cell !== null ? cell : { value: cell ?? undefined };
}
