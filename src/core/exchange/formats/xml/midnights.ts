// Values of a day or longer, whose times are not midnight on the clock of the file.
import { isoDate } from '../../../base/time.ts';
import { isoTime } from '../cells/serial.ts';
import { SECONDS_PER_DAY, type Track } from '../column.ts';
import { dayOfTime } from '../file-step.ts';
import type { Warn } from '../hints.ts';

const HOUR = 3600;
const NOON = 12 * HOUR;

/** What the file says of the times of a series. */
export interface Timing {
  /** Each value is a mean or a total over a step, and not a reading at an instant. */
  readonly overAStep: boolean;
  readonly endStamped: boolean;
  readonly inGmt: boolean;
  /** The time of day, in seconds, at which the forecast of each day was issued. */
  readonly issueClocks?: ReadonlyMap<number, number>;
}

export function clockTime(time: number): number {
  return time - SECONDS_PER_DAY * Math.floor(time / SECONDS_PER_DAY);
}

/** A day is an hour short when the clocks go forward. */
function hasStepUnderADay(tracks: readonly Track[]): boolean {
  return tracks.some(({ times }) => times.some((time, index) => time - times[index - 1] < SECONDS_PER_DAY - HOUR));
}

/** Local midnight falls at one time of the file's clock, or at two that are an hour apart where there is summer time. */
function areLocalMidnights(clocks: readonly number[], { inGmt }: Timing): boolean {
  const beforeMidnight = clocks.map((clock) => (SECONDS_PER_DAY - clock) % SECONDS_PER_DAY);
  const [least, most] = [Math.min(...beforeMidnight), Math.max(...beforeMidnight)];
  const areZones = clocks.every((clock) => clock % (HOUR / 4) === 0) && [0, HOUR].includes(most - least);
  return areZones && most < NOON && (inGmt || most === HOUR);
}

/** Moves each time to the nearest midnight, so that a value lands on the day that holds most of its step. */
export function moveToMidnights(tracks: readonly Track[], timing: Timing, warn: Warn): readonly Track[] {
  const { overAStep, endStamped, issueClocks } = timing;
  if (hasStepUnderADay(tracks) || tracks.every(({ times }) => times.length < 2)) return tracks;
  const clocks = [...new Set(tracks.flatMap(({ times }) => [...new Set(times.map(clockTime))]))];
  if (!overAStep && !areLocalMidnights(clocks, timing)) return tracks;
  const move = (time: number): number => {
    const clock = clockTime(time);
    return time - clock + (clock > NOON || (clock === NOON && endStamped) ? SECONDS_PER_DAY : 0);
  };
  const example = tracks
    .map(({ times }) => times.find((time) => clockTime(time) > 0))
    .find((time) => time !== undefined);
  if (example === undefined) return tracks;
  const [written, taken] = [isoTime(example), isoDate(dayOfTime(move(example), endStamped))];
  warn(
    overAStep
      ? `The steps do not ${endStamped ? 'end' : 'start'} at midnight. Each was moved to the nearest: the one that ${endStamped ? 'ends' : 'starts'} at ${written} ${endStamped ? 'ends with' : 'starts with'} ${taken}.`
      : `Times such as ${written} look like local midnights written in another time zone, and that one was dated ${taken}.${endStamped ? '' : ' If it belongs to the day before, say so (--stamps end).'}`,
  );
  return tracks.map(({ times, marks, issued, ...track }) => {
    const issueClock = issued === undefined ? 0 : (issueClocks?.get(issued) ?? 0);
    return {
      ...track,
      issued: issued !== undefined && issueClock > NOON && clocks.includes(issueClock) ? issued + 1 : issued,
      times: times.map(move),
      marks: marks && new Map([...marks].map(([time, method]) => [move(time), method])),
    };
  });
}

/** Says how the first of a series' totals or means was dated, where a day or more turns on it. */
export function warnOfEndStamps(tracks: readonly Track[], reason: string, warn: Warn): void {
  if (tracks.length === 0 || hasStepUnderADay(tracks)) return;
  warn(
    `${reason}, so each was given to the step before its date (--stamps end). If the dates mark the start, say so (--stamps start).`,
  );
}
