/** From one date and time to another, on the project's clocks: an outage, or a manual override. */
import { toDay, type Day } from './dates.ts';
import { MINUTES_PER_DAY } from './step.ts';
import { toMinutes } from './times.ts';

/** In minutes since the clocks showed 1970-01-01 00:00. The end is not part of it. */
export type ClockSpan = readonly [from: number, to: number];

/** With no times, both days are included whole. */
export function clockSpan(first: string, last: string, firstTime = '00:00', lastTime = '24:00'): ClockSpan {
  return [toDay(first) * MINUTES_PER_DAY + toMinutes(firstTime), toDay(last) * MINUTES_PER_DAY + toMinutes(lastTime)];
}

export function spanHolds([from, to]: ClockSpan, day: Day, minute: number): boolean {
  const time = day * MINUTES_PER_DAY + minute;
  return from <= time && time < to;
}

/** The minutes after midnight at which any of the spans begin or end, in order. Midnight is a cut anyway. */
export function cutsOfSpans(spans: readonly ClockSpan[]): number[] {
  const minutes = spans.flat().map((time) => time - Math.floor(time / MINUTES_PER_DAY) * MINUTES_PER_DAY);
  return [...new Set(minutes)].filter(Boolean).sort((a, b) => a - b);
}

/** What is wrong with a span that holds no time. */
export function describeEmptySpan(
  first: string,
  last: string,
  firstTime?: string,
  lastTime?: string,
): string | undefined {
  const [from, to] = clockSpan(first, last, firstTime, lastTime);
  if (from < to) return undefined;
  if (firstTime === undefined && lastTime === undefined) return `It ends on ${last}, before it begins on ${first}.`;
  return `It ends at ${last} ${lastTime ?? '24:00'}, which is not after it begins, at ${first} ${firstTime ?? '00:00'}.`;
}
