type Numbers = ArrayLike<number> & Iterable<number>;

export function sum(values: Numbers): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

export function extent(values: Numbers): [lowest: number, highest: number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return [lowest, highest];
}

export function covariance(a: Numbers, b: Numbers): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let total = 0;
  for (let index = 0; index < a.length; index++) total += (a[index] - meanA) * (b[index] - meanB);
  return total / a.length;
}

export function standardDeviation(values: Numbers): number {
  return Math.sqrt(covariance(values, values));
}

export function correlation(a: Numbers, b: Numbers): number {
  return covariance(a, b) / (standardDeviation(a) * standardDeviation(b));
}

export function sorted(values: Numbers): Float64Array {
  return Float64Array.from(values).sort();
}

/** Interpolated at rank `fraction`·n + 0.5 (Hazen), of values in rising order. */
export function quantileOfSorted(values: ArrayLike<number>, fraction: number): number {
  const position = Math.min(Math.max(fraction * values.length - 0.5, 0), values.length - 1);
  const below = Math.floor(position);
  return below === position ? values[below] : values[below] + (values[below + 1] - values[below]) * (position - below);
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

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
