import { describeStretch, findGaps, isTimed, memberName, writeBounds, type AnySeries } from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { plural, toShown, toStored, unitOf, type Quantity } from '../../base/units.ts';
import { seriesStatistics } from '../../numerics/statistics.ts';
import { writeOffset } from './cells/offsets.ts';
import { SECONDS_PER_DAY, type Column } from './column.ts';
import type { Conversion } from './convert.ts';
import { describeFileStep, isStoredStep } from './file-step.ts';
import { quote, type Warn } from './hints.ts';
import { convertAsAsked } from './own-step.ts';
import { createContext, describeSource, type Reading } from './read.ts';

/** A series as the file has it: `step`, `count` and `missing` are at the file's own step, over all members. */
export interface ColumnSummary extends Partial<NonNullable<Conversion['taken']>> {
  readonly name: string;
  readonly path?: string;
  /** Of `mean`; null where the file does not say. */
  readonly unit: string | null;
  readonly step: string;
  readonly start: string;
  readonly end: string;
  readonly count: number;
  readonly missing: number;
  readonly mean: number;
  readonly quantity: Quantity;
  readonly unitInFile: string | null;
  /** The plain mean of the numbers as the file has them, to check the reading against another program. */
  readonly meanInFile: number;
  readonly members: number;
  readonly forecasts: number;
}

function tally(arrays: readonly Float64Array[]): { count: number; total: number; length: number } {
  let [count, total, length] = [0, 0, 0];
  for (const values of arrays) {
    length += values.length;
    for (let index = 0; index < values.length; index++) {
      if (Number.isNaN(values[index])) continue;
      count++;
      total += values[index];
    }
  }
  return { count, total, length };
}

/** With no zone for the project, times are given on the file's own clock. */
function boundsToShow({ clock, zone }: Column, series: AnySeries, timeZone: TimeZone): { start: string; end: string } {
  if (timeZone !== undefined || !clock) return writeBounds(series, timeZone ?? zone);
  const [first, last] = [0, -1].map((at) =>
    writeBounds(series, writeOffset(clock.offset + (clock.shifts.at(at)?.[1] ?? 0))),
  );
  return { start: first.start, end: last.end };
}

export function summariseColumn(column: Column, conversion: Conversion<AnySeries>, timeZone?: TimeZone): ColumnSummary {
  const { series, fileStep, meaning, taken } = conversion;
  const stored = tally(series.forecasts?.flatMap(({ members }) => members) ?? series.members);
  const written = tally(
    column.tracks.flatMap(({ values, repeats }) => [values, Float64Array.from(repeats?.values() ?? [])]),
  );
  const sameStep = isTimed(series) || isStoredStep(fileStep);
  const seconds =
    fileStep.unit === 'second'
      ? fileStep.regular
        ? fileStep.count
        : 0
      : fileStep.count *
        SECONDS_PER_DAY *
        { day: 1, dekad: 10.1456, 'half month': 15.2184, month: 30.4369 }[fileStep.unit];
  const expected = column.tracks.reduce(
    (total, { times }) => total + (seconds > 0 ? Math.round((times[times.length - 1] - times[0]) / seconds) + 1 : 0),
    0,
  );
  const { count, length } = sameStep ? stored : { count: written.count, length: Math.max(written.length, expected) };
  const asWritten = toStored(written.total / written.count, meaning.unit);
  // Amounts that fill no whole day still have a rate.
  const ofStored =
    stored.count === 0 && meaning.per === 'step' && seconds > 0
      ? (asWritten * SECONDS_PER_DAY) / seconds
      : stored.total / stored.count;
  const mean =
    series.step === 'irregular' ? seriesStatistics(series).mean : sameStep || meaning.per ? ofStored : asWritten;
  const shown = unitOf(series.quantity, 'si');
  return {
    name: column.name,
    ...(column.path !== undefined && { path: column.path }),
    unit: shown.symbol || (column.unit?.symbol ?? null),
    step: isTimed(series) ? series.step : describeFileStep(fileStep),
    ...boundsToShow(column, series, timeZone),
    count,
    missing: length - count,
    mean: toShown(mean, shown),
    quantity: series.quantity,
    unitInFile: column.unit?.symbol ?? null,
    meanInFile: written.total / written.count,
    members: series.members.length,
    forecasts: series.forecasts?.length ?? 0,
    ...taken,
  };
}

/** Names the first gap, and the member that has it. */
export function warnOfGaps(series: AnySeries, warn: Warn, timeZone?: TimeZone): void {
  const gaps = series.forecasts ? [] : findGaps(series);
  if (gaps.length === 0) return;
  const member = series.members.length > 1 ? ` in member ${quote(memberName(series, gaps[0].member))}` : '';
  warn(
    `${quote(series.name)} has ${gaps.length === 1 ? 'a gap' : `${plural(gaps.length, 'gap')}, the first`}${member} ${describeStretch(series, gaps[0], timeZone)}.`,
  );
}

export function inspectReading(reading: Reading): { series: ColumnSummary[]; warnings: string[] } {
  const { warn, warnings } = createContext({});
  const series = reading.columns.map((column) => {
    const conversion = convertAsAsked(column, { source: describeSource(reading, column), warn });
    if (conversion.series.members.length > 1) warnOfGaps(conversion.series, warn);
    return summariseColumn(column, conversion);
  });
  return { series, warnings: [...reading.warnings, ...warnings] };
}
