import { mean } from '../arrays.ts';
import { calendarIn, type TimeZone } from '../time/calendar.ts';
import { MILLISECONDS_PER_DAY, type Day } from '../time/dates.ts';
import { isTimed, type AnySeries, type LocalTimes, type Tick } from './series.ts';
import { firstTick, lastTick } from './ticks.ts';

/** What the window needs of a series to offer it, check its use and suggest a period. */
export interface SeriesOutline extends Pick<AnySeries, 'name' | 'uid' | 'quantity' | 'step' | 'synthetic'> {
  /** The days that it touches. */
  readonly first: Day;
  readonly last: Day;
  /** The time that a run can read, in milliseconds on the project's clocks. Readings end at the last of them. */
  readonly covers: readonly [from: number, to: number];
  readonly memberCount: number;
  /** Of forecasts, each with its date of issue. */
  readonly isArchive?: boolean;
  /** Of the first member. */
  readonly mean: number;
  readonly localTimes?: LocalTimes;
}

export function outlineSeries(series: AnySeries, timeZone?: TimeZone): SeriesOutline {
  const { name, uid, quantity, step, synthetic, start, members } = series;
  const dayOfTick = (tick: Tick): Day => (isTimed(series) ? calendarIn(timeZone).dayAt(tick) : tick);
  const present = members[0].filter(Number.isFinite);
  const endsOnAReading = isTimed(series) && series.sampling === 'reading';
  const end = firstTick(series, members[0].length - Number(endsOnAReading));
  const onTheClock = (tick: Tick): number =>
    isTimed(series) ? calendarIn(timeZone).clockTime(tick) : tick * MILLISECONDS_PER_DAY;
  return {
    name,
    uid,
    quantity,
    step,
    synthetic,
    first: dayOfTick(start),
    last: dayOfTick(lastTick(series)),
    covers: [onTheClock(start), onTheClock(end)],
    ...(series.forecasts && { isArchive: true }),
    memberCount: members.length,
    mean: mean(present),
    ...(isTimed(series) && series.localTimes && { localTimes: series.localTimes }),
  };
}
