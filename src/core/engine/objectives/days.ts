import { daySpans, integrateSpan, type Timeline } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { isInstantaneous } from '../schema/variables.ts';

/** For scores that are defined on days. From values at steps under a day: each day's mean, or its last level. */
export function dailyReducer(timeline: Timeline, quantity: Quantity): (values: Float64Array) => Float64Array {
  const days = daySpans(timeline);
  return (values) =>
    Float64Array.from(days, (day) =>
      isInstantaneous(quantity)
        ? values[day.firstStep + day.daysByStep.length - 1]
        : integrateSpan(day, values) / day.days,
    );
}
