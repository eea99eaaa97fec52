// Delft-FEWS Published Interface time series.
import { InputError } from '../../errors.ts';
import { tidyText } from '../cells/sheet.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { quote, type Warn } from '../hints.ts';
import { append, createTrackSet } from '../tracks.ts';
import { timeInXml, valueInXml, type XmlReader, type XmlSeries } from './series.ts';
import type { Attributes } from './walk.ts';

/** FEWS flags a value that was corrected or completed with 1, 2, 4, 5, 7 or 8; these are the completed ones. */
const COMPLETED = ['2', '5', '8'];
/** Names a series that Headrace wrote, whose location is its whole name. */
export const OWN_MODULE = 'Headrace';

export function createPiReader(warn: Warn): XmlReader {
  const found = new Map<string, XmlSeries>();
  let header = new Map<string, string>();
  let issued: number | undefined;
  let monthly = false;
  let track: ReturnType<XmlSeries['tracks']['trackOf']> | undefined;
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
    const series = found.get(key) ?? {
      name: field('moduleInstanceId') === OWN_MODULE ? location : `${location} ${parameter}`.trim(),
      aliases: [location, field('stationName')],
      qualifiers: [qualifier, field('ensembleId'), field('moduleInstanceId')],
      unit: field('units'),
      monthly,
      // FEWS dates a total or a mean at the end of its step.
      endStamped: ['accumulative', 'mean'].includes(field('type')) && field('subDaily') !== '',
      tracks: createTrackSet(),
    };
    found.set(key, series);
    missing = Number(header.get('missVal') ?? NaN);
    return series.tracks.trackOf(header.get('ensembleMemberId') ?? header.get('ensembleMemberIndex'), issued);
  };

  return {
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
    finish() {
      if (found.size === 0 && header.size > 0) {
        throw new InputError(
          `The series ${quote(header.get('locationId') ?? '')} has no events. If its values are in a .bin file, export them as text.`,
        );
      }
      return [...found.values()];
    },
  };
}
