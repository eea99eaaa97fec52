/** The product's scores of modelled values against observed ones. A score that is not defined is NaN. */
import { mean } from '../../base/arrays.ts';
import { listInWords } from '../../base/units.ts';
import { present } from '../statistics/series.ts';
import { correlation, hasNonZeroMean, quantile, standardDeviation, varies } from '../statistics/summary.ts';
import { completeRows, pick } from './samples.ts';

export interface Pairs {
  readonly observed: Float64Array;
  readonly modelled: Float64Array;
}

/** The days on which both have a value, among those that `include` picks. */
export function completePairs(
  observed: Float64Array,
  modelled: Float64Array,
  include?: (index: number) => boolean,
): Pairs {
  const complete = completeRows([observed, modelled], observed.length);
  const rows = include ? complete.filter(include) : complete;
  return { observed: pick(observed, rows), modelled: pick(modelled, rows) };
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
  return correlation(observed, modelled);
}

/** Nash and Sutcliffe's efficiency: 1 − MSE / variance. */
export function nse(pairs: Pairs): number {
  return varies(pairs.observed) ? 1 - (rmse(pairs) / standardDeviation(pairs.observed)) ** 2 : NaN;
}

/** Of the mean, as a share of the observed one. */
export function relativeBias({ observed, modelled }: Pairs): number {
  return hasNonZeroMean(observed) ? mean(modelled) / mean(observed) - 1 : NaN;
}

/** Kling and Gupta's efficiency (2009): 1 − |(r, σ ratio, μ ratio) − (1, 1, 1)|. */
export function kge(pairs: Pairs): number {
  const { observed, modelled } = pairs;
  const ratios = [pearson(pairs), standardDeviation(modelled) / standardDeviation(observed), 1 + relativeBias(pairs)];
  return ratios.every(Number.isFinite) ? 1 - Math.hypot(...ratios.map((ratio) => ratio - 1)) : NaN;
}

/** 1 − error / reference. Not defined where the reference makes no error but for the rounding of values of that `size`. */
export function skillScore(error: number, reference: number, size: number): number {
  return reference > 1e-12 * Math.abs(size) ? 1 - error / reference : NaN;
}

/** Why NSE, KGE or a correlation is not defined for these values, as a clause. Undefined where all of them are. */
function whyNotDefined({ observed, modelled }: Pairs): string | undefined {
  if (observed.length === 0) return 'no day has both a measured and a modelled value';
  if (!varies(observed)) return 'the measured values do not vary';
  if (!varies(modelled)) return 'the modelled values do not vary';
  return hasNonZeroMean(observed) ? undefined : 'the measured values have a mean of zero';
}

/** A warning that names the scores that are NaN, with the reason. `subject` ends "… is not defined for". */
export function undefinedScoreWarnings(subject: string, scores: Record<string, number>, pairs: Pairs): string[] {
  const names = Object.keys(scores).filter((name) => Number.isNaN(scores[name]));
  if (names.length === 0) return [];
  const reason = whyNotDefined(pairs) ?? 'there are too few days';
  return [`${listInWords(names)} ${names.length > 1 ? 'are' : 'is'} not defined for ${subject}: ${reason}.`];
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
  return Array.from({ length: lags }, (_, index) => pearson(completePairs(values.subarray(index + 1), values)));
}

/** Orders by a score that is best when lowest. Undefined scores come last. */
export function lowestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  const key = (item: Item): number => (Number.isNaN(scoreOf(item)) ? Number.MAX_VALUE : scoreOf(item));
  return items.toSorted((a, b) => key(a) - key(b));
}
