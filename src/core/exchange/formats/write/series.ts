import { extent, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import {
  describeResolution,
  describeSource,
  firstTick,
  isTimed,
  labelMarks,
  lastTick,
  memberName,
  minutesInStep,
  tickIndex,
  type AnySeries,
  type Tick,
} from '../../../base/series.ts';
import type { Note, OutputCell, OutputTable } from '../../../base/tables.ts';
import { calendarIn, isoTime, type TimeZone } from '../../../base/time.ts';
import { capitalised, unitOf, type UnitSystem } from '../../../base/units.ts';
import { SYNTHETIC_SUFFIX } from '../column.ts';
import { findWriter, type SeriesFormat } from '../registry.ts';
import { MARKS_SUFFIX } from '../table/roles.ts';
import { headingLabel, writtenValue } from './labels.ts';
import { writeTables } from './table.ts';

export type { SeriesFormat };

function memberLabel(series: AnySeries, member: number): string {
  return series.members.length > 1 ? `${series.name} member ${memberName(series, member)}` : series.name;
}

/**
 * A sheet shows a time on the project's clocks, with no offset. Where the order of the rows would not tell which of two
 * hours that is, as at an end or a mark, the time is written as text with its offset, as it always is in CSV.
 */
function tickCells(series: AnySeries, singledOut: readonly Tick[], zone: TimeZone): (tick: Tick) => OutputCell {
  if (!isTimed(series)) return (day) => ({ day, monthly: series.step === 'month' });
  const { clockTime, instantsAt } = calendarIn(zone);
  const areClear = singledOut.every((tick) => instantsAt(clockTime(tick)).length === 1);
  const isClear = zone === undefined || (areClear && !series.forecasts && 60 % minutesInStep(series.step) === 0);
  return isClear ? (instant) => ({ instant, zone }) : (instant) => isoTime(instant, zone);
}

function plainTable(all: readonly AnySeries[], system: UnitSystem, timeZone: TimeZone): OutputTable {
  const [start, last] = extent(all.flatMap((series) => [series.start, lastTick(series)]));
  const grid = { ...all[0], start };
  const columns = all.flatMap((series) =>
    series.members.flatMap((values, member) => {
      const [offset, unit, marks] = [
        tickIndex(grid, series.start),
        unitOf(series.quantity, system),
        labelMarks(series, member),
      ];
      const label = memberLabel(series, member);
      return [
        {
          heading: `${label} [${headingLabel(series, system)}]`,
          cell: (row: number): OutputCell => writtenValue(values[row - offset] ?? NaN, unit),
        },
        ...(marks.size > 0
          ? [{ heading: label + MARKS_SUFFIX, cell: (row: number): OutputCell => marks.get(row - offset) ?? null }]
          : []),
      ];
    }),
  );
  const marked = all.flatMap(({ filled = [], corrected = [], syntheticDays = [] }) =>
    [...filled, ...corrected, ...syntheticDays].flatMap((mark) => [mark.first, mark.last]),
  );
  const tickCell = tickCells(grid, [start, last, ...marked], timeZone);
  // A last row with no values tells where the last irregular step ends.
  const hasClosingRow = all.some((series) => series.step === 'irregular' && series.sampling !== 'reading');
  return {
    name: capitalised(describeResolution(grid)),
    headings: [isTimed(grid) ? 'Time' : 'Date', ...columns.map(({ heading }) => heading)],
    rows: range(tickIndex(grid, last) + 1 + Number(hasClosingRow)).map((row) => [
      tickCell(firstTick(grid, row)),
      ...columns.map(({ cell }) => cell(row)),
    ]),
  };
}

function archiveTable(series: AnySeries, system: UnitSystem, timeZone: TimeZone): OutputTable {
  const [{ step, forecasts = [] }, unit] = [series, unitOf(series.quantity, system)];
  const tickCell = tickCells(series, [], timeZone);
  return {
    name: 'Forecasts',
    headings: [
      ...(isTimed(series) ? ['Issue time', 'Valid time'] : ['Issue date', 'Valid date']),
      ...series.members.map((_, member) => `${memberLabel(series, member)} [${headingLabel(series, system)}]`),
    ],
    rows: forecasts.flatMap(({ issued, start, members }) =>
      range(members[0].length).map((index) => [
        isTimed(series) ? tickCell(issued) : { day: issued },
        tickCell(firstTick({ step, start }, index)),
        ...members.map((values) => writtenValue(values[index], unit)),
      ]),
    ),
  };
}

function haveSameSteps(a: AnySeries, b: AnySeries): boolean {
  if (a.step !== b.step) return false;
  if (!isTimed(a) || !isTimed(b) || !a.times) return firstTick(a, tickIndex(a, b.start)) === b.start;
  return a.times.length === b.times?.length && a.times.every((time, index) => time === b.times?.[index]);
}

/** One table for the series that share their steps, and one for each archive. */
function seriesTables(all: readonly AnySeries[], system: UnitSystem, timeZone: TimeZone): OutputTable[] {
  const plain = Map.groupBy(
    all.filter(({ forecasts }) => !forecasts),
    (series) => all.find((other) => !other.forecasts && haveSameSteps(other, series)),
  );
  return [
    ...[...plain.values()].map((same) => plainTable(same, system, timeZone)),
    ...all.filter(({ forecasts }) => forecasts).map((series) => archiveTable(series, system, timeZone)),
  ];
}

/** With `notes`, a table says those, and the source of each series. */
export async function writeSeries(
  all: readonly AnySeries[],
  format: SeriesFormat,
  system: UnitSystem = 'si',
  notes?: readonly Note[],
  timeZone?: TimeZone,
): Promise<Uint8Array> {
  if (all.length === 0) throw new InputError('There is no series to export.');
  const labelled = all.map((each) => (each.synthetic ? { ...each, name: each.name + SYNTHETIC_SUFFIX } : each));
  const writer = findWriter(format);
  if ('series' in writer) return writer.series(labelled, system, notes);
  const [first, ...others] = seriesTables(labelled, system, timeZone);
  const sources = all
    .map((series): Note => [`Source of ${series.name}`, describeSource(series)])
    .filter(([, text]) => text);
  return writeTables([{ ...first, notes: notes && [...notes, ...sources] }, ...others], format);
}
