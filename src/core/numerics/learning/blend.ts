import { quantileOfSorted, sorted } from '../statistics/summary.ts';

/** Between these two predictions a blend moves from the mean of its members towards the highest of them. */
export interface PeakGuard {
  readonly from: number;
  readonly to: number;
}

/** How far the blend goes towards its highest member, at most. */
const LEAN = 0.5;

export function fitPeakGuard(target: Float64Array): PeakGuard {
  const ordered = sorted(target);
  return { from: quantileOfSorted(ordered, 0.95), to: quantileOfSorted(ordered, 0.995) };
}

/**
 * Trees cannot predict beyond what they have seen, and a mean shaves every peak that one member misses. So where
 * some member foresees a peak, the blend leans its way.
 */
export function blend(predictions: readonly Float64Array[], { from, to }: PeakGuard): Float64Array {
  return predictions[0].map((_, row) => {
    let [total, highest] = [0, -Infinity];
    for (const member of predictions) [total, highest] = [total + member[row], Math.max(highest, member[row])];
    const mean = total / predictions.length;
    const alarm = highest <= from ? 0 : highest >= to ? 1 : (highest - from) / (to - from);
    return mean + LEAN * alarm * (highest - mean);
  });
}
