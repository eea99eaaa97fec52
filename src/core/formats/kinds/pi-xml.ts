// Delft-FEWS Published Interface time series.
import { isoDate, type Day } from '../../calendar/dates.ts';
import { InputError } from '../../errors.ts';
import type { OnProgress } from '../../progress.ts';
import { firstDayOfStep, memberName, type Series } from '../../series/series.ts';
import { toShown, unitOf, type UnitSystem } from '../../units/quantities.ts';
import { tidyText } from '../cells/sheet.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import type { Format, GivenFile } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { escapeMarkup } from '../markup.ts';
import { append, createTrackSet } from '../tracks.ts';
import { marksOf, unitLabel } from '../write/labels.ts';
import { timeInXml, valueInXml } from '../xml/values.ts';
import { rootTag, walkXml, type Attributes, type XmlVisitor } from '../xml/walk.ts';

/** FEWS flags a value that was corrected or completed with 1, 2, 4, 5, 7 or 8; these are the completed ones. */
const COMPLETED = ['2', '5', '8'];
const UNRELIABLE = ['6', '7', '8'];
/** Names a series that Headrace wrote, whose location is its whole name. */
const OWN_MODULE = 'Headrace';

function read(file: GivenFile, { hints, warn }: ReadingContext, onProgress?: OnProgress): { series: FoundSeries[] } {
  const found = new Map<string, FoundSeries>();
  let header = new Map<string, string>();
  let issued: number | undefined;
  let monthly = false;
  let track: ReturnType<FoundSeries['tracks']['trackOf']> | undefined;
  let missing = NaN;
  const timeOf = ({ date = '', time }: Attributes): number => timeInXml(`${date} ${time ?? '00:00:00'}`);

  const begin = (): NonNullable<typeof track> => {
    const field = (name: string): string => header.get(name) ?? '';
    const [location, parameter, qualifier] = ['locationId', 'parameterId', 'qualifierId'].map(field);
    const key = [
      location,
      parameter,
      qualifier,
      field('ensembleId'),
      field('moduleInstanceId'),
      field('units'),
      issued === undefined,
    ].join('\n');
    // FEWS dates a total or a mean at the end of its step, but daily records are often loaded into it as they come.
    const overAStep = ['accumulative', 'mean'].includes(field('type'));
    if (overAStep && field('subDaily') === '' && !hints.stamps)
      warn('Totals and means were dated as written. If each date marks the end of its step, say so (--stamps end).');
    const series = found.get(key) ?? {
      name: field('moduleInstanceId') === OWN_MODULE ? location : `${location} ${parameter}`.trim(),
      aliases: [location, field('stationName')],
      qualifiers: [qualifier, field('ensembleId'), field('moduleInstanceId')],
      unit: field('units'),
      monthly,
      endStamped: overAStep && field('subDaily') !== '',
      tracks: createTrackSet(),
    };
    found.set(key, series);
    missing = Number(header.get('missVal') ?? NaN);
    return series.tracks.trackOf(header.get('ensembleMemberId') ?? header.get('ensembleMemberIndex'), issued);
  };

  const visitor: XmlVisitor = {
    open(name, attributes) {
      if (name === 'series') [header, issued, track, monthly] = [new Map(), undefined, undefined, false];
      else if (name === 'forecastDate') issued = timeOf(attributes) / SECONDS_PER_DAY;
      else if (name === 'timeStep') {
        const { unit = '', multiplier = '1' } = attributes;
        const seconds =
          Number(multiplier) * (unit === 'second' ? 1 : unit === 'minute' ? 60 : unit === 'hour' ? 3600 : Infinity);
        if (seconds < SECONDS_PER_DAY) header.set('subDaily', 'yes');
        monthly = unit === 'month' && multiplier === '1';
      } else if (name === 'event') {
        track ??= begin();
        const [time, value] = [timeOf(attributes), valueInXml(attributes.value, warn)];
        append(track, time, value === missing ? NaN : value);
        if (UNRELIABLE.includes(attributes.flag ?? '') && value !== missing && !Number.isNaN(value))
          warn(`${quote(header.get('locationId') ?? '')} has values that are flagged as unreliable. They were kept.`);
        if (COMPLETED.includes(attributes.flag ?? ''))
          (track.marks ??= new Map()).set(time, attributes.comment ?? 'Completed in FEWS');
      }
    },
    close(name, text) {
      if (track || text.trim() === '') return;
      header.set(
        name,
        name === 'qualifierId' && header.has(name) ? `${header.get(name)} ${tidyText(text)}` : tidyText(text),
      );
    },
  };
  walkXml(file.text().trimStart(), visitor, onProgress);
  if (found.size === 0 && header.size > 0) {
    throw new InputError(
      `The series ${quote(header.get('locationId') ?? '')} has no events. If its values are in a .bin file, export them as text.`,
    );
  }
  return { series: [...found.values()] };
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

function write(all: readonly Series[], system: UnitSystem): Uint8Array {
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

export const piXml = {
  name: 'PI-XML',
  reader: { recognises: ({ head }) => /^(\w+:)?TimeSeries(\s|$)/.test(rootTag(head)), read },
  writer: { ending: 'xml', series: write },
} as const satisfies Format;
