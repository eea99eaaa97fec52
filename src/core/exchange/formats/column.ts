import type { ReadAs, Sampling } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import type { FileUnit } from './units.ts';

export const SECONDS_PER_DAY = 86_400;

/** Ends the name of a made-up series in every file that Headrace writes. */
export const SYNTHETIC_SUFFIX = ' (synthetic)';

/** The values of one member of one forecast, or all the values of a plain series, as the file has them. */
export interface Track {
  readonly member?: string;
  readonly issued?: Day;
  /** The time of issue, counted as `times` are. */
  readonly issuedAt?: number;
  /** Seconds since 1970 on the file's own clock. */
  readonly times: Float64Array;
  /** In the file's unit. NaN marks a gap. */
  readonly values: Float64Array;
  /** The second value at each time that the clocks showed twice. */
  readonly repeats?: ReadonlyMap<number, number>;
  /** How the value at a time was filled in, where the file says so. */
  readonly marks?: ReadonlyMap<number, string>;
}

/** The clock of times that say their offset from UTC. The times of its tracks are all in its winter time. */
export interface FileClock {
  /** Seconds ahead of UTC. */
  readonly offset: number;
  /** From each of these times on, the file wrote a time that was so many seconds later. */
  readonly shifts: readonly (readonly [from: number, shift: number])[];
  /** Where no zone is known, days are those of winter time and not those written. */
  readonly setsDays?: boolean;
  /** The first name that stood for an offset, such as EDT, and that offset. */
  readonly name?: string;
  readonly nameOffset?: number;
}

/** The step of the dates in a file. Dekads are the 1st to the 10th, the 11th to the 20th, and the rest of a month. */
export type FileStep =
  | { readonly unit: 'second'; readonly count: number; readonly regular: boolean }
  | { readonly unit: 'day' | 'month' | 'dekad' | 'half month'; readonly count: number };

/** How exactly the dates are written. */
export type Precision = 'year' | 'month' | 'day';

/** What will become one series. */
export interface Column {
  readonly name: string;
  /** The name without a unit at its end, or the place alone. It may name the series to replace. */
  readonly stem: string;
  /** Other names that it answers to, such as the heading as written. */
  readonly aliases: readonly string[];
  /** What tells it from another column of the same name, best first. */
  readonly qualifiers: readonly string[];
  readonly unit?: FileUnit;
  /** What the file gives as the unit, where that is not known. */
  readonly unknownUnit?: string;
  /** Text near the values that may say what they measure, such as the name of the sheet. */
  readonly topic: string;
  /** Where it stands in a file that has a catalogue. */
  readonly path?: string;
  /** Empty unless the file is a workbook. */
  readonly sheet: string;
  readonly precision: Precision;
  /** Each time marks the end of its step. */
  readonly endStamped: boolean;
  /** The times are instants. In a table, a date may instead name the whole of its day. */
  readonly instants?: boolean;
  /** Where the file states it. */
  readonly step?: FileStep;
  readonly clock?: FileClock;
  /** That of times with no offset, where it is not the project's. */
  readonly zone?: string;
  /** What the file says that its values are, and what the user does. */
  readonly sampling?: Sampling;
  readonly samplingGiven?: Sampling;
  /** Values under a day apart stay so. */
  readonly keepsStep?: boolean;
  readonly tracks: readonly Track[];
  readonly synthetic?: boolean;
  /** Its latest file, and how that was read. */
  readonly origin?: Omit<ReadAs, 'source'>;
  /** In words, if it was joined from several. */
  readonly files?: string;
  /** The stored series whose way of reading it was read with. */
  readonly continues?: string;
}

export type ColumnRole = 'date' | 'value' | 'key' | 'ignored';

/** How one table was read, for the user to check. Rows count from 1. */
export interface TableLayout {
  readonly sheet: string;
  readonly headerRows: readonly number[];
  readonly firstRow: number;
  readonly lastRow: number;
  readonly dateFormat: string;
  readonly decimal: 'point' | 'comma';
  readonly columns: readonly { readonly index: number; readonly heading: string; readonly role: ColumnRole }[];
}
