import { extent, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import {
  describeSource,
  firstDayOfStep,
  labelMarks,
  lastDay,
  memberName,
  stepIndex,
  type Series,
} from '../../../base/series.ts';
import type { Note, OutputCell, OutputTable } from '../../../base/tables.ts';
import { unitOf, type UnitSystem } from '../../../base/units.ts';
import { SYNTHETIC_SUFFIX } from '../column.ts';
import { findWriter, type SeriesFormat } from '../registry.ts';
import { MARKS_SUFFIX } from '../table/roles.ts';
import { unitLabel, writtenValue } from './labels.ts';
import { writeTables } from './table.ts';

export type { SeriesFormat };

function memberLabel(series: Series, member: number): string {
  return series.members.length > 1 ? `${series.name} member ${memberName(series, member)}` : series.name;
}

function plainTable(all: readonly Series[], system: UnitSystem): OutputTable {
  const [start, last] = extent(all.flatMap((series) => [series.start, lastDay(series)]));
  const grid = { step: all[0].step, start };
  const columns = all.flatMap((series) =>
    series.members.flatMap((values, member) => {
      const [offset, unit, marks] = [
        stepIndex(grid, series.start),
        unitOf(series.quantity, system),
        labelMarks(series, member),
      ];
      const label = memberLabel(series, member);
      return [
        {
          heading: `${label} [${unitLabel(series, system)}]`,
          cell: (row: number): OutputCell => writtenValue(values[row - offset] ?? NaN, unit),
        },
        ...(marks.size > 0
          ? [{ heading: label + MARKS_SUFFIX, cell: (row: number): OutputCell => marks.get(row - offset) ?? null }]
          : []),
      ];
    }),
  );
  const monthly = grid.step === 'month';
  return {
    name: monthly ? 'Monthly' : 'Daily',
    headings: ['Date', ...columns.map(({ heading }) => heading)],
    rows: range(stepIndex(grid, last) + 1).map((row) => [
      { day: firstDayOfStep(grid, row), monthly },
      ...columns.map(({ cell }) => cell(row)),
    ]),
  };
}

function archiveTable(series: Series, system: UnitSystem): OutputTable {
  const [{ step, forecasts = [] }, unit] = [series, unitOf(series.quantity, system)];
  return {
    name: 'Forecasts',
    headings: [
      'Issue date',
      'Valid date',
      ...series.members.map((_, member) => `${memberLabel(series, member)} [${unitLabel(series, system)}]`),
    ],
    rows: forecasts.flatMap(({ issued, start, members }) =>
      range(members[0].length).map((index) => [
        { day: issued },
        { day: firstDayOfStep({ step, start }, index), monthly: step === 'month' },
        ...members.map((values) => writtenValue(values[index], unit)),
      ]),
    ),
  };
}

/** One table for daily series, one for monthly ones, and one for each archive. */
function seriesTables(all: readonly Series[], system: UnitSystem): OutputTable[] {
  const plain = Map.groupBy(
    all.filter(({ forecasts }) => !forecasts),
    ({ step }) => step,
  );
  return [
    ...[...plain.values()].map((same) => plainTable(same, system)),
    ...all.filter(({ forecasts }) => forecasts).map((series) => archiveTable(series, system)),
  ];
}

/** With `notes`, a table says those, and the source of each series. */
export async function writeSeries(
  all: readonly Series[],
  format: SeriesFormat,
  system: UnitSystem = 'si',
  notes?: readonly Note[],
): Promise<Uint8Array> {
  if (all.length === 0) throw new InputError('There is no series to export.');
  const labelled = all.map((each) => (each.synthetic ? { ...each, name: each.name + SYNTHETIC_SUFFIX } : each));
  const writer = findWriter(format);
  if ('series' in writer) return writer.series(labelled, system);
  const [first, ...others] = seriesTables(labelled, system);
  const sources = all
    .map((series): Note => [`Source of ${series.name}`, describeSource(series)])
    .filter(([, text]) => text);
  return writeTables([{ ...first, notes: notes && [...notes, ...sources] }, ...others], format);
}
