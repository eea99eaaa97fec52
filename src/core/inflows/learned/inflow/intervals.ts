/** Prediction intervals from out-of-sample errors, scaled by how large an error is to be expected on the day. */
import { clamp, extent, mean, range } from '../../../base/arrays.ts';
import { completeRows, pick, trainLinear } from '../../../numerics/learning.ts';
import { quantileOfSorted, sorted } from '../../../numerics/statistics.ts';
import type { DailyRecord } from '../record.ts';
import { lagged } from '../windows.ts';

/** The share of days that a band is meant to hold. */
const CONFIDENCE = 0.9;
const MOST_CLASSES = 8;
const FEWEST_IN_A_CLASS = 250;
const FEWEST_ERRORS = 50;

/** expected |error| = base + Σ weight · predictor; the band is the forecast plus a multiple of that. */
export interface Spread {
  readonly base: number;
  readonly weights: Float64Array;
  /** Classes of rising expected error: the upper bound of each, and its two quantiles of error / expected error. */
  readonly classes: readonly { readonly upTo: number; readonly lower: number; readonly upper: number }[];
  readonly floor: number;
}

export interface Band {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** What tells, at the time of issue, that an error may be large: a high forecast, a large move foreseen, or one just seen. */
function errorPredictors(observed: Float64Array, forecasts: Float64Array, lead: number): Float64Array[] {
  const [latest, before] = [lagged(observed, lead), lagged(observed, lead + 1)];
  return [
    forecasts.map(Math.abs),
    forecasts.map((forecast, day) => Math.abs(forecast - latest[day]) || 0),
    latest.map((value, day) => Math.abs(value - before[day]) || 0),
  ];
}

function expectedError(
  { base, weights }: Pick<Spread, 'base' | 'weights'>,
  predictors: readonly Float64Array[],
  day: number,
): number {
  return base + weights[0] * predictors[0][day] + weights[1] * predictors[1][day] + weights[2] * predictors[2][day];
}

function fitOnDays(
  observed: Float64Array,
  forecasts: Float64Array,
  predictors: Float64Array[],
  days: Int32Array,
): Spread {
  const errors = Float64Array.from(days, (day) => observed[day] - forecasts[day]);
  const sizes = errors.map(Math.abs);
  const line = trainLinear(
    { kind: 'linear', penalty: 0.01 },
    { columns: predictors.map((predictor) => pick(predictor, days)), target: sizes },
  );
  const size = {
    base: Math.max(line.intercept, 0.05 * mean(sizes)) || 1,
    weights: line.coefficients.map((weight) => Math.max(weight, 0)),
  };
  const expected = Float64Array.from(days, (day) => expectedError(size, predictors, day));
  const count = clamp(Math.floor(days.length / FEWEST_IN_A_CLASS), 1, MOST_CLASSES);
  const ordered = sorted(expected);
  const limits = [...new Set(range(count).map((index) => ordered[Math.ceil(((index + 1) * days.length) / count) - 1]))];
  const ratios = errors.map((error, row) => error / expected[row]);
  const classes = limits.map((upTo, index) => {
    const members = ratios.filter((_, row) => expected[row] <= upTo && !(expected[row] <= limits[index - 1])).sort();
    const [lower, upper] = [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2].map((share) =>
      quantileOfSorted(members, share),
    );
    return { upTo, lower: Math.min(lower, 0), upper: Math.max(upper, 0) };
  });
  return { ...size, classes, floor: extent(pick(observed, days))[0] < 0 ? -Infinity : 0 };
}

/** Undefined where there are too few errors to tell. */
export function fitSpread(observed: Float64Array, forecasts: Float64Array, lead: number): Spread | undefined {
  const days = completeRows([observed, forecasts], observed.length);
  return days.length < FEWEST_ERRORS
    ? undefined
    : fitOnDays(observed, forecasts, errorPredictors(observed, forecasts, lead), days);
}

function bandBy(
  spreadOn: (day: number) => Spread | undefined,
  forecasts: Float64Array,
  predictors: Float64Array[],
): Band {
  const edge = (side: 'lower' | 'upper'): Float64Array =>
    forecasts.map((forecast, day) => {
      const spread = spreadOn(day);
      if (!spread) return NaN;
      const expected = expectedError(spread, predictors, day);
      const multiples =
        spread.classes.find(({ upTo }) => expected <= upTo) ?? spread.classes[spread.classes.length - 1];
      return Math.max(forecast + multiples[side] * expected, Math.min(spread.floor, forecast));
    });
  return { lower: edge('lower'), upper: edge('upper') };
}

export function predictionBand(
  spread: Spread | undefined,
  observed: Float64Array,
  forecasts: Float64Array,
  lead: number,
): Band {
  return bandBy(() => spread, forecasts, errorPredictors(observed, forecasts, lead));
}

/** Each fold's band comes from the other folds' errors, so its coverage is a fair test. */
export function heldOutBand(
  { calendar, channels: [{ values: observed }] }: DailyRecord,
  folds: readonly (readonly number[])[],
  forecasts: Float64Array,
  lead: number,
): Band {
  const [predictors, scored] = [
    errorPredictors(observed, forecasts, lead),
    completeRows([observed, forecasts], observed.length),
  ];
  const spreads = new Map<number, Spread>();
  for (const years of folds) {
    const days = scored.filter((day) => !years.includes(calendar.years[day]));
    if (days.length < FEWEST_ERRORS) continue;
    const spread = fitOnDays(observed, forecasts, predictors, days);
    for (const year of years) spreads.set(year, spread);
  }
  return bandBy((day) => spreads.get(calendar.years[day]), forecasts, predictors);
}

/** The share of observations inside the band, among the days that `include` picks. */
export function bandCoverage(
  observed: Float64Array,
  { lower, upper }: Band,
  include?: (day: number) => boolean,
): number {
  const days = completeRows([observed, lower, upper], observed.length).filter((day) => include?.(day) ?? true);
  return days.filter((day) => observed[day] >= lower[day] && observed[day] <= upper[day]).length / days.length;
}
