import { clamp, extent, mean, type Numbers } from '../../base/arrays.ts';

export function covariance(a: Numbers, b: Numbers): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let total = 0;
  for (let index = 0; index < a.length; index++) total += (a[index] - meanA) * (b[index] - meanB);
  return total / a.length;
}

export function standardDeviation(values: Numbers): number {
  return Math.sqrt(covariance(values, values));
}

/** A difference under this share of the values is rounding, as left by a mean or a change of unit. */
const ROUNDING = 1e-12;

export function varies(values: Numbers): boolean {
  const [lowest, highest] = extent(values);
  return highest - lowest > ROUNDING * Math.max(-lowest, highest);
}

/** Whether the values add up to more than the rounding of their sum, so that their mean can be divided by. */
export function hasNonZeroMean(values: Numbers): boolean {
  const [lowest, highest] = extent(values);
  return Math.abs(mean(values)) > ROUNDING * Math.max(-lowest, highest);
}

/** Pearson's. NaN where either side is constant. */
export function correlation(a: Numbers, b: Numbers): number {
  return varies(a) && varies(b) ? covariance(a, b) / (standardDeviation(a) * standardDeviation(b)) : NaN;
}

export function sorted(values: Numbers): Float64Array {
  return Float64Array.from(values).sort();
}

/** Of values in rising order, interpolated between ranks that count from 1. */
export function valueAtRank(values: ArrayLike<number>, rank: number): number {
  const position = clamp(rank - 1, 0, values.length - 1);
  const below = Math.floor(position);
  return below === position ? values[below] : values[below] + (values[below + 1] - values[below]) * (position - below);
}

/** The product's one percentile: at rank 1 + `fraction`·(n − 1), so that a spreadsheet's PERCENTILE can check it. */
export function quantileOfSorted(values: ArrayLike<number>, fraction: number): number {
  return valueAtRank(values, 1 + fraction * (values.length - 1));
}

export function quantile(values: Numbers, fraction: number): number {
  const ordered = sorted(values);
  return Number.isNaN(ordered[ordered.length - 1]) ? NaN : quantileOfSorted(ordered, fraction);
}

/** Ranks from 1. Equal values share the mean of their ranks. */
export function ranks(values: Numbers): Float64Array {
  const order = Array.from(values, (_, index) => index).sort((a, b) => values[a] - values[b]);
  const result = new Float64Array(values.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (last + 1 < order.length && values[order[last + 1]] === values[order[first]]) last++;
    for (let place = first; place <= last; place++) result[order[place]] = (first + last) / 2 + 1;
  }
  return result;
}

export function rankCorrelation(a: Numbers, b: Numbers): number {
  return correlation(ranks(a), ranks(b));
}
