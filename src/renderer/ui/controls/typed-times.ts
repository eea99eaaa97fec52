/** Dates and times as they are typed: in the locale's order, or year first. */
import { localDate, yearFirst } from '../../../core/base/notation.ts';
import { InputError } from '../../../core/base/errors.ts';
import {
  calendarIn,
  isoDate,
  isoTime,
  parseIsoTime,
  parseTimeOfDay,
  validDay,
  type TimeZone,
} from '../../../core/base/time.ts';

export function readDate(typed: string): string {
  const parts = /^(\d{4})([-/. ])(\d\d?)\2(\d\d?)$/.exec(yearFirst(typed));
  if (!parts) throw new InputError(`Write it like ${localDate('2024-10-31')}.`);
  const day = validDay(Number(parts[1]), Number(parts[3]), Number(parts[4]));
  if (day === undefined) throw new InputError('The calendar has no such day.');
  return isoDate(day);
}

/** `HH:MM` from 7, 7:30, 7.30, 0730 or 7:30 pm. The end of the day is 24:00. */
export function readTimeOfDay(typed: string): string {
  const [, given = '', minutes = '00', half = ''] =
    /^(\d\d?)(?:[:.h]?(\d\d))?(?::00)? *(?:([ap])\.?m\.?)?$/.exec(typed.toLowerCase()) ?? [];
  const hours = half ? (Number(given) % 12) + (half === 'p' ? 12 : 0) : Number(given);
  const time = `${String(hours).padStart(2, '0')}:${minutes}`;
  if (given === '' || (half && Number(given) > 12) || parseTimeOfDay(time) === undefined)
    throw new InputError('Write it like 07:30, from 00:00 to 24:00.');
  return time;
}

/** A date stays a date. A time is given in ISO 8601; of one that the clocks show twice, the first unless its offset is typed. */
export function readDateAndTime(typed: string, zone: TimeZone): string {
  const parts =
    /^(\d{4}\D\d\d?\D\d\d?)(?:[T ]+([\d:.h]+(?: *[AaPp]\.?[Mm]\.?)?) *(?:\(?(?:UTC)?(Z|[+-]\d\d:\d\d)\)?)?)?$/.exec(
      yearFirst(typed),
    );
  if (!parts) throw new InputError(`Write it like ${localDate('2024-10-31 14:30')}.`);
  const [, date, time = '', offset = ''] = parts;
  if (time === '') return readDate(date);
  const shown = `${readDate(date)}T${readTimeOfDay(time)}`;
  if (offset === '' && calendarIn(zone).instantsAt(parseIsoTime(shown) ?? NaN).length === 0)
    throw new InputError('The clocks skip that time, as they go forward.');
  const instant = parseIsoTime(shown + offset, zone);
  if (instant === undefined) throw new InputError('Write the offset like +01:00.');
  return isoTime(instant, zone);
}
