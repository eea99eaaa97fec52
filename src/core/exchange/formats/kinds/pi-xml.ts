// Delft-FEWS Published Interface time series.
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import {
  firstTick,
  isTimed,
  labelMarks,
  memberName,
  minutesInStep,
  type AnySeries,
  type Sampling,
  type Tick,
} from '../../../base/series.ts';
import { isoDate, isTimeZone } from '../../../base/time.ts';
import { unitOf, type UnitSystem } from '../../../base/units.ts';
import { offsetOfZoneName } from '../cells/offsets.ts';
import { tidyText } from '../cells/sheet.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import type { Format, GivenFile } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { escapeMarkup } from '../markup.ts';
import { append, createTrackSet } from '../tracks.ts';
import { rootTag, walkXml, type Attributes, type XmlVisitor } from '../walk-xml.ts';
import { unitLabel, writtenValue } from '../write/labels.ts';
import { createFlagTally } from '../xml/flag-tally.ts';
import { clockTime, moveToMidnights, warnOfEndStamps } from '../xml/midnights.ts';
import { timeInXml, valueInXml } from '../xml/values.ts';

/** FEWS flags a value that was corrected or completed with 1, 2, 4, 5, 7 or 8; these are the completed ones. */
const COMPLETED = ['2', '5', '8'];
/** Missing in the original record, and deleted: whatever number stands beside these is no value. */
const ABSENT = ['9', '10'];
const DOUBTS = new Map([
  ...['3', '4', '5'].map((flag) => [flag, 'doubtful'] as const),
  ...['6', '7', '8'].map((flag) => [flag, 'unreliable'] as const),
]);
const MONTHS_IN_UNIT = new Map([
  ['month', 1],
  ['year', 12],
]);
const TYPES: Record<Sampling, string> = { mean: 'mean', total: 'accumulative', reading: 'instantaneous' };

/** FEWS gives hours ahead of GMT, or the name of a zone. */
function readZone(text: string): Pick<FoundSeries, 'clock' | 'zone'> {
  const offset = Number.isNaN(Number(text)) ? offsetOfZoneName(text) : 3600 * Number(text);
  return Number.isNaN(offset) ? { zone: isTimeZone(text) ? text : undefined } : { clock: { offset, shifts: [] } };
}

/** Names a series that Headrace wrote, whose location is its whole name. */
const OWN_MODULE = 'Headrace';

function read(file: GivenFile, { hints, warn }: ReadingContext, onProgress?: OnProgress): { series: FoundSeries[] } {
  const found = new Map<string, FoundSeries>();
  let header = new Map<string, string>();
  let issued: number | undefined;
  let months: number | undefined;
  let [name, inGmt] = ['', true];
  let fileZone: ReturnType<typeof readZone> = {};
  const issueClocks = new Map<number, number>();
  const flagged = createFlagTally();
  let track: ReturnType<FoundSeries['tracks']['trackOf']> | undefined;
  let missing = NaN;
  const parseEventTime = ({ date = '', time }: Attributes): number => timeInXml(`${date} ${time ?? '00:00:00'}`);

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
    const type = field('type').toLowerCase();
    const overAStep = ['accumulative', 'mean'].includes(type);
    if (!overAStep && type !== '' && type !== 'instantaneous')
      warn(`The type ${quote(field('type'))} is not known, so its values were read as instantaneous (--stamps).`);
    const endStamped = hints.stamps ? hints.stamps === 'end' : overAStep;
    const isOwn = field('moduleInstanceId') === OWN_MODULE;
    name = isOwn ? location : `${location} ${parameter}`.trim();
    const series: FoundSeries = found.get(key) ?? {
      name,
      aliases: [location, field('stationName')],
      qualifiers: [qualifier, field('ensembleId'), field('moduleInstanceId')],
      unit: field('units'),
      monthly: isOwn && months === 1,
      months,
      endStamped,
      ...fileZone,
      sampling: overAStep ? (type === 'mean' ? 'mean' : 'total') : 'reading',
      totals: type === 'accumulative',
      tracks: createTrackSet(),
      finish(tracks) {
        if (overAStep && !hints.stamps)
          warnOfEndStamps(tracks, 'FEWS dates a total or a mean at the end of its step', warn);
        return moveToMidnights(tracks, { overAStep, endStamped, inGmt, issueClocks }, warn);
      },
    };
    found.set(key, series);
    missing = Number(header.get('missVal') ?? NaN);
    return series.tracks.trackOf(header.get('ensembleMemberId') ?? header.get('ensembleMemberIndex'), issued);
  };

  const visitor: XmlVisitor = {
    open(tag, attributes) {
      if (tag === 'series') [header, issued, track, months] = [new Map(), undefined, undefined, undefined];
      else if (tag === 'forecastDate') {
        issued = parseEventTime(attributes) / SECONDS_PER_DAY;
        issueClocks.set(Math.floor(issued), clockTime(parseEventTime(attributes)));
      } else if (tag === 'timeStep') {
        const { unit = '', multiplier = 1, divider = 1 } = attributes;
        const count = ((MONTHS_IN_UNIT.get(unit) ?? NaN) * Number(multiplier)) / Number(divider);
        months = Number.isInteger(count) && count > 0 && count <= 1200 ? count : undefined;
      } else if (tag === 'event') {
        track ??= begin();
        const { flag = '', comment = 'Completed in FEWS' } = attributes;
        const [time, written] = [parseEventTime(attributes), valueInXml(attributes.value, warn)];
        const value = written === missing || ABSENT.includes(flag) ? NaN : written;
        append(track, time, value);
        if (Number.isNaN(value)) return;
        const doubt = DOUBTS.get(flag);
        if (doubt) flagged.add(name, doubt, time);
        if (COMPLETED.includes(flag)) (track.marks ??= new Map()).set(time, comment);
      }
    },
    close(tag, text) {
      if (track || text.trim() === '') return;
      if (tag === 'timeZone' || tag === 'daylightSavingObservingTimeZone') {
        inGmt = /^(GMT|UTC)?[+-]?[0.:]*$/.test(text.trim());
        const isNamed = tag !== 'timeZone' && isTimeZone(text.trim());
        fileZone = isNamed ? { zone: text.trim() } : readZone(text.trim());
      } else if (tag === 'qualifierId' && header.has(tag)) header.set(tag, `${header.get(tag)} ${tidyText(text)}`);
      else header.set(tag, tidyText(text));
    },
  };
  walkXml(file.text().trimStart(), visitor, onProgress);
  if (found.size === 0 && header.size > 0) {
    throw new InputError(
      `The series ${quote(header.get('locationId') ?? '')} has no events. If its values are in a .bin file, export them as text.`,
    );
  }
  flagged.report(warn);
  return { series: [...found.values()] };
}

function timeStep({ step }: AnySeries): string {
  if (step === 'month') return '<timeStep unit="month" multiplier="1"/>';
  if (step === 'irregular') return '<timeStep unit="nonequidistant"/>';
  return `<timeStep unit="second" multiplier="${step === 'day' ? SECONDS_PER_DAY : 60 * minutesInStep(step)}"/>`;
}

/** Times are in GMT, and a mean or a total under a day is dated at its end, as FEWS has it. */
function piSeries(
  series: AnySeries,
  member: number,
  start: Tick,
  values: Float64Array,
  issued: Tick | undefined,
  system: UnitSystem,
): string {
  const { name, quantity } = series;
  const sampling = isTimed(series) ? series.sampling : 'reading';
  const when = (tick: Tick): string => {
    const time = isTimed(series) ? new Date(tick).toISOString() : `${isoDate(tick)}T00:00:00`;
    return `date="${time.slice(0, 10)}" time="${time.slice(11, 19)}"`;
  };
  const grid = { ...series, start };
  const at = (index: number): string => when(firstTick(grid, index + Number(sampling !== 'reading')));
  // Nothing else would tell where the first irregular step begins.
  const opening =
    series.step === 'irregular' && sampling !== 'reading' ? [`    <event ${at(-1)} value="NaN" flag="9"/>`] : [];
  const marks = issued === undefined ? labelMarks(series, member) : new Map<number, string>();
  const unit = unitOf(quantity, system);
  const events = Array.from(values, (value, index) => {
    const mark = marks.get(index);
    const flag = Number.isNaN(value)
      ? 'flag="9"'
      : mark === undefined
        ? 'flag="0"'
        : `flag="2" comment="${escapeMarkup(mark)}"`;
    return `    <event ${at(index)} value="${writtenValue(value, unit)}" ${flag}/>`;
  });
  const header = [
    `<type>${TYPES[sampling]}</type>`,
    `<moduleInstanceId>${OWN_MODULE}</moduleInstanceId>`,
    `<locationId>${escapeMarkup(name)}</locationId>`,
    `<parameterId>${quantity}</parameterId>`,
    ...(series.members.length > 1
      ? [
          '<ensembleId>ensemble</ensembleId>',
          `<ensembleMemberId>${escapeMarkup(memberName(series, member))}</ensembleMemberId>`,
        ]
      : []),
    timeStep(series),
    `<startDate ${at(-opening.length)}/>`,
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
    ...opening,
    ...events,
    '  </series>',
  ].join('\n');
}

function write(all: readonly AnySeries[], system: UnitSystem): Uint8Array {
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
