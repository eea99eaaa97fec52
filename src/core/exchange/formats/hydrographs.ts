/** A file of instantaneous flows, by date or by elapsed time. */
import { InputError, unlessRefused } from '../../base/errors.ts';
import type { Instant } from '../../base/time.ts';
import { plural, toStored, unitOf, type UnitSystem } from '../../base/units.ts';
import { fold } from './cells/words.ts';
import { atInstants } from './clocks.ts';
import type { Column } from './column.ts';
import { quote, type Hints, type Warn } from './hints.ts';
import { possibleMeanings } from './meaning.ts';
import type { OpenedFile } from './open.ts';
import { createContext, openDataFile, readOpenedFile, type Reading } from './read.ts';
import { findBlocks, turnedIfDatesRunAcross } from './table/find-axes.ts';
import { readMeasure } from './table/measure.ts';

export interface HydrographFile extends Reading {
  /** If not, its times count from `startsAt`. */
  readonly isDated: boolean;
}

function hasDates({ series, sheets }: OpenedFile, hints: Hints): boolean {
  const isDated = (rows: OpenedFile['sheets'][number]['rows']): boolean =>
    turnedIfDatesRunAcross(rows) !== undefined || (unlessRefused(() => findBlocks(rows, hints)) ?? []).length > 0;
  return series.length > 0 || sheets.some(({ rows }) => isDated(rows));
}

/** `startsAt` is the ISO time of zero, for a file that has no dates. */
export function readHydrographFile(
  bytes: Uint8Array,
  fileName: string,
  given: Hints,
  startsAt: string,
): HydrographFile {
  const hints = { ...given, startsAt: undefined };
  const opening = createContext(hints);
  const file = openDataFile(bytes, opening);
  function read(more: Hints, ...warnings: string[]): Reading {
    const context = createContext({ ...hints, ...more });
    [...opening.warnings, ...warnings].forEach(context.warn);
    return readOpenedFile(file, fileName, context);
  }
  // A count of hours or minutes can pass for years, and no flood is given by the year or the month.
  const dated = hasDates(file, { ...hints, dateColumns: undefined }) ? read({}) : undefined;
  if (dated?.columns.every(({ precision }) => precision === 'day')) return { ...dated, isDated: true };
  const isHeaded =
    hints.dateColumns || file.sheets.some(({ rows }) => unlessRefused(() => findBlocks(rows, { ...hints, startsAt })));
  if (isHeaded) return { ...read({ startsAt }), isDated: false };
  if (dated)
    throw new InputError(`${fileName} has a value for each month or year. A flood needs flows by the day or finer.`);
  const guess =
    'No column holds dates, or is headed as hours, minutes or days. The first was taken for hours from the start (--date-columns).';
  const counted = read({ startsAt, dateColumns: ['1'] }, guess);
  if (counted.tables.some(({ columns }) => /\b(s|secs?|seconds?)\b/.test(fold(columns[0]?.heading ?? ''))))
    throw new InputError(`${fileName} counts seconds. Give its times in minutes, hours or days.`);
  return { ...counted, isDated: false };
}

/** By its unit, or with none, by its heading. */
export function mayBeFlow(column: Column): boolean {
  if (column.unit) return possibleMeanings(column).some(({ quantity }) => quantity === 'flow');
  const { quantities } = readMeasure(column.name);
  return quantities.length === 0 || quantities.includes('flow');
}

export interface TimedFlows {
  readonly instants: readonly Instant[];
  readonly flows: readonly number[];
}

/** With no unit, a column is in the flow of `system`. A gap is left out, and so is bridged by a straight line. */
export function instantaneousFlows(
  column: Column,
  system: UnitSystem,
  zone: string | undefined,
  warn: Warn,
): TimedFlows {
  const name = quote(column.name);
  if (column.tracks.length > 1)
    throw new InputError(`${name} is an ensemble or an archive, and a flood is one hydrograph.`);
  const usual = unitOf('flow', system);
  const meaning = column.unit
    ? possibleMeanings(column).find(({ quantity }) => quantity === 'flow')
    : { unit: usual, per: undefined };
  if (!meaning || meaning.per)
    throw new InputError(
      `${name} is in ${column.unit?.symbol}, which is not a flow at an instant. Correct the unit (--unit).`,
    );
  if (!column.unit)
    warn(`${name} has no unit, and was taken to be in ${usual.symbol}, as the project’s flows are (--unit).`);
  const { times, values } = atInstants(column, column.tracks[0], zone, warn);
  const rows = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
  if (rows.length < 2) throw new InputError(`${name} has only one flow, and a flood needs at least two.`);
  const missing = rows[rows.length - 1] - rows[0] + 1 - rows.length;
  if (missing > 0) warn(`${name} lacks ${plural(missing, 'value')}. Straight lines join the flows on either side.`);
  const flows = rows.map((row) => toStored(values[row], meaning.unit));
  if (!flows.every(Number.isFinite)) throw new InputError(`${name} holds a number too large to convert.`);
  if (flows.some((flow) => flow < 0)) warn(`${name} has negative flows, which take water out of the river.`);
  return { instants: rows.map((row) => Math.round(1000 * times[row])), flows };
}
