/** Times and durations as text. */
import { localDate } from '../notation.ts';
import { plural } from '../units/format.ts';
import { calendarIn, MILLISECONDS_PER_MINUTE, type Instant, type TimeZone } from './calendar.ts';
import { MILLISECONDS_PER_DAY, parseIsoDate } from './dates.ts';
import { MINUTES_PER_DAY } from './step.ts';

/** Minutes after midnight, from `HH:MM`. The end of the day is 24:00. */
export function parseTimeOfDay(text: string): number | undefined {
  const match = /^(\d\d):([0-5]\d)$/.exec(text);
  const minutes = match ? 60 * Number(match[1]) + Number(match[2]) : Infinity;
  return minutes <= MINUTES_PER_DAY ? minutes : undefined;
}

/** For text that a schema has already accepted. */
export function toMinutes(timeOfDay: string): number {
  return parseTimeOfDay(timeOfDay) ?? NaN;
}

const ISO_TIME = /^(.{10})(?:[T ](\d\d:\d\d)(?::([0-5]\d(?:\.\d{1,3})?))?(Z|[+-]\d\d:\d\d)?)?$/;

/** A date, which is its first instant, or a date and a time. With no `Z` or offset, it is read on the zone's clocks. */
export function parseIsoTime(text: string, zone?: TimeZone): Instant | undefined {
  const [, date = '', time = '00:00', seconds = '0', offset = ''] = ISO_TIME.exec(text) ?? [];
  const shown =
    (parseIsoDate(date) ?? NaN) * MILLISECONDS_PER_DAY +
    toMinutes(time) * MILLISECONDS_PER_MINUTE +
    Math.round(1000 * Number(seconds));
  const ahead = offset.length > 1 ? Number(`${offset[0]}1`) * toMinutes(offset.slice(1)) : 0;
  if (Number.isNaN(shown + ahead)) return undefined;
  return offset ? shown - ahead * MILLISECONDS_PER_MINUTE : calendarIn(zone).instantAt(shown);
}

const withoutIdleSeconds = (time: number): string => new Date(time).toISOString().replace(/(:00)?\.000Z$|Z$/, '');

function writeOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

/** For files and JSON: `2021-10-31T02:30+01:00`, or with no zone `2021-10-31T02:30`. */
export function isoTime(instant: Instant, zone?: TimeZone): string {
  const { offset } = calendarIn(zone).offsetAt(instant);
  // Before standard time, offsets had seconds, which ISO 8601 cannot write.
  if (offset % MILLISECONDS_PER_MINUTE !== 0) return `${withoutIdleSeconds(instant)}Z`;
  return withoutIdleSeconds(instant + offset) + (zone === undefined ? '' : writeOffset(offset));
}

/** For people: `2021-10-31 02:30`, with its offset only if the clocks show that time twice. */
export function describeInstant(instant: Instant, zone?: TimeZone): string {
  const { clockTime, instantsAt } = calendarIn(zone);
  const time = clockTime(instant);
  const which = instantsAt(time).length > 1 ? ` (UTC${writeOffset(time - instant)})` : '';
  return localDate(withoutIdleSeconds(time).replace('T', ' ')) + which;
}

/** In minutes, hours or days, whichever is exact or else easiest to grasp. */
export function describeDuration(days: number): string {
  const minutes = Math.round(days * MINUTES_PER_DAY * 1e3) / 1e3;
  if (minutes % MINUTES_PER_DAY === 0) return plural(minutes / MINUTES_PER_DAY, 'day');
  return minutes < 120 && minutes !== 60 ? plural(minutes, 'minute') : plural(minutes / 60, 'hour');
}
