import { mean } from '../../base/arrays.ts';
import { quantileOfSorted, sorted } from '../../numerics/statistics.ts';

/** An ensemble's band runs from this percentile of its members to 100 less it. */
export const BAND_PERCENTILE = 10;
const LOW = BAND_PERCENTILE / 100;

/** One run's values, or an ensemble's median inside its band. */
export interface Trace {
  readonly values: Float64Array;
  readonly low?: Float64Array;
  readonly high?: Float64Array;
}

export function traceWithBand(members: readonly Float64Array[]): Trace {
  if (members.length === 1) return { values: members[0] };
  const [values, low, high] = [0, 1, 2].map(() => new Float64Array(members[0].length));
  const column = new Float64Array(members.length);
  for (let step = 0; step < values.length; step++) {
    members.forEach((member, index) => (column[index] = member[step]));
    column.sort();
    values[step] = quantileOfSorted(column, 0.5);
    low[step] = quantileOfSorted(column, LOW);
    high[step] = quantileOfSorted(column, 1 - LOW);
  }
  return { values, low, high };
}

/** One run's score, or an ensemble's mean with its band. */
export interface Spread {
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

export function summariseSpread(values: readonly number[]): Spread {
  if (values.length === 1) return { value: values[0] };
  const ordered = sorted(values);
  return { value: mean(values), low: quantileOfSorted(ordered, LOW), high: quantileOfSorted(ordered, 1 - LOW) };
}
