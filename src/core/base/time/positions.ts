/** Where an instant lies on a chart's axis. */
import { localDate } from '../notation.ts';
import { calendarIn, MILLISECONDS_PER_MINUTE, nextOnTheClock, type Instant, type TimeZone } from './calendar.ts';
import { isoDate } from './dates.ts';
import { describeInstant, isoTime } from './times.ts';

/**
 * A day of the project's calendar, plus the share of that day that has passed. Every midnight is a whole number, so
 * daily and hourly lines share an axis, and it never runs back: a day of 25 hours is as wide as any other.
 */
export type Position = number;

export function positionAt(instant: Instant, zone?: TimeZone): Position {
  return positionsAt([instant], zone)[0];
}

/** Quickest for instants in order. */
export function positionsAt(instants: ArrayLike<Instant>, zone?: TimeZone): Float64Array {
  const { dayAt, startOfDay } = calendarIn(zone);
  const positions = new Float64Array(instants.length);
  let [day, start, end] = [0, 0, 0];
  for (let index = 0; index < positions.length; index++) {
    const instant = instants[index];
    if (instant < start || instant >= end) {
      day = dayAt(instant);
      [start, end] = [startOfDay(day), startOfDay(day + 1)];
    }
    positions[index] = day + (instant - start) / (end - start);
  }
  return positions;
}

export function instantAtPosition(position: Position, zone?: TimeZone): Instant {
  const day = Math.floor(position);
  const [start, end] = [day, day + 1].map(calendarIn(zone).startOfDay);
  return Math.round(start + (position - day) * (end - start));
}

/** Where the clocks show a multiple of so many minutes, up to but not including the end. */
export function clockMarks([from, to]: readonly [Position, Position], minutes: number, zone?: TimeZone): Position[] {
  const next = (after: Instant): Instant => nextOnTheClock(calendarIn(zone), after, minutes * MILLISECONDS_PER_MINUTE);
  const marks: Position[] = [];
  for (let at = next(instantAtPosition(from, zone) - 1); at < instantAtPosition(to, zone); at = next(at))
    marks.push(positionAt(at, zone));
  return marks;
}

/** For a request: a midnight is its date alone. */
export function isoPosition(position: Position, zone?: TimeZone): string {
  return Number.isInteger(position) ? isoDate(position) : isoTime(instantAtPosition(position, zone), zone);
}

/** The start of a step, for people: its date, and its time too unless it is of whole days. */
export function describeStepStart([start, end]: readonly [Position, Position], zone?: TimeZone): string {
  const isWholeDays = Number.isInteger(start) && Number.isInteger(end);
  return isWholeDays ? localDate(isoDate(start)) : describeInstant(instantAtPosition(start, zone), zone);
}
