/** The ticks of a series in files, in messages and as the user types them. */
import { localDate } from '../notation.ts';
import { InputError } from '../errors.ts';
import { calendarIn, type TimeZone } from '../time/calendar.ts';
import { isoDate, parseIsoDate } from '../time/dates.ts';
import { describeInstant, isoTime, parseIsoTime } from '../time/times.ts';
import { describeDays } from './gaps.ts';
import type { AnySeries, Mark, Tick } from './series.ts';
import { firstTick, lastTick, tickIndex, type Grid } from './ticks.ts';

export function countsInstants({ step }: Pick<Grid, 'step'>): boolean {
  return step !== 'day' && step !== 'month';
}

/** The tick that names the last step of a stretch: its last day, or the time at which that step begins. */
export function closingTick(grid: Grid, last: Tick): Tick {
  return countsInstants(grid) ? firstTick(grid, tickIndex(grid, last)) : last;
}

/** An ISO date, or an ISO time. */
export function writeTick(grid: Pick<Grid, 'step'>, tick: Tick, timeZone: TimeZone): string {
  return countsInstants(grid) ? isoTime(tick, timeZone) : isoDate(tick);
}

/** For people. */
export function showTick(grid: Pick<Grid, 'step'>, tick: Tick, timeZone: TimeZone): string {
  return countsInstants(grid) ? describeInstant(tick, timeZone) : localDate(isoDate(tick));
}

export function writeBounds(series: AnySeries, timeZone: TimeZone): { start: string; end: string } {
  const [start, end] = [series.start, closingTick(series, lastTick(series))].map((tick) =>
    writeTick(series, tick, timeZone),
  );
  return { start, end };
}

/** "on 2024-03-01", "at 2024-03-01 14:00", or from one such to another. */
export function describeStretch(grid: Grid, mark: Mark, timeZone: TimeZone): string {
  if (!countsInstants(grid)) return describeDays(mark);
  const [from, to] = [mark.first, closingTick(grid, mark.last)].map((tick) => describeInstant(tick, timeZone));
  return from === to ? `at ${from}` : `from ${from} to ${to}`;
}

/** The ticks of an ISO date, which are all of that day, or the one of an ISO time. */
export function readTicks(series: Pick<AnySeries, 'name' | 'step'>, text: string, timeZone: TimeZone): Mark {
  const [day, instant] = [parseIsoDate(text), parseIsoTime(text, timeZone)];
  if (instant === undefined) throw new InputError(`Write “${text}” like 2024-10-31 or 2024-10-31T14:00.`);
  if (!countsInstants(series)) {
    if (day === undefined) throw new InputError(`“${series.name}” has no times of day. Give a date, not ${text}.`);
    return { first: day, last: day };
  }
  return { first: instant, last: day === undefined ? instant : calendarIn(timeZone).startOfDay(day + 1) - 1 };
}
