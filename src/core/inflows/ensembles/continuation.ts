/** Carries a trace on from a flow that is not its own: the latest measurement, or the end of another forecast. */
import { range } from '../../base/arrays.ts';
import { covariance } from '../../numerics/statistics.ts';
import { logFlow } from './synthetic-forecasts.ts';

/** With fewer years, how long a wet or a dry spell lasts cannot be told from chance. */
export const FEWEST_YEARS = 8;
export const USUAL_HALF_LIFE = 7;

export interface Trace {
  /** Its own flow before the first of `flows`. */
  readonly latest: number;
  readonly flows: Float64Array;
}

/** By day, the slope over the traces of the log flow on the latest log flow. It never rises with the lead. */
export function fittedPersistence(traces: readonly Trace[], floor: number): number[] {
  const then = traces.map(({ latest }) => logFlow(latest, floor));
  let slope = 1;
  return range(traces[0].flows.length).map((day) => {
    const later = traces.map(({ flows }) => logFlow(flows[day], floor));
    return (slope = Math.max(0, Math.min(slope, covariance(then, later) / covariance(then, then) || 0)));
  });
}

export function usualPersistence(days: number, daysSinceLatest = 1): number[] {
  return range(days).map((day) => 0.5 ** ((day + daysSinceLatest) / USUAL_HALF_LIFE));
}

/** Multiplies each day by (target / latest)^slope. With no target, or no latest flow, nothing changes. */
export function scaledFrom(target: number, { latest, flows }: Trace, slopes: number[], floor: number): Float64Array {
  const wetter = logFlow(target, floor) - logFlow(latest, floor) || 0;
  return flows.map((value, day) =>
    value < 0 ? value : Math.max(0, value + (value + floor) * Math.expm1(slopes[day] * wetter)),
  );
}

/** No day gains more than the gap that is being closed. Otherwise a storm after a dry spell would grow many times. */
export function continuedFrom(target: number, trace: Trace, slopes: number[], floor: number): Float64Array {
  const gap = Math.max(0, target - trace.latest) || 0;
  return scaledFrom(target, trace, slopes, floor).map((value, day) => Math.min(value, trace.flows[day] + gap));
}
