// The clock of a series, from the name of its zone.
import { calendarIn, isTimeZone } from '../../../base/time.ts';
import { offsetOfZoneName, writeOffset } from '../cells/offsets.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type Warn } from '../hints.ts';

const HALF_A_YEAR = 183 * SECONDS_PER_DAY;

/** The times of a regular series have no hour that is skipped or repeated, so their clock cannot have changed. */
function steadyOffset(zone: string, [first, last]: readonly [number, number]): number | undefined {
  const calendar = calendarIn(zone);
  const offsetAt = (time: number): number => calendar.offsetAt(1000 * time).offset / 1000;
  const end = calendar.instantAt(1000 * last);
  const { until } = calendar.offsetAt(calendar.instantAt(1000 * first));
  let change = until;
  // The calendar also stops at the ends of its own stretches, where nothing changes.
  while (change <= end && calendar.offsetAt(change).offset === calendar.offsetAt(until - 1).offset)
    change = calendar.offsetAt(change).until;
  return change <= end
    ? Math.min(offsetAt(last), offsetAt(last - HALF_A_YEAR), offsetAt(last - HALF_A_YEAR / 2))
    : undefined;
}

/** `span` is that of a regular series under a day. */
export function readZone(
  name: string,
  span: readonly [number, number] | undefined,
  warn: Warn,
): Pick<FoundSeries, 'clock' | 'zone'> {
  if (name === '') return {};
  // PST8PDT and Etc/GMT+8 only look like offsets.
  const offset = /\/|\d[A-Z]/i.test(name) ? NaN : offsetOfZoneName(name);
  if (Math.abs(offset) < SECONDS_PER_DAY)
    return { clock: { offset, shifts: [], ...(!/^(UTC|GMT)/i.test(name) && { name }) } };
  if (!isTimeZone(name)) {
    warn(`The time zone ${quote(name)} is not known, so times were taken as the project's (--time-zone).`);
    return {};
  }
  const steady = span && steadyOffset(name, span);
  if (steady === undefined) return { zone: name };
  warn(
    `The clocks of ${name} change within a regular series, whose steps do not. Its times were read as winter time, UTC${writeOffset(steady)}. If they follow the clocks, give that zone (--time-zone).`,
  );
  return { clock: { offset: steady, shifts: [] } };
}
