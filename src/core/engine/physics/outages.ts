import { sum } from '../../base/arrays.ts';
import { clockSpan, cutsOfSpans, meanOverSteps, spanHolds, type Day, type Timeline } from '../../base/time.ts';
import type { Plant } from '../schema/elements/index.ts';

/** The mean over each step of something that follows from the number of units in service. */
export function meanOverOutages(
  timeline: Timeline,
  { outages, units }: Pick<Plant, 'outages' | 'units'>,
  valueFor: (units: number) => number,
): Float64Array {
  const spans = outages.map(({ from, to, fromTime, toTime }) => clockSpan(from, to, fromTime, toTime));
  const unitsOut = (day: Day, minute: number): number =>
    sum(spans.map((span, index) => (spanHolds(span, day, minute) ? outages[index].units : 0)));
  return meanOverSteps(
    timeline,
    (day, minute) => valueFor(Math.max(0, units - unitsOut(day, minute))),
    cutsOfSpans(spans),
  );
}
