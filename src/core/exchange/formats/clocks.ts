// From the times of a file, under a day apart, to instants and to the days of a project. All are in seconds.
import { InputError } from '../../base/errors.ts';
import { placeAmong } from '../../base/series.ts';
import { calendarIn, type TimeZone } from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import { writeOffset } from './cells/offsets.ts';
import { isoTime } from './cells/serial.ts';
import { SECONDS_PER_DAY, type Column, type FileClock, type Track } from './column.ts';
import { dayOfTime, mayChangeClocks } from './file-step.ts';
import { quote, type Warn } from './hints.ts';

const HOUR = 3600;
/** Neither summer time nor winter time lasts longer. */
const LONGEST_SEASON = 250 * SECONDS_PER_DAY;

/** With the hour that comes twice in its place, so that the times go back there. */
function withRepeats(track: Track): Track {
  const { repeats, ...plain } = track;
  if (!repeats) return track;
  const [times, values] = [0, 1].map(() => new Float64Array(track.times.length + repeats.size));
  let [length, waiting] = [0, [] as number[]];
  const add = (time: number, value = NaN): void => void ([times[length], values[length++]] = [time, value]);
  track.times.forEach((time, index) => {
    add(time, track.values[index]);
    if (repeats.has(time)) waiting.push(time);
    if (waiting.length === 0 || track.times[index + 1] - waiting[0] < HOUR) return;
    for (const again of waiting) add(again, repeats.get(again));
    waiting = [];
  });
  return { ...plain, times, values };
}

/** The same values at other times. Those whose new time is NaN are left out. */
function movedTo(track: Track, times: Float64Array): Track {
  const { marks, values } = track;
  const isKept = (_: number, index: number): boolean => !Number.isNaN(times[index]);
  const moved = new Map<number, string>();
  if (marks)
    track.times.forEach((time, index) => {
      const mark = marks.get(time);
      if (mark !== undefined && isKept(time, index)) moved.set(times[index], mark);
    });
  const kept = times.includes(NaN) ? { times: times.filter(isKept), values: values.filter(isKept) } : { times };
  return { ...track, ...kept, marks: marks && moved };
}

function asWritten(times: Float64Array, { shifts }: FileClock): Float64Array {
  const starts = shifts.map(([from]) => from);
  return times.map((time) => time + (shifts[placeAmong(starts, time)]?.[1] ?? 0));
}

/** Counts on through each hour that comes twice. */
function withoutGoingBack(times: Float64Array): Float64Array {
  let added = 0;
  return times.map((time, index) => time + (added += time <= times[index - 1] ? HOUR : 0));
}

/** Local times of an unknown zone in its winter time, if the hours that they repeat and skip take turns as seasons do. */
function inWinterTime(times: Float64Array): Float64Array | undefined {
  const changes: { index: number; isBack: boolean }[] = [];
  for (let index = 1; index < times.length; index++) {
    const [time, gap] = [times[index], times[index] - times[index - 1]];
    const step = index > 1 ? times[index - 1] - times[index - 2] : times[index + 1] - time;
    const day = dayOfTime(time, false);
    const isForward = gap === step + HOUR && time - day * SECONDS_PER_DAY <= 4 * HOUR && mayChangeClocks(day);
    if (gap <= 0 || (isForward && step > 0)) changes.push({ index, isBack: gap <= 0 });
  }
  const edges = [0, ...changes.map(({ index }) => index), times.length - 1].map((index) => times[index]);
  const takeTurns = changes.every(({ isBack }, at) => isBack !== changes[at - 1]?.isBack);
  if (!takeTurns || edges.some((time, at) => time - edges[at - 1] > LONGEST_SEASON)) return undefined;
  let next = 0;
  return times.map((time, index) => {
    if (index === changes[next]?.index) next++;
    const isSummer = next < changes.length ? changes[next].isBack : !changes[next - 1].isBack;
    return isSummer ? time - HOUR : time;
  });
}

/** NaN for a time that the zone's clocks skip. The end of a step may be written on the clock that ran during it. */
function instantsInZone({ name, endStamped }: Column, times: Float64Array, zone: string): Float64Array {
  const calendar = calendarIn(zone);
  const instantsAt = (time: number, back: number): number[] =>
    calendar.instantsAt(1000 * (time - back)).map((instant) => instant / 1000 + back);
  let [previous, offset, steadyUntil] = [-Infinity, 0, -Infinity];
  return times.map((time) => {
    if (time < steadyUntil && time - offset > previous) return (previous = time - offset);
    const candidates = [...instantsAt(time, 0), ...(endStamped ? instantsAt(time, 1) : [])];
    if (candidates.length === 0) return NaN;
    const instant = Math.min(...candidates.filter((each) => each > previous));
    if (instant === Infinity && times.indexOf(time) === times.lastIndexOf(time)) return NaN;
    if (instant === Infinity)
      throw new InputError(
        `${quote(name)} has ${isoTime(time)} twice, but the clocks of ${zone} do not go back then. Give the file's time zone (--time-zone), or say which value to keep (--duplicates).`,
      );
    const current = calendar.offsetAt(1000 * instant);
    [offset, steadyUntil] = [current.offset / 1000, (current.until + current.offset) / 1000 - SECONDS_PER_DAY];
    return (previous = instant);
  });
}

function inZone(column: Column, track: Track, zone: string, warn: Warn): Track {
  const instants = instantsInZone(column, track.times, zone);
  const skipped = track.times.filter((_, index) => Number.isNaN(instants[index]) && !Number.isNaN(track.values[index]));
  if (skipped.length === track.times.length)
    throw new InputError(`The clocks of ${zone} skip every time of ${quote(column.name)} (--time-zone).`);
  if (skipped.length > 0)
    warn(
      `${quote(column.name)} has ${plural(skipped.length, 'value')} at times that the clocks of ${zone} skip, first at ${isoTime(skipped[0])}, which were left out. If the file's clock never changes, give its offset as its time zone, such as +01:00 (--time-zone).`,
    );
  return movedTo(track, instants);
}

/** The instant of one time of the file, such as that at which a forecast was issued. */
export function instantOfTime({ clock, zone }: Column, time: number, projectZone: TimeZone): number {
  return clock ? time - clock.offset : calendarIn(zone ?? projectZone).instantAt(1000 * time) / 1000;
}

/** Times with no offset are on the clocks of the file's zone, or else of the project's. */
export function atInstants(column: Column, track: Track, projectZone: TimeZone, warn: Warn): Track {
  const { clock, name } = column;
  const [whole, zone] = [withRepeats(track), column.zone ?? projectZone];
  if (clock && track.repeats)
    throw new InputError(
      `${quote(name)} has ${isoTime(Math.min(...track.repeats.keys()))} twice, both at UTC${writeOffset(clock.offset)}. Say which value to keep (--duplicates).`,
    );
  if (clock)
    return movedTo(
      whole,
      whole.times.map((time) => time - clock.offset),
    );
  if (zone !== undefined) return inZone(column, whole, zone, warn);
  if (!track.repeats) return track;
  const [winter, repeated] = [inWinterTime(whole.times), isoTime(Math.min(...track.repeats.keys()))];
  if (!winter)
    throw new InputError(
      `${quote(name)} has ${repeated} twice, as when the clocks go back. Give the time zone of the project or of the file (--time-zone), or say which value to keep (--duplicates).`,
    );
  warn(
    `The file's clocks go back at ${repeated}, and no time zone is given. To keep every value, its summer is shown in winter time, an hour earlier than written. To see the times as written, give the project its time zone.`,
  );
  return movedTo(whole, winter);
}

/** A track whose times tell the day of each value, and so may go back by an hour. */
export interface DatedTrack extends Track {
  /** The same times on a clock that never changes. */
  readonly steady?: Float64Array;
}

/**
 * By the days of the project's zone. With none, by the days as written; but those of a table with offsets are 24 hours
 * of its winter time, which keeps the volume in a project whose days all have 24. A price has no volume to keep.
 */
export function onCalendar(
  column: Column,
  track: Track,
  { timeZone, isPrice, warn }: { timeZone: TimeZone; isPrice: boolean; warn: Warn },
): DatedTrack {
  const { clock, zone = timeZone } = column;
  if (timeZone !== undefined && (clock || zone !== timeZone)) {
    const [placed, { clockTime }] = [atInstants(column, track, timeZone, warn), calendarIn(timeZone)];
    const times = placed.times.map((time) => clockTime(1000 * time) / 1000);
    return { ...movedTo(placed, times), steady: placed.times };
  }
  if (track.repeats) {
    warn(
      `The hour that comes twice when the clocks go back, as on ${isoTime(Math.min(...track.repeats.keys()))}, counts twice in its day.`,
    );
    const whole = withRepeats(track);
    return { ...whole, steady: withoutGoingBack(whole.times) };
  }
  if (!clock || clock.shifts.length === 0) return track;
  if (isPrice || !clock.setsDays) return { ...movedTo(track, asWritten(track.times, clock)), steady: track.times };
  warn(`With no time zone for the project, each day is 24 hours at UTC${writeOffset(clock.offset)}, also in summer.`);
  return track;
}
