import { mean } from '../../base/arrays.ts';
import { calendarIn } from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import { isoTime } from './cells/serial.ts';
import { SECONDS_PER_DAY, type Track } from './column.ts';
import { dayOfTime, mayChangeClocks } from './file-step.ts';
import { AmbiguityError, quote, type ReadingContext, type Warn } from './hints.ts';
import { removeCodes } from './missing.ts';

interface GrowingTrack {
  readonly member?: string;
  /** In days, with the time of day as a fraction. */
  readonly issued?: number;
  times: Float64Array;
  values: Float64Array;
  length: number;
  marks?: Map<number, string>;
}

/** The tracks of one series, while they are being read. */
export interface TrackSet {
  readonly tracks: ReadonlyMap<string, GrowingTrack>;
  trackOf(member: string | undefined, issued: number | undefined): GrowingTrack;
}

const NOTHING = new Float64Array(0);

export function makeRoom(track: GrowingTrack, more: number): void {
  if (track.length + more <= track.times.length) return;
  for (const field of ['times', 'values'] as const) {
    const larger = new Float64Array(Math.max(track.length + more, 2 * track.length, 8));
    larger.set(track[field]);
    track[field] = larger;
  }
}

export function append(track: GrowingTrack, time: number, value: number): void {
  makeRoom(track, 1);
  track.times[track.length] = time;
  track.values[track.length++] = value;
}

export function createTrackSet(): TrackSet {
  const tracks = new Map<string, GrowingTrack>();
  return {
    tracks,
    trackOf(member, issued) {
      const key = `${issued} ${member}`;
      const track = tracks.get(key) ?? { member, issued, times: NOTHING, values: NOTHING, length: 0 };
      tracks.set(key, track);
      return track;
    },
  };
}

/** Where no zone tells: clocks go back in the small hours. */
function mayComeTwice(time: number, before: number): boolean {
  const day = Math.floor(time / SECONDS_PER_DAY);
  const smallHours = time - day * SECONDS_PER_DAY < 4 * 3600 && time - before <= 3600;
  return smallHours && mayChangeClocks(day);
}

/** A date that is out of turn in a file that is otherwise in order, where its neighbours leave room for one. */
function warnOfMistypedDate(times: Float64Array, { warn }: ReadingContext): void {
  const reversals = times.filter((time, index) => time < times[index - 1]).length;
  const at = times.findIndex((time, index) => {
    const [step, room] = [times[index - 1] - times[index - 2], times[index + 1] - times[index - 1]];
    return step > 0 && Math.abs(room / step - 2) < 0.25 && (time < times[index - 1] || time > times[index + 1]);
  });
  if (at >= 0 && reversals <= times.length / 10)
    warn(
      `The date ${isoTime(times[at])} stands between ${isoTime(times[at - 1])} and ${isoTime(times[at + 1])}. Is it mistyped?`,
    );
}

function inOrderOnce(name: string, track: Track, context: ReadingContext): Track {
  const { hints, warn } = context;
  const { times, values } = track;
  if (times.every((time, index) => index === 0 || time > times[index - 1])) return track;
  if (times.every((time, index) => index === 0 || time < times[index - 1]))
    return { ...track, times: times.reverse(), values: values.reverse() };
  warnOfMistypedDate(times, context);
  const order = Array.from(times, (_, index) => index).sort((a, b) => times[a] - times[b]);
  const [keptTimes, keptValues]: number[][] = [[], []];
  const repeats = new Map<number, number>();
  const isNewestFirst = times[0] > times[times.length - 1];
  const zone = hints.timeZone ?? hints.projectZone;
  // Where other rows are given twice too, a time that brings no other value is one more such copy.
  const hasCopies = order.some(
    (index, at) => times[index] === times[order[at - 1]] && !mayComeTwice(times[index], times[index]),
  );
  const comesTwice = (time: number, differs: boolean): boolean =>
    calendarIn(zone).instantsAt(1000 * time).length > 1 ||
    ((differs || (zone === undefined && !hasCopies)) && mayComeTwice(time, keptTimes.at(-1) ?? -Infinity));
  let settled = 0;
  for (let first = 0, end = 1; first < order.length; first = end++) {
    const time = times[order[first]];
    while (end < order.length && times[order[end]] === time) end++;
    const given = order
      .slice(first, end)
      .map((index) => values[index])
      .filter((value) => !Number.isNaN(value));
    const other = given.find((value) => value !== given[0]);
    if (end - first === 2 && !hints.duplicates && comesTwice(time, other !== undefined)) {
      const [earlier, later] = (isNewestFirst ? [1, 0] : [0, 1]).map((offset) => values[order[first + offset]]);
      keptTimes.push(time);
      keptValues.push(earlier);
      repeats.set(time, later);
      continue;
    }
    const choice = other === undefined ? 'first' : hints.duplicates;
    if (choice === undefined) {
      throw new AmbiguityError({
        text: `${quote(name)} has the date ${isoTime(time)} twice, with different values: ${given[0]} and ${other}.`,
        hint: 'duplicates',
        answers: [
          { value: 'first', label: 'keep the first' },
          { value: 'last', label: 'keep the last' },
          { value: 'mean', label: 'take their mean' },
        ],
      });
    }
    if (other !== undefined) settled++;
    keptTimes.push(time);
    keptValues.push(choice === 'mean' ? mean(given) : (given.at(choice === 'first' ? 0 : -1) ?? NaN));
  }
  if (settled > 0 && hints.duplicates)
    warn(`${quote(name)} has different values for ${plural(settled, 'date')}; the ${hints.duplicates} was kept.`);
  const once = { ...track, times: Float64Array.from(keptTimes), values: Float64Array.from(keptValues) };
  return repeats.size === 0 ? once : { ...once, repeats };
}

/** A daily archive has one forecast for each day of issue. */
export function lastIssueOfEachDay(name: string, tracks: readonly Track[], warn: Warn): readonly Track[] {
  const lastOfDay = new Map<number | undefined, number>();
  for (const { issued, issuedAt = 0 } of tracks)
    lastOfDay.set(issued, Math.max(issuedAt, lastOfDay.get(issued) ?? -Infinity));
  const latest = tracks.filter(({ issued, issuedAt = 0 }) => lastOfDay.get(issued) === issuedAt);
  if (latest.length < tracks.length) warn(`${quote(name)} has several forecasts a day. The last of each day was kept.`);
  return latest;
}

/** Takes out codes for missing values, and leaves each time once, in rising order. */
export function finishTracks(name: string, set: TrackSet, codes: readonly number[], context: ReadingContext): Track[] {
  const all = [...set.tracks.values()]
    .filter(({ length }) => length > 0)
    .map(({ length, issued, ...track }): Track => ({
      ...track,
      ...(issued !== undefined && { issued: Math.floor(issued), issuedAt: Math.round(issued * SECONDS_PER_DAY) }),
      times: track.times.subarray(0, length),
      values: track.values.subarray(0, length),
    }));
  const sharesDays = ({ times }: Track): boolean =>
    times.some((time, at) => time !== times[at - 1] && dayOfTime(time, false) === dayOfTime(times[at - 1], false));
  const tracks = context.hints.keepStep && all.some(sharesDays) ? all : lastIssueOfEachDay(name, all, context.warn);
  removeCodes(name, tracks, codes, context);
  return tracks.map((track) => inOrderOnce(name, track, context));
}
