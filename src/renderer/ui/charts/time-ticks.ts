/** Evenly spaced dates for a time axis. The library's own mix years and months once a plot is narrow. */
import {
  calendarIn,
  civilDate,
  clockMarks,
  dayOf,
  instantAtPosition,
  MINUTES_PER_DAY,
  SHORT_MONTH_NAMES,
  type Day,
  type Position,
  type TimeZone,
} from '../../../core/base/time.ts';
import type { DayRange } from './time-lines.ts';

export interface TimeTicks {
  readonly days: Position[];
  label(day: Position): string;
}

const DAYS_IN_A_MONTH = 30.44;
const MINUTE_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
const DAY_STEPS = [1, 2, 7, 14];
const MONTH_STEPS = [1, 2, 3, 6];
const YEAR_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];
/** The pixels that a label needs, with the space beside it. */
const ROOM = { time: 70, day: 86, month: 72, year: 50 };

function multiples(step: number, first: number, last: number): number[] {
  const found: number[] = [];
  for (let at = Math.ceil(first / step) * step; at <= last; at += step) found.push(at);
  return found;
}

const monthAndYear = (day: Day): string => `${SHORT_MONTH_NAMES[civilDate(day).month - 1]} ${civilDate(day).year}`;
const fullDate = (day: Day): string => `${civilDate(day).day} ${monthAndYear(day)}`;

/** A midnight is named by its date. Where there is none, the first time has the date before it. */
function clockTicks([from, to]: DayRange, minutes: number, zone: TimeZone): TimeTicks {
  const calendar = calendarIn(zone);
  const days = clockMarks([from, to], minutes, zone);
  const dated = days.some(Number.isInteger) ? undefined : days[0];
  function label(position: Position): string {
    if (Number.isInteger(position)) return fullDate(position);
    const time = new Date(calendar.clockTime(instantAtPosition(position, zone))).toISOString().slice(11, 16);
    return position === dated ? `${fullDate(Math.floor(position)).slice(0, -5)} ${time}` : time;
  }
  return { days, label };
}

/** With `clock`, the ticks may be times of day. */
export function timeTicks([from, to]: DayRange, pixels: number, clock?: { zone: TimeZone }): TimeTicks {
  const daysToPixels = (days: number): number => (days * pixels) / (to - from);
  const minutes = MINUTE_STEPS.find((step) => daysToPixels(step / MINUTES_PER_DAY) >= ROOM.time);
  if (clock && minutes) return clockTicks([from, to], minutes, clock.zone);
  const days = DAY_STEPS.find((step) => daysToPixels(step) >= ROOM.day);
  // The last day of the range is not drawn, and its label would not fit.
  if (days) return { days: multiples(days, from, Math.ceil(to) - 1), label: fullDate };

  const months = MONTH_STEPS.find((step) => daysToPixels(step * DAYS_IN_A_MONTH) >= ROOM.month);
  const years = YEAR_STEPS.find((step) => daysToPixels(12 * step * DAYS_IN_A_MONTH) >= ROOM.year) ?? 5000;
  const [first, last] = [from, to]
    .map(Math.floor)
    .map(civilDate)
    .map(({ year, month }) => 12 * year + month - 1);
  const starts = multiples(months ?? 12 * years, first, last).map((month) => dayOf(0, month + 1, 1));
  return {
    days: starts.filter((day) => day >= from),
    label: months ? monthAndYear : (day) => String(civilDate(day).year),
  };
}
