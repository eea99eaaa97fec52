/** Between instants, which are UTC, and the clocks of a time zone. */
import { create, getTimeZoneTransition, offsetNanoseconds } from 'temporal-polyfill/fns/ZonedDateTime';
import { MILLISECONDS_PER_DAY, type Day } from './dates.ts';

/** Milliseconds since 1970-01-01 00:00 UTC. */
export type Instant = number;
/** What a zone's clocks show, as milliseconds since they showed 1970-01-01 00:00. It repeats when they go back. */
type ClockTime = number;
/** Such as `Europe/Oslo`. With none, the clocks never change, and a clock time is its own instant. */
export type TimeZone = string | undefined;

export const MILLISECONDS_PER_MINUTE = 60_000;
export const MILLISECONDS_PER_HOUR = 3_600_000;

/** The clocks are ahead of UTC by `offset`, at least until `until`. */
interface Offset {
  readonly offset: number;
  readonly until: Instant;
}

export interface Calendar {
  offsetAt(instant: Instant): Offset;
  clockTime(instant: Instant): ClockTime;
  /** Of a time that comes twice, the first. One that is skipped is moved on by as much as the clocks were. */
  instantAt(time: ClockTime): Instant;
  /** None for a time that is skipped, and two for one that is repeated. */
  instantsAt(time: ClockTime): Instant[];
  startOfDay(day: Day): Instant;
  dayAt(instant: Instant): Day;
}

/** Temporal is slow, so it is asked once for the changes of each stretch of this length. */
const STRETCH = 365 * MILLISECONDS_PER_DAY;

function offsetsInStretch(zone: string, stretch: number): Offset[] {
  const [offsets, end] = [[] as Offset[], (stretch + 1) * STRETCH];
  for (let from = stretch * STRETCH; from < end;) {
    const time = create(BigInt(from) * 1_000_000n, zone);
    from = Math.min(getTimeZoneTransition(time, 'next')?.epochMilliseconds ?? end, end);
    offsets.push({ offset: offsetNanoseconds(time) / 1e6, until: from });
  }
  return offsets;
}

const NO_OFFSET: Offset = { offset: 0, until: Infinity };

function createCalendar(zone: TimeZone): Calendar {
  const stretches = new Map<number, Offset[]>();
  function offsetAt(instant: Instant): Offset {
    if (zone === undefined) return NO_OFFSET;
    const stretch = Math.floor(instant / STRETCH);
    let offsets = stretches.get(stretch);
    if (!offsets) stretches.set(stretch, (offsets = offsetsInStretch(zone, stretch)));
    return offsets.find(({ until }) => instant < until) ?? NO_OFFSET;
  }
  const clockTime = (instant: Instant): ClockTime => instant + offsetAt(instant).offset;
  const candidates = (time: ClockTime): Instant[] =>
    [-1, 1].map((side) => time - offsetAt(time + side * MILLISECONDS_PER_DAY).offset);
  const instantsAt = (time: ClockTime): Instant[] =>
    [...new Set(candidates(time))].filter((instant) => clockTime(instant) === time);
  const instantAt = (time: ClockTime): Instant =>
    zone === undefined ? time : (instantsAt(time)[0] ?? candidates(time)[0]);
  return {
    offsetAt,
    clockTime,
    instantAt,
    instantsAt,
    startOfDay: (day) => instantAt(day * MILLISECONDS_PER_DAY),
    dayAt: (instant) => Math.floor(clockTime(instant) / MILLISECONDS_PER_DAY),
  };
}

const calendars = new Map<TimeZone, Calendar>();

export function calendarIn(zone: TimeZone): Calendar {
  let calendar = calendars.get(zone);
  if (!calendar) calendars.set(zone, (calendar = createCalendar(zone)));
  return calendar;
}

export function isTimeZone(name: string): boolean {
  try {
    create(0n, name);
    return true;
  } catch {
    return false;
  }
}

/** The next instant at which the clocks show a multiple of `length`, which divides a day, or a new day begins. */
export function nextOnTheClock({ offsetAt, clockTime, dayAt }: Calendar, after: Instant, length: number): Instant {
  for (let from = after; ;) {
    const { offset, until } = offsetAt(from);
    const next = (Math.floor((from + offset) / length) + 1) * length - offset;
    if (next < until) return next;
    if (clockTime(until) % length === 0 || dayAt(until) !== dayAt(until - 1)) return until;
    from = until;
  }
}
