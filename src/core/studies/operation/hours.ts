/** Limits that hold in certain hours, as bounds on the mean of a step of a day or more. */
import { range } from '../../base/arrays.ts';
import {
  cutsOfHours,
  forEachPiece,
  hoursTest,
  MINUTES_PER_DAY,
  type Day,
  type HoursTest,
  type Timeline,
  type WeeklyHours,
} from '../../base/time.ts';
import type { Limit } from './limits.ts';

const hoursOfLimit = ({ rule }: Limit): readonly WeeklyHours[] => rule?.when.hours ?? [];

function withinHours(hours: readonly WeeklyHours[]): HoursTest {
  const tests = hours.map(hoursTest);
  return (day, minute) => tests.length === 0 || tests.some((test) => test(day, minute));
}

function daysHolding(hours: readonly WeeklyHours[], ofTheDay: 'some' | 'every'): (day: Day) => boolean {
  const [holds, minutes] = [withinHours(hours), [0, ...cutsOfHours(hours).filter((cut) => cut < MINUTES_PER_DAY)]];
  return (day) => minutes[ofTheDay]((minute) => holds(day, minute));
}

const isFlow = ({ variable, ramp }: Limit): boolean => variable !== 'storage' && !ramp;

/**
 * The days on which a limit bounds a daily value. A level changes too slowly to be anywhere else in the other hours,
 * and a minimum flow asks for a volume. A maximum or a ramp for a part of the day says nothing of the day's mean.
 */
export function daysOfLimit(limit: Limit): (day: Day) => boolean {
  const isAnyHourEnough = !limit.ramp && (limit.variable === 'storage' || limit.side === 'above');
  return daysHolding(hoursOfLimit(limit), isAnyHourEnough ? 'some' : 'every');
}

const WEEK = range(7);

export const boundsSomeDay = (limit: Limit): boolean => WEEK.some(daysOfLimit(limit));

export function skipsPartDays(limit: Limit): boolean {
  const [isTouched, isBound] = [daysHolding(hoursOfLimit(limit), 'some'), daysOfLimit(limit)];
  return WEEK.some((day) => isTouched(day) && !isBound(day));
}

/**
 * The `bounds` of each limit by step, where a minimum flow of certain hours becomes the mean, over the days on which
 * it holds, of the highest minimum of each hour. So 20 m³/s by day and 5 by night ask for the volume of both.
 */
export function boundsOverHours(
  limits: readonly Limit[],
  bounds: readonly Float64Array[],
  timeline: Timeline,
): Float64Array[] {
  const isOnDay = ({ onDays }: Limit, day: Day): boolean => onDays?.(day, timeline.dates[day - timeline.first]) ?? true;
  return limits.map((limit, index) => {
    if (hoursOfLimit(limit).length === 0 || !isFlow(limit) || limit.side !== 'above') return bounds[index];
    const alike = limits.flatMap((other, at) =>
      isFlow(other) && other.side === 'above' && other.element === limit.element && other.variable === limit.variable
        ? { other, bound: bounds[at], holds: withinHours(hoursOfLimit(other)) }
        : [],
    );
    const cuts = cutsOfHours(alike.flatMap(({ other }) => hoursOfLimit(other)));
    return bounds[index].map((own, step) => {
      let [volume, length] = [0, 0];
      forEachPiece(timeline, step, cuts, (day, minute, milliseconds) => {
        if (!isOnDay(limit, day)) return;
        const inForce = alike.filter(({ other, holds }) => isOnDay(other, day) && holds(day, minute));
        volume += milliseconds * Math.max(0, ...inForce.map(({ bound }) => bound[step] || 0));
        length += milliseconds;
      });
      return Number.isNaN(own) || length === 0 ? own : volume / length;
    });
  });
}
