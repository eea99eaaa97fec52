/** Limits that hold in certain hours, or between two times, as bounds on the mean of a step of a day or more. */
import { range } from '../../base/arrays.ts';
import {
  cutsOfHours,
  cutsOfSpans,
  forEachPiece,
  hoursTest,
  isUnderADay,
  MINUTES_PER_DAY,
  spanHolds,
  type Day,
  type HoursTest,
  type Timeline,
} from '../../base/time.ts';
import type { Timing } from '../../engine/simulation.ts';
import type { Limit } from './limit.ts';

interface Hours {
  readonly holds: HoursTest;
  /** The minutes of a day at which that can change, from 0. */
  readonly cuts: readonly number[];
  /** One of each kind of day that it has. */
  readonly sampleDays: readonly Day[];
}

/** Undefined for a limit that goes by whole dates. */
export function hoursInForce({ hours: weekly = [], between }: Timing): Hours | undefined {
  if (weekly.length === 0 && !between) return undefined;
  const tests = weekly.map(hoursTest);
  const [first, last] = between
    ? [between[0], between[1] - 1].map((time) => Math.floor(time / MINUTES_PER_DAY))
    : [0, 0];
  return {
    holds: (day, minute) =>
      (!between || spanHolds(between, day, minute)) && (tests.length === 0 || tests.some((test) => test(day, minute))),
    cuts: [0, ...cutsOfHours(weekly), ...cutsOfSpans(between ? [between] : [])]
      .filter((cut) => cut < MINUTES_PER_DAY)
      .sort((a, b) => a - b),
    sampleDays: [...range(8).map((offset) => first + offset), last],
  };
}

/** Whether it begins or ends within a day. */
export const cutsDays = (timing: Timing): boolean => hoursInForce(timing)?.cuts.some((minute) => minute > 0) ?? false;

const touches = ({ holds, cuts }: Hours, day: Day): boolean => cuts.some((minute) => holds(day, minute));

/**
 * Whether a limit bounds a day's value. A level changes too slowly to be anywhere else in the other hours, and a
 * minimum flow asks for a volume. A maximum or a ramp for a part of the day says nothing of the day's mean.
 */
function boundsDay({ ramp, variable, side }: Limit, hours: Hours, day: Day): boolean {
  const isAnyHourEnough = !ramp && (variable === 'storage' || side === 'above');
  return isAnyHourEnough ? touches(hours, day) : hours.cuts.every((minute) => hours.holds(day, minute));
}

/** The limit on the days that it bounds, or nothing if there are none. */
export function onDaysOfItsHours(limit: Limit): Limit[] {
  const hours = hoursInForce(limit);
  if (!hours) return [limit];
  if (!hours.sampleDays.some((day) => boundsDay(limit, hours, day))) return [];
  return [{ ...limit, onDays: (day, date) => boundsDay(limit, hours, day) && (limit.onDays?.(day, date) ?? true) }];
}

export function skipsPartDays(limit: Limit): boolean {
  const hours = hoursInForce(limit);
  return hours?.sampleDays.some((day) => touches(hours, day) && !boundsDay(limit, hours, day)) ?? false;
}

const isMinimumFlow = ({ variable, side }: Limit): boolean => variable !== 'storage' && side === 'above';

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
    if (!isMinimumFlow(limit) || !cutsDays(limit) || isUnderADay(timeline.step)) return bounds[index];
    const alike = limits.flatMap((other, at) =>
      isMinimumFlow(other) && other.element === limit.element && other.variable === limit.variable
        ? { other, bound: bounds[at], hours: hoursInForce(other) }
        : [],
    );
    const cuts = alike.flatMap(({ hours }) => hours?.cuts ?? []).sort((a, b) => a - b);
    return bounds[index].map((own, step) => {
      let [volume, length] = [0, 0];
      forEachPiece(timeline, step, cuts, (day, minute, milliseconds) => {
        if (!isOnDay(limit, day)) return;
        const inForce = alike.filter(({ other, hours }) => isOnDay(other, day) && (hours?.holds(day, minute) ?? true));
        volume += milliseconds * Math.max(0, ...inForce.map(({ bound }) => bound[step] || 0));
        length += milliseconds;
      });
      return Number.isNaN(own) || length === 0 ? own : volume / length;
    });
  });
}
