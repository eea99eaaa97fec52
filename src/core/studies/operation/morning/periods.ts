/** How a morning cuts up the time ahead: the periods that are set and ordered, and the steps of its fans. */
import { range } from '../../../base/arrays.ts';
import {
  calendarIn,
  describeInstant,
  isoDate,
  isUnderADay,
  MILLISECONDS_PER_MINUTE,
  type Instant,
  type Timeline,
  type TimeZone,
} from '../../../base/time.ts';

export const MOST_PERIODS = 24;
const HOUR = 60 * MILLISECONDS_PER_MINUTE;
/** An order lasts until the next morning, which is an hour nearer when the clocks go forward. */
const SHORTEST_ORDER = 23 * HOUR + 1;
const MOST_FAN_STEPS = 64;

/** The step at which each period begins, and then that after the last. A period is a step, or an hour of shorter ones. */
export function everyPeriod({ step, instants, count, timeZone }: Timeline): number[] {
  const { clockTime } = calendarIn(timeZone);
  const minutes = isUnderADay(step) ? step.minutes : Infinity;
  return range(count + 1).filter(
    (edge) => edge === 0 || edge === count || minutes >= 60 || clockTime(instants[edge]) % HOUR === 0,
  );
}

/** The first of those, which a plan sets. */
export function periodSteps(timeline: Timeline): number[] {
  const { step } = timeline;
  const wanted = isUnderADay(step) ? Math.max(8, Math.ceil((24 * 60) / step.minutes)) : step.unit === 'month' ? 3 : 7;
  return everyPeriod(timeline).slice(0, Math.min(wanted, MOST_PERIODS) + 1);
}

/** The periods, and after them whole days or steps, joined where there would be too many. */
export function fanSteps({ edges, count }: Timeline, periods: readonly number[]): number[] {
  const last = periods[periods.length - 1];
  const later = range(count).filter((step) => step > last && edges[step] !== edges[step - 1]);
  const every = Math.ceil((later.length + 1) / (MOST_FAN_STEPS - periods.length));
  return [...periods, ...later.filter((_, index) => (index + 1) % every === 0), ...(last < count ? [count] : [])];
}

/** The fewest periods that reach to the next morning. */
export function countOrderedPeriods(periods: readonly Instant[]): number {
  const reaching = periods.findIndex((edge) => edge - periods[0] >= SHORTEST_ORDER);
  const isShortDay = periods[1] - periods[0] === 23 * HOUR;
  return isShortDay ? 1 : reaching < 0 ? periods.length - 1 : reaching;
}

/** A date alone, where all of `among` are midnights. */
export function timeWording(among: readonly Instant[], timeZone: TimeZone): (instant: Instant) => string {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  const areDates = among.every((instant) => instant === startOfDay(dayAt(instant)));
  return (instant) => (areDates ? isoDate(dayAt(instant)) : describeInstant(instant, timeZone));
}
