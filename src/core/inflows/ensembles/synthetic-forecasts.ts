/** Forecasts made from the truth: with the errors of an archive, or with a chosen skill. */
import { z } from 'zod';
import { mean, range } from '../../base/arrays.ts';
import { completeRows, completePairs, relativeBias, valuesSchema, type Columns } from '../../numerics/learning.ts';
import {
  correlation,
  covariance,
  shuffled,
  standardDeviation,
  varies,
  weightedIndex,
  type RandomState,
} from '../../numerics/statistics.ts';
import { scoreSchema } from '../learned/schemas.ts';
import { anomalies, seasonalNormals, stepsNear } from './normals.ts';

/** The measured flow of each lead, with the day of the year of each step. NaN is a gap. */
export interface Truth {
  readonly days: Int32Array;
  readonly observed: Columns;
}

export interface PairedArchive extends Truth {
  readonly forecast: Columns;
}

/** A zero flow has no logarithm, so this share of the mean flow is added to every flow first. A negative one counts as 0. */
export const LOG_FLOOR = 0.01;

export function logOffset(observed: Float64Array): number {
  return LOG_FLOOR * mean(observed.filter(Number.isFinite).map((flow) => Math.max(flow, 0))) || 1e-9;
}

export const logFlow = (flow: number, floor: number): number => Math.log(Math.max(flow, 0) + floor);

function logErrors(observed: Float64Array, forecast: Float64Array): Float64Array {
  const floor = logOffset(observed);
  return observed.map((flow, step) => logFlow(forecast[step], floor) - logFlow(flow, floor));
}

/** How wet each step was for its time of year, so that rivers of any size and climate can be compared. */
function logAnomalies({ days, observed }: Truth): Float64Array[] {
  return observed.map((values) => {
    const [floor, { means }] = [logOffset(values), seasonalNormals(values, days)];
    return values.map((flow, step) => logFlow(flow, floor) - logFlow(means[step], floor));
  });
}

/**
 * Nearest-neighbour resampling of log errors. Each step takes the errors of one step of the archive at the same time of
 * year: the j-th most alike of the √n nearest, with a chance in proportion to 1 / j (Lall and Sharma, 1996).
 * All leads take the same step's errors, which keeps them as related as the archive's are.
 */
export function resampleErrors(archive: PairedArchive, truth: Truth, random: RandomState): Float64Array[] {
  const errors = archive.observed.map((values, lead) => logErrors(values, archive.forecast[lead]));
  const usable = [...completeRows(errors, archive.days.length)];
  const near = stepsNear(archive.days, usable);
  const [then, now] = [logAnomalies(archive), logAnomalies(truth)];
  const floors = truth.observed.map(logOffset);
  const forecasts = truth.observed.map((values) => values.slice());
  truth.days.forEach((day, step) => {
    const pool = near(day).length > 0 ? near(day) : usable;
    // A lead that runs past the end of the record takes no part in the distance.
    const distances = pool.map((other) =>
      now.reduce((total, values, lead) => total + ((values[step] - then[lead][other]) ** 2 || 0), 0),
    );
    // Equally near steps, such as all the dry ones, must have equal chances.
    const nearest = shuffled(random, range(pool.length))
      .sort((a, b) => distances[a] - distances[b])
      .slice(0, Math.round(Math.sqrt(pool.length)));
    const chances = nearest.map((_, rank) => 1 / (rank + 1));
    const drawn = pool[nearest[weightedIndex(random, chances)]];
    forecasts.forEach((values, lead) => {
      values[step] = Math.max(0, Math.exp(logFlow(values[step], floors[lead]) + errors[lead][drawn]) - floors[lead]);
    });
  });
  return forecasts;
}

/** For each step, the one at the same time of another year. A whole year borrows from one other. */
function otherYears(days: Int32Array, random: RandomState): number[] {
  const years: number[][] = [];
  // Years are counted from the first step, so that only the last can be short.
  const sinceStart = (step: number): number => (days[step] - days[0] + 367.5) % 366;
  days.forEach((_, step) =>
    step === 0 || sinceStart(step) < sinceStart(step - 1) ? years.push([step]) : years[years.length - 1].push(step),
  );
  const longest = Math.max(...years.map(({ length }) => length));
  const donors = shuffled(
    random,
    years.filter(({ length }) => length >= 0.9 * longest),
  );
  return years.flatMap((year) => {
    const donor = donors[(donors.indexOf(year) + 1) % donors.length];
    return year.map((_, place) => donor[Math.min(place, donor.length - 1)]);
  });
}

/**
 * Forecasts whose anomalies correlate with the true ones by `skill`: skill · truth + √(1 − skill²) · noise.
 * The noise is another year's anomalies, so that it persists, and ties the leads together, as real errors do.
 */
export function forecastsOfSkill({ days, observed }: Truth, skill: number, random: RandomState): Float64Array[] {
  const donorSteps = otherYears(days, random);
  return observed.map((values) => {
    const normals = seasonalNormals(values, days);
    const signal = anomalies(values, normals);
    const borrowed = signal.map((_, step) => signal[donorSteps[step]]);
    // Making the noise orthogonal to the signal makes the skill exact, however few the years.
    const chance = covariance(borrowed, signal) / covariance(signal, signal) || 0;
    const noise = borrowed.map((value, step) => value - chance * signal[step]);
    const weight = Math.sqrt(1 - skill * skill) * (standardDeviation(signal) / (standardDeviation(noise) || 1));
    return values.map((value, step) =>
      Number.isNaN(value)
        ? NaN
        : normals.means[step] + normals.spreads[step] * (skill * signal[step] + weight * noise[step]),
    );
  });
}

export const diagnosticsSchema = z.object({
  count: z.int(),
  /** Mean forecast / mean observed − 1. */
  bias: scoreSchema,
  correlation: scoreSchema,
  /** The correlation once the time of year is taken out of both. */
  skill: scoreSchema,
  logErrorSpread: scoreSchema,
  /** An even sample of the pairs, for plots. */
  observed: valuesSchema,
  forecast: valuesSchema,
  logErrors: valuesSchema,
});
export type Diagnostics = z.infer<typeof diagnosticsSchema>;

const MOST_PLOTTED = 600;

export function diagnose(days: Int32Array, observed: Float64Array, forecast: Float64Array): Diagnostics {
  const isPaired = (step: number): boolean => Number.isFinite(observed[step] + forecast[step]);
  const paired = (values: Float64Array): Float64Array => values.filter((_, step) => isPaired(step));
  const departures = (values: Float64Array): Float64Array => {
    const known = values.map((value, step) => (isPaired(step) ? value : NaN));
    return paired(anomalies(known, seasonalNormals(known, days)));
  };
  const pairs = completePairs(observed, forecast);
  const errors = paired(logErrors(observed, forecast));
  const stride = Math.max(1, errors.length / MOST_PLOTTED);
  const sample = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: Math.floor(errors.length / stride) }, (_, index) => values[Math.floor(index * stride)]);
  return {
    count: errors.length,
    bias: relativeBias(pairs),
    correlation: correlation(pairs.observed, pairs.modelled),
    // The departures of a constant are rounding, which can correlate.
    skill: varies(pairs.observed) ? correlation(departures(observed), departures(forecast)) : NaN,
    logErrorSpread: standardDeviation(errors),
    observed: sample(pairs.observed),
    forecast: sample(pairs.modelled),
    logErrors: sample(errors),
  };
}
