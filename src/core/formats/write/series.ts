import { isoDate, type Day } from '../../calendar/dates.ts';
import { InputError } from '../../errors.ts';
import { firstDayOfStep, lastDay, memberName, stepIndex, type Series } from '../../series/series.ts';
import { extent, range } from '../../statistics/summary.ts';
import { toShown, unitOf, type UnitSystem } from '../../units/quantities.ts';
import { meaningsOf } from '../meaning.ts';
import { escapeMarkup } from '../markup.ts';
import { MARKS_SUFFIX } from '../table/roles.ts';
import { parseUnit } from '../units.ts';
import { OWN_MODULE } from '../xml/pi.ts';
import { tablesToXlsx, tableToCsv, type OutputCell, type OutputTable } from './table.ts';

export const SERIES_FORMATS = ['csv', 'xlsx', 'xml'] as const;
export type SeriesFormat = (typeof SERIES_FORMATS)[number];

/** Says "stored" where the unit alone would be read back as an amount in each step. */
function unitLabel({ name, quantity }: Series, system: UnitSystem): string {
  const symbol = unitOf(quantity, system).symbol || '-';
  return meaningsOf({ name, topic: '', unit: parseUnit(symbol) })[0].quantity === quantity
    ? symbol
    : `${symbol} stored`;
}

/** For each step of a member, how it was filled in. */
function marksOf(series: Series, member: number): Map<number, string> {
  const marks = new Map<number, string>();
  for (const { first, last, method, member: only = member } of series.filled ?? []) {
    if (only === member)
      for (let index = stepIndex(series, first); index <= stepIndex(series, last); index++) marks.set(index, method);
  }
  return marks;
}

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
        marksOf(series, member),
      ];
      const label = memberLabel(series, member);
      return [
        {
          heading: `${label} [${unitLabel(series, system)}]`,
          cell: (row: number): OutputCell => toShown(values[row - offset] ?? NaN, unit),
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
        ...members.map((values) => toShown(values[index], unit)),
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

function piSeries(
  series: Series,
  member: number,
  start: Day,
  values: Float64Array,
  issued: Day | undefined,
  system: UnitSystem,
): string {
  const { step, name, quantity } = series;
  const when = (day: Day): string => `date="${isoDate(day)}" time="00:00:00"`;
  const at = (index: number): string => when(firstDayOfStep({ step, start }, index));
  const marks = issued === undefined ? marksOf(series, member) : new Map<number, string>();
  const unit = unitOf(quantity, system);
  const events = Array.from(values, (value, index) => {
    const mark = marks.get(index);
    const flag = Number.isNaN(value)
      ? 'flag="9"'
      : mark === undefined
        ? 'flag="0"'
        : `flag="2" comment="${escapeMarkup(mark)}"`;
    return `    <event ${at(index)} value="${toShown(value, unit)}" ${flag}/>`;
  });
  const header = [
    '<type>instantaneous</type>',
    `<moduleInstanceId>${OWN_MODULE}</moduleInstanceId>`,
    `<locationId>${escapeMarkup(name)}</locationId>`,
    `<parameterId>${quantity}</parameterId>`,
    ...(series.members.length > 1
      ? [
          '<ensembleId>ensemble</ensembleId>',
          `<ensembleMemberId>${escapeMarkup(memberName(series, member))}</ensembleMemberId>`,
        ]
      : []),
    step === 'day' ? '<timeStep unit="second" multiplier="86400"/>' : '<timeStep unit="month" multiplier="1"/>',
    `<startDate ${at(0)}/>`,
    `<endDate ${at(values.length - 1)}/>`,
    ...(issued === undefined ? [] : [`<forecastDate ${when(issued)}/>`]),
    '<missVal>NaN</missVal>',
    `<units>${escapeMarkup(unitLabel(series, system).replace('³', '3'))}</units>`,
  ];
  return [
    '  <series>',
    '    <header>',
    ...header.map((line) => `      ${line}`),
    '    </header>',
    ...events,
    '  </series>',
  ].join('\n');
}

function seriesToPiXml(all: readonly Series[], system: UnitSystem): Uint8Array {
  const parts = all.flatMap((series) =>
    (series.forecasts ?? [{ ...series, issued: undefined }]).flatMap(({ start, members, issued }) =>
      members.map((values, member) => piSeries(series, member, start, values, issued, system)),
    ),
  );
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<TimeSeries xmlns="http://www.wldelft.nl/fews/PI" version="1.23">',
    '  <timeZone>0.0</timeZone>',
    ...parts,
    '</TimeSeries>',
    '',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}

export async function writeSeries(
  all: readonly Series[],
  format: SeriesFormat,
  system: UnitSystem = 'si',
): Promise<Uint8Array> {
  if (all.length === 0) throw new InputError('There is no series to export.');
  if (format === 'xml') return seriesToPiXml(all, system);
  const tables = seriesTables(all, system);
  if (format === 'xlsx') return tablesToXlsx(tables);
  if (tables.length > 1)
    throw new InputError(
      'A CSV file holds daily series, monthly series or one forecast archive, not a mix. Export them apart, or as xlsx.',
    );
  return tableToCsv(tables[0]);
}
