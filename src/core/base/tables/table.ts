/**
 * The one table. Numbers are in stored units, and are converted only as it is rendered: by `tableText` for the window,
 * `terminalTable`, `fileTable` and the reports' `reportTable`.
 */
import { isoDate } from '../time/dates.ts';
import type { Quantity } from '../units/quantities.ts';

export interface Column {
  /** Without its unit, which is added for the unit system. */
  readonly label: string;
  readonly quantity?: Quantity;
  /** Significant digits to show. A file holds them all. */
  readonly digits?: number;
}

/** A place in time. It is not text, so that a workbook gets a date, and each rendering words it in one place. */
export interface TimeCell {
  readonly day: number;
  readonly monthly?: boolean;
}

export interface DetailedCell {
  readonly value: number | string | undefined;
  /** In place of the column's, where rows differ in what they measure. Text is followed by its unit, as a heading is. */
  readonly quantity?: Quantity;
  readonly digits?: number;
  /** It is a difference: it is shown with its sign, and converted without the unit's offset. */
  readonly signed?: boolean;
  /** The spread about the value, such as that of an ensemble's members. */
  readonly range?: readonly [low: number, high: number];
  readonly tone?: 'good' | 'bad' | 'muted';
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

/** Columns of text, or of numbers that have no unit. */
export function plainColumns(...labels: string[]): Column[] {
  return labels.map((label) => ({ label }));
}

export function isTimeCell(cell: Cell): cell is TimeCell {
  return typeof cell === 'object' && cell !== null && 'day' in cell;
}

export function timeText({ day, monthly }: TimeCell): string {
  return isoDate(day).slice(0, monthly ? 7 : 10);
}

/** Any cell in its fullest form, with a time as its text. */
export function detailedCell(cell: Cell): DetailedCell {
  if (isTimeCell(cell)) return { value: timeText(cell) };
  return typeof cell === 'object' && cell !== null ? cell : { value: cell ?? undefined };
}
