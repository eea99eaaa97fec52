/** Scores of modelled values against observed ones. A score that is undefined is NaN. */
import { completeRows, pick } from '../learning/samples.ts';
import { present } from '../series/statistics.ts';
import { correlation, extent, mean, quantile, standardDeviation } from '../statistics/summary.ts';

export interface Pairs {
  readonly observed: Float64Array;
  readonly modelled: Float64Array;
}

/** The days on which both have a value, among those that `include` picks. */
export function pairsOf(observed: Float64Array, modelled: Float64Array, include?: (index: number) => boolean): Pairs {
  const complete = completeRows([observed, modelled], observed.length);
  const rows = include ? complete.filter(include) : complete;
  return { observed: pick(observed, rows), modelled: pick(modelled, rows) };
}

/** A mean is rounded, so the spread of a constant need not come out as exactly 0. */
function varies(values: Float64Array): boolean {
  const [lowest, highest] = extent(values);
  return highest > lowest;
}

function errors({ observed, modelled }: Pairs): Float64Array {
  return modelled.map((value, index) => value - observed[index]);
}

export function meanError(pairs: Pairs): number {
  return mean(errors(pairs));
}

export function meanAbsoluteError(pairs: Pairs): number {
  return mean(errors(pairs).map(Math.abs));
}

export function rmse(pairs: Pairs): number {
  return Math.sqrt(mean(errors(pairs).map((error) => error * error)));
}

export function pearson({ observed, modelled }: Pairs): number {
  return varies(observed) && varies(modelled) ? correlation(observed, modelled) : NaN;
}

/** Nash and Sutcliffe's efficiency: 1 − MSE / variance. */
export function nse(pairs: Pairs): number {
  return varies(pairs.observed) ? 1 - (rmse(pairs) / standardDeviation(pairs.observed)) ** 2 : NaN;
}

/** Kling and Gupta's efficiency (2009): 1 − |(r, σ ratio, μ ratio) − (1, 1, 1)|. */
export function kge(pairs: Pairs): number {
  const { observed, modelled } = pairs;
  const ratios = [
    pearson(pairs),
    standardDeviation(modelled) / standardDeviation(observed),
    mean(modelled) / mean(observed),
  ];
  return ratios.every(Number.isFinite) ? 1 - Math.hypot(...ratios.map((ratio) => ratio - 1)) : NaN;
}

/** 1 − (1 − R²)·(M − 1)/(M − m − 1), for M days and m inputs. */
export function adjustedR2(pairs: Pairs, inputs: number): number {
  const days = pairs.observed.length;
  return days > inputs + 1 ? 1 - ((1 - pearson(pairs) ** 2) * (days - 1)) / (days - inputs - 1) : NaN;
}

/** |error / observed|, undefined where the observed value is 0. */
export function relativeErrors(pairs: Pairs): Float64Array {
  return errors(pairs).map((error, index) =>
    pairs.observed[index] === 0 ? NaN : Math.abs(error / pairs.observed[index]),
  );
}

/** In %. */
export function mape(pairs: Pairs): number {
  return 100 * mean(relativeErrors(pairs));
}

/** 100 · mean((error / observed)²) */
export function mspe(pairs: Pairs): number {
  return 100 * mean(relativeErrors(pairs).map((error) => error * error));
}

/** The median of the values that are defined. */
export function median(values: readonly number[]): number {
  const defined = present(Float64Array.from(values));
  return defined.length > 0 ? quantile(defined, 0.5) : NaN;
}

/** The autocorrelation at lags 1 to `lags`, from the pairs of days that both have a value. */
export function correlogram(values: Float64Array, lags: number): number[] {
  return Array.from({ length: lags }, (_, index) => pearson(pairsOf(values.subarray(index + 1), values)));
}

/** Orders by a score that is best when lowest. Undefined scores come last. */
export function lowestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  const key = (item: Item): number => (Number.isNaN(scoreOf(item)) ? Number.MAX_VALUE : scoreOf(item));
  return items.toSorted((a, b) => key(a) - key(b));
}
