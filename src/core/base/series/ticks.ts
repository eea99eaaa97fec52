/** Places in a series of any resolution. `series.ts` has the same for days alone. */
import { calendarIn, MILLISECONDS_PER_MINUTE, type Instant, type TimeZone } from '../time/calendar.ts';
import { isoDate } from '../time/dates.ts';
import { describeDuration, describeInstant } from '../time/times.ts';
import { MINUTES_PER_DAY } from '../time/step.ts';
import { firstDayOfStep, isTimed, minutesInStep, stepIndex, type AnySeries, type Tick } from './series.ts';

export type Grid = Pick<AnySeries, 'step' | 'start'> & { readonly times?: Float64Array };

/** The place of the last of some rising numbers that is not past a value, or −1. */
export function placeAmong(rising: ArrayLike<number>, value: number): number {
  let [low, high] = [-1, rising.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The position of the step that holds a tick; outside the series it is negative or past the end. */
export function tickIndex({ step, start, times }: Grid, tick: Tick): number {
  if (step === 'day' || step === 'month') return stepIndex({ step, start }, tick);
  return times ? placeAmong(times, tick) : Math.floor((tick - start) / (minutesInStep(step) * MILLISECONDS_PER_MINUTE));
}

/** An irregular series has no steps beyond its own. */
export function firstTick({ step, start, times }: Grid, index: number): Tick {
  if (step === 'day' || step === 'month') return firstDayOfStep({ step, start }, index);
  return times ? (times[index] ?? NaN) : start + index * minutesInStep(step) * MILLISECONDS_PER_MINUTE;
}

export function lastTick(series: Grid & Pick<AnySeries, 'members'>): Tick {
  return firstTick(series, series.members[0].length) - 1;
}

export function tickAt(series: AnySeries, instant: Instant, timeZone: TimeZone): Tick {
  return isTimed(series) ? instant : calendarIn(timeZone).dayAt(instant);
}

/** When a tick begins. */
export function instantOfTick(series: AnySeries, tick: Tick, timeZone: TimeZone): Instant {
  return isTimed(series) ? tick : calendarIn(timeZone).startOfDay(tick);
}

/** A date, or a date and a time. The last tick of a step reads as the step's end. */
export function describeTick(series: AnySeries, tick: Tick, timeZone?: TimeZone): string {
  return isTimed(series) ? describeInstant(Math.round(tick / 1000) * 1000, timeZone) : isoDate(tick);
}

/** "daily", "hourly", "15-minute", "irregular" */
export function describeResolution({ step }: Pick<AnySeries, 'step'>): string {
  if (step === 'day' || step === 'month') return `${step === 'day' ? 'dai' : 'month'}ly`;
  if (step === 'irregular') return step;
  const minutes = minutesInStep(step);
  if (minutes % MINUTES_PER_DAY === 0) return `${minutes / 60}-hour`;
  return minutes === 60 ? 'hourly' : describeDuration(minutes / MINUTES_PER_DAY).replace(/ (\w+?)s?$/, '-$1');
}
