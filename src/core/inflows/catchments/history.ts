/** A forecast from a flow's own earlier years, for want of weather. */
import { mean, range } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { civilDate, dayOf, isoDate, startOfMonth, type Day } from '../../base/time.ts';
import { covariance } from '../../numerics/statistics.ts';
import type { Caveat } from './caveats.ts';
import { dailyBetween } from './weather.ts';

/** The same date in each earlier year whose `days` had passed by `first`, oldest first. */
export function earlierStarts(first: Day, days: number, since: Day): Day[] {
  const { year, month, day } = civilDate(first);
  return range(Math.max(0, year - civilDate(since).year))
    .map((back) => dayOf(year - 1 - back, month, day))
    .filter((start) => start >= since && start + days <= first)
    .reverse();
}

export const isWhole = (values: Float64Array): boolean => !values.some(Number.isNaN);

/** With fewer years, how long a wet or a dry spell lasts cannot be told from chance. */
const FEWEST_YEARS = 8;
/** Zero has no logarithm, so this share of the mean flow is added first. */
const FLOOR = 0.01;

/**
 * Gives an earlier year's flows as they might have gone on from the latest measured flow. Each day is multiplied by
 * (latest / that year's)^b, where b is the slope over the years of that day's log flow on the latest, and never rises.
 */
export function fromLatestFlow(
  flow: Series,
  first: Day,
  days: number,
  caveats: Caveat[],
): (start: Day, flows: Float64Array) => Float64Array {
  // A month's mean is not known until the month is over.
  const latestBefore = (day: Day): number => {
    const known = (flow.step === 'month' ? startOfMonth(day) : day) - 1;
    return dailyBetween(flow, known, known)[0];
  };
  const years = earlierStarts(first, days, flow.start)
    .map((start) => ({ latest: latestBefore(start), flows: dailyBetween(flow, start, start + days - 1) }))
    .filter(({ latest, flows }) => Number.isFinite(latest) && isWhole(flows));
  const floor = FLOOR * mean(years.map(({ flows }) => mean(flows)));
  const isMeasured = Number.isFinite(latestBefore(first));
  if (!isMeasured || years.length < FEWEST_YEARS) {
    const reason = isMeasured
      ? `that takes ${FEWEST_YEARS} whole years`
      : `it has no value for the ${flow.step} before ${isoDate(first)}`;
    const text = `The earlier years of “${flow.name}” are taken as they were, and not started from its latest flow: ${reason}.`;
    caveats.push({ topic: `not started ${flow.name} ${isMeasured}`, text });
  }
  if (years.length < FEWEST_YEARS || !(floor > 0)) return (_, flows) => flows;

  const logFlow = (value: number): number => Math.log(Math.max(value, 0) + floor);
  const then = years.map(({ latest }) => logFlow(latest));
  let slope = 1;
  const slopes = range(days).map((day) => {
    const later = years.map(({ flows }) => logFlow(flows[day]));
    return (slope = Math.max(0, Math.min(slope, covariance(then, later) / covariance(then, then) || 0)));
  });
  return (start, flows) => {
    const wetter = logFlow(latestBefore(first)) - logFlow(latestBefore(start)) || 0;
    return flows.map((value, day) =>
      value < 0 ? value : Math.max(0, value + (value + floor) * Math.expm1(slopes[day] * wetter)),
    );
  };
}
