// WaterML 2, and the WaterML 1 that the same services still offer.
import type { OnProgress } from '../../progress.ts';
import { tidyText } from '../cells/sheet.ts';
import type { Format, GivenFile } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import type { ReadingContext } from '../hints.ts';
import { append, createTrackSet } from '../tracks.ts';
import { parseUnit } from '../units.ts';
import { timeInXml, valueInXml } from '../xml/values.ts';
import { attribute, rootTag, walkXml, type Attributes, type XmlVisitor } from '../xml/walk.ts';

function titleOf(attributes: Attributes): string {
  return tidyText(attribute(attributes, 'title') ?? attribute(attributes, 'href')?.split(/[/#=]/).at(-1));
}

/** An ISO duration in days and less, as seconds. */
function secondsOf(duration: string): number {
  const [, days, hours, minutes, seconds] =
    /^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/.exec(duration.trim()) ?? [];
  return 60 * (60 * (24 * Number(days ?? 0) + Number(hours ?? 0)) + Number(minutes ?? 0)) + Number(seconds ?? 0) || NaN;
}

function read(file: GivenFile, { warn }: ReadingContext, onProgress?: OnProgress): { series: FoundSeries[] } {
  const found: FoundSeries[] = [];
  let [site, property, unit, statistic] = ['', '', '', ''];
  let [tracks, inPoint, points] = [createTrackSet(), false, 0];
  let [time, value, base, spacing, missing] = [NaN, NaN, NaN, NaN, NaN];
  const add = (): void => {
    const track = tracks.trackOf(undefined, undefined);
    const when = Number.isNaN(time) ? base + points * spacing : time;
    points++;
    if (Number.isNaN(when)) return;
    append(track, when, value === missing ? NaN : value);
  };
  const visitor: XmlVisitor = {
    open(name, attributes) {
      if (name === 'variable') unit = '';
      else if (name === 'observedProperty') property = titleOf(attributes);
      else if (name === 'featureOfInterest') site = titleOf(attributes);
      else if (name === 'name') statistic = attribute(attributes, 'title') ?? statistic;
      else if (name === 'uom')
        unit =
          [attributes.code, attributes.uom, titleOf(attributes)].find((text) => text && parseUnit(text)) ??
          attributes.code ??
          titleOf(attributes);
      else if (name === 'MeasurementTVP') [inPoint, time, value] = [true, NaN, NaN];
      else if (name === 'value' && attributes.dateTime) time = timeInXml(attributes.dateTime);
    },
    close(name, text) {
      if (name === 'time' && inPoint) time = timeInXml(text);
      // A qualifier of a point has a value of its own, in words.
      else if (name === 'value' && inPoint)
        value = /\d/.test(text) && Number.isNaN(value) ? valueInXml(text, warn) : value;
      else if (name === 'value' && !Number.isNaN(time)) value = valueInXml(text, warn);
      else if (name === 'baseTime') base = timeInXml(text);
      else if (name === 'spacing') spacing = secondsOf(text);
      else if (name === 'siteName') site = tidyText(text);
      else if (name === 'variableName') property = tidyText(text.split(',')[0]);
      // The unit of the values comes first. Its number, and the unit of the time step, may follow.
      else if (name === 'unitCode' || name === 'unitAbbreviation') unit = parseUnit(unit) ? unit : text.trim();
      else if (name === 'noDataValue') missing = Number(text);
      if (name === 'MeasurementTVP' || (name === 'value' && !inPoint && !Number.isNaN(time))) {
        add();
        [inPoint, time] = [false, NaN];
      } else if (name === 'MeasurementTimeseries' || name === 'values') {
        found.push({
          name: `${site} ${property}`.trim(),
          aliases: [site, property],
          qualifiers: [statistic],
          unit,
          tracks,
        });
        [tracks, points, base] = [createTrackSet(), 0, NaN];
        if (name !== 'values') unit = '';
      }
    },
  };
  walkXml(file.text().trimStart(), visitor, onProgress);
  return { series: found };
}

export const waterMl = {
  name: 'WaterML',
  reader: {
    recognises: ({ head }) => /waterml|timeSeriesResponse|Envelope|GetObservationResponse/i.test(rootTag(head)),
    read,
  },
} as const satisfies Format;
