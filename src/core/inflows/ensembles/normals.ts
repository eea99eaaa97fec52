/** Climatology: the mean and the standard deviation for the time of year, at any step. */
import { mean, range } from '../../base/arrays.ts';
import { civilDate, dayOf, DAYS_PER_YEAR, type Timeline } from '../../base/time.ts';
import { standardDeviation } from '../../numerics/statistics.ts';

/** Days to either side that count as the same time of year. At a monthly step, that is the same month alone. */
const NEAR = 16;

/** The day of the year, from 0, in the middle of each step. */
export function daysOfYear({ edges, count }: Pick<Timeline, 'edges' | 'count'>): Int32Array {
  return Int32Array.from({ length: count }, (_, step) => {
    const middle = Math.floor((edges[step] + edges[step + 1] - 1) / 2);
    return middle - dayOf(civilDate(middle).year, 1, 1);
  });
}

/** Gives, for a day of the year, those of the steps that lie near it. */
export function stepsNear(days: Int32Array, among: readonly number[]): (day: number) => number[] {
  const found = new Map<number, number[]>();
  return (day) => {
    const isNear = (step: number): boolean =>
      Math.abs(Math.abs(days[step] - day) - DAYS_PER_YEAR / 2) >= DAYS_PER_YEAR / 2 - NEAR;
    if (!found.has(day)) found.set(day, among.filter(isNear));
    return found.get(day) ?? [];
  };
}

/** The mean and the standard deviation at each step. */
export interface Normals {
  readonly means: Float64Array;
  readonly spreads: Float64Array;
}

/** From the values of the first `known` steps that are no gaps. A time of year that has none takes them all. */
export function seasonalNormals(values: Float64Array, days: Int32Array, known = values.length): Normals {
  const usable = range(known).filter((step) => Number.isFinite(values[step]));
  const near = stepsNear(days, usable);
  const byDay = new Map(
    [...new Set(days)].map((day) => {
      const sample = (near(day).length > 0 ? near(day) : usable).map((step) => values[step]);
      return [day, [mean(sample), standardDeviation(sample)]];
    }),
  );
  const [means, spreads] = [0, 1].map((which) => Float64Array.from(days, (day) => byDay.get(day)?.[which] ?? NaN));
  return { means, spreads };
}

/** Standardised anomalies, (x − μ) / σ. A gap, or a time of year that never varies, gives 0. */
export function anomalies(values: Float64Array, { means, spreads }: Normals): Float64Array {
  return values.map((value, step) =>
    Number.isFinite(value) && spreads[step] > 1e-9 * Math.abs(means[step]) ? (value - means[step]) / spreads[step] : 0,
  );
}
