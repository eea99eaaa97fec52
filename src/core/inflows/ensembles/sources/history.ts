/** A forecast from a flow's own earlier years. It stands in wherever another source has no answer. */
import { mean, range } from '../../../base/arrays.ts';
import type { Series } from '../../../base/series.ts';
import { isoDate, startOfMonth, type Day } from '../../../base/time.ts';
import { covariance } from '../../../numerics/statistics.ts';
import type { Caveat } from '../../catchments/caveats.ts';
import { dailyBetween } from '../../catchments/weather.ts';

import { earlierStarts, isWhole } from '../earlier-years.ts';
import { isScalable } from '../ensemble.ts';
import type { Source } from '../source.ts';
import { logFlow, LOG_FLOOR } from '../synthetic-forecasts.ts';

/** With fewer years, how long a wet or a dry spell lasts cannot be told from chance. */
const FEWEST_YEARS = 8;

/**
 * Gives an earlier year's flows as they might have gone on from the latest measured flow. Each day is multiplied by
 * (latest / that year's)^b, where b is the slope over the years of that day's log flow on the latest, and never rises.
 */
function fromLatestFlow(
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
  const floor = LOG_FLOOR * mean(years.map(({ flows }) => mean(flows)));
  const isMeasured = Number.isFinite(latestBefore(first));
  if (!isMeasured || years.length < FEWEST_YEARS) {
    const reason = isMeasured
      ? `that takes ${FEWEST_YEARS} whole years`
      : `it has no value for the ${flow.step} before ${isoDate(first)}`;
    const text = `The earlier years of “${flow.name}” are taken as they were, and not started from its latest flow: ${reason}.`;
    caveats.push({ topic: `not started ${flow.name} ${isMeasured}`, text });
  }
  if (years.length < FEWEST_YEARS || !(floor > 0)) return (_, flows) => flows;

  const then = years.map(({ latest }) => logFlow(latest, floor));
  let slope = 1;
  const slopes = range(days).map((day) => {
    const later = years.map(({ flows }) => logFlow(flows[day], floor));
    return (slope = Math.max(0, Math.min(slope, covariance(then, later) / covariance(then, then) || 0)));
  });
  return (start, flows) => {
    const wetter = logFlow(latestBefore(first), floor) - logFlow(latestBefore(start), floor) || 0;
    return flows.map((value, day) =>
      value < 0 ? value : Math.max(0, value + (value + floor) * Math.expm1(slopes[day] * wetter)),
    );
  };
}

export function historySource(flow: Series): Source {
  return {
    answer({ first, nudge, record, caveats }) {
      const known = record.known(flow);
      let nudged: ReturnType<typeof fromLatestFlow> | undefined;
      function memberFrom(start: Day, days: number): Float64Array | undefined {
        const values = dailyBetween(known, start, start + days - 1);
        if (!isWhole(values)) return undefined;
        if (!nudge || !isScalable({ quantity: flow.quantity })) return values;
        nudged ??= fromLatestFlow(known, first, days, caveats);
        return nudged(start, values);
      }
      return { origin: { source: 'history' }, since: flow.start, memberFrom };
    },
  };
}
