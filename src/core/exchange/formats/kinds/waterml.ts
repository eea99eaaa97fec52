// WaterML 2, and the WaterML 1 that the same services still offer.
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { parseStamp } from '../cells/date-text.ts';
import { tidyText } from '../cells/sheet.ts';
import type { Format, GivenFile } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { append } from '../tracks.ts';
import { parseUnit } from '../units.ts';
import { attribute, rootTag, walkXml, type Attributes, type XmlVisitor } from '../walk-xml.ts';
import { parseDuration, timeAfter } from '../xml/duration.ts';
import { createFlagTally } from '../xml/flag-tally.ts';
import { timeInXml, valueInXml } from '../xml/values.ts';
import { interpretSeries, inUnitOfSeries, startSeries } from '../xml/waterml-series.ts';

/** What these hold has a value and a unit of its own, which are not those of the measurement. */
const ASIDES = ['accuracy', 'qualifier', 'parameter', 'resultQuality', 'relatedObservation', 'commentBlock'];
const DOUBTFUL_QUALITY = /^(suspect|poor|censored)$/;

/** What a point may say for itself, and otherwise takes from its series. */
interface PointMetadata {
  type: string;
  quality: string;
}

interface Point extends PointMetadata {
  time: number;
  value: number;
  unit: string;
  /** In WaterML 1, the value's element is the whole point. */
  isBare?: boolean;
}

function linkName(attributes: Attributes): string | undefined {
  return attribute(attributes, 'href')
    ?.split(/[/#=:]/)
    .at(-1);
}

function readTitle(attributes: Attributes): string {
  return tidyText(attribute(attributes, 'title') ?? linkName(attributes));
}

function writtenUnit(attributes: Attributes): string {
  const { code, uom } = attributes;
  return [code, uom, readTitle(attributes)].find((text) => text && parseUnit(text)) ?? code ?? readTitle(attributes);
}

function read(file: GivenFile, context: ReadingContext, onProgress?: OnProgress): { series: FoundSeries[] } {
  const { warn } = context;
  const found: FoundSeries[] = [];
  const flagged = createFlagTally();
  let [site, property, unit, statistic] = ['', '', '', ''];
  let [series, missing, asides] = [startSeries(), NaN, 0];
  let defaults: PointMetadata = { type: '', quality: '' };
  let point: Point | undefined;
  const seriesName = (): string => `${site} ${property}`.trim();
  // That of the time last read, which holds for the points that a spacing dates.
  let offset = NaN;
  const readTime = (text: string): number => {
    offset = parseStamp(text.trim())?.offset ?? NaN;
    series.inGmt ||= /(Z|[+-]00:?00)\s*$/.test(text);
    return timeInXml(text);
  };

  const add = ({ time, value, unit: ownUnit, type, quality }: Point): void => {
    const { base = NaN, spacing } = series;
    const when = Number.isNaN(time) && spacing ? timeAfter(base, spacing, series.points) : time;
    series.points++;
    if (Number.isNaN(when)) {
      if (Number.isNaN(value)) return;
      throw new InputError(`Point ${series.points} of ${quote(seriesName())} has a value, but no time and no spacing.`);
    }
    unit ||= ownUnit;
    const isMissing = Number.isNaN(value) || value === missing || quality === 'missing';
    const track = series.tracks.trackOf(undefined, undefined);
    append(track, when, isMissing ? NaN : inUnitOfSeries(seriesName(), value, ownUnit || unit, unit));
    series.offsets.push(offset);
    if (isMissing) return;
    series.types.add(type);
    if (DOUBTFUL_QUALITY.test(quality)) flagged.add(seriesName(), quality, when);
  };

  const endSeries = (): void => {
    const name = seriesName();
    const qualifiers = [statistic, [...series.types].join(' ')];
    found.push({ name, aliases: [site, property], qualifiers, unit, ...interpretSeries(name, unit, series, context) });
    [series, defaults] = [startSeries(), { type: '', quality: '' }];
  };

  const visitor: XmlVisitor = {
    open(tag, attributes) {
      if (tag === 'name') statistic = attribute(attributes, 'title') ?? statistic;
      if (ASIDES.includes(tag)) asides++;
      if (asides > 0) return;
      const metadata = point ?? defaults;
      if (tag === 'variable') unit = '';
      else if (tag === 'observedProperty') property = readTitle(attributes);
      else if (tag === 'featureOfInterest') site = readTitle(attributes);
      else if (tag === 'uom' && point) point.unit = writtenUnit(attributes);
      else if (tag === 'uom') unit = writtenUnit(attributes);
      else if (tag === 'interpolationType')
        metadata.type = linkName(attributes) || readTitle(attributes) || metadata.type;
      else if (tag === 'quality') metadata.quality = (linkName(attributes) ?? readTitle(attributes)).toLowerCase();
      else if (tag === 'censoredReason') metadata.quality = 'censored';
      else if (tag === 'MeasurementTVP') point = { ...defaults, time: NaN, value: NaN, unit: '' };
      else if (tag === 'value' && point) point.unit = attributes.uom ?? point.unit;
      else if (tag === 'value' && attributes.dateTime)
        point = { ...defaults, time: readTime(attributes.dateTime), value: NaN, unit: '', isBare: true };
    },
    close(tag, text) {
      if (ASIDES.includes(tag)) asides--;
      if (asides > 0) return;
      if (point) {
        if (tag === 'time') point.time = readTime(text);
        else if (tag === 'value') point.value = valueInXml(text, warn);
        if (tag === 'MeasurementTVP' || (tag === 'value' && point.isBare)) {
          add(point);
          point = undefined;
        }
      } else if (tag === 'baseTime') series.base = readTime(text);
      else if (tag === 'spacing') series.spacing = parseDuration(text);
      else if (tag === 'cumulative') series.cumulative = ['true', '1'].includes(text.trim());
      // The anchor may be only a time of day.
      else if (tag === 'accumulationAnchorTime')
        series.anchor = timeInXml(text.trim().replace(/^T?(?=\d\d:)/, '2000-01-01T'));
      else if (tag === 'accumulationIntervalLength') series.interval = parseDuration(text);
      else if (tag === 'siteName') site = tidyText(text);
      else if (tag === 'variableName') property = tidyText(text.split(',')[0]);
      // The unit of the values comes first. Its number, and the unit of the time step, may follow.
      else if (tag === 'unitCode' || tag === 'unitAbbreviation') unit = parseUnit(unit) ? unit : text.trim();
      else if (tag === 'noDataValue') missing = Number(text);
      else if (tag === 'MeasurementTimeseries' || tag === 'values') {
        endSeries();
        if (tag !== 'values') unit = '';
      }
    },
  };
  walkXml(file.text().trimStart(), visitor, onProgress);
  flagged.report(warn);
  return { series: found };
}

export const waterMl = {
  name: 'WaterML',
  reader: {
    recognises: ({ head }) => /waterml|timeSeriesResponse|Envelope|GetObservationResponse/i.test(rootTag(head)),
    read,
  },
} as const satisfies Format;
