import { clamp, mean, range, sum } from '../../base/arrays.ts';
import { ranks, sorted, standardDeviation } from '../../numerics/statistics.ts';
import { SCORES, type Distribution } from './statistics.ts';

/** The inverse of the normal distribution, to 4.5e-4 (Abramowitz and Stegun, 26.2.23). */
function normalScore(probability: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.min(probability, 1 - probability)));
  const tail = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return probability < 0.5 ? -tail : tail;
}

/** Shifted and scaled to a mean of 0 and a variance of 1, or all 0 if they do not vary. */
export function standardised(values: Float64Array): Float64Array {
  const [centre, deviation] = [mean(values), standardDeviation(values)];
  return values.map((value) => (deviation > 1e-9 ? (value - centre) / deviation : 0));
}

export function normalScores(values: Float64Array): Float64Array {
  return standardised(ranks(values).map((rank) => normalScore((rank - 0.5) / values.length)));
}

export function valueAt({ values, zeroBelow = -Infinity }: Distribution, score: number): number {
  if (score < zeroBelow) return 0;
  const position = (score - SCORES[0]) / (SCORES[1] - SCORES[0]);
  const knot = clamp(Math.floor(position), 0, SCORES.length - 2);
  return values[knot] + (values[knot + 1] - values[knot]) * (position - knot);
}

const GRID = Array.from({ length: 1001 }, (_, index) => index / 100 - 5);
const DENSITIES = GRID.map((score) => Math.exp((-score * score) / 2));

/** The mean of a function of a normal score, from its values on `GRID`. */
function expectation(values: number[]): number {
  return sum(values.map((value, index) => DENSITIES[index] * value)) / sum(DENSITIES);
}

const HERMITE_TERMS = 12;

/** A distribution as a series of Hermite polynomials of the score, from the first degree, scaled to a variance of 1. */
export function hermiteWeights(distribution: Distribution): number[] {
  let [before, polynomial] = [GRID.map(() => 0), GRID.map(() => 1)];
  const weights = range(HERMITE_TERMS).map((degree) => {
    const next = GRID.map(
      (score, at) => (score * polynomial[at] - Math.sqrt(degree) * before[at]) / Math.sqrt(degree + 1),
    );
    [before, polynomial] = [polynomial, next];
    return expectation(GRID.map((score, at) => next[at] * valueAt(distribution, score)));
  });
  return weights.map((weight) => weight / (Math.hypot(...weights) || 1));
}

/** Ratios are scaled to a mean of 1 and differences shifted to a mean of 0, so that the seasonal mean is kept. */
export function fitDistribution(departures: Float64Array, proportional: boolean): Distribution {
  const ordered = sorted(departures);
  const scores = ordered.map((_, index) => normalScore((index + 0.5) / ordered.length));
  const edge = scores[scores.length - 1];
  const within = (score: number): number => {
    const above = scores.findIndex((other) => other >= score);
    if (above <= 0) return ordered[above === 0 ? 0 : ordered.length - 1];
    const share = (score - scores[above - 1]) / (scores[above] - scores[above - 1]);
    return ordered[above - 1] + share * (ordered[above] - ordered[above - 1]);
  };
  // Beyond the record the tails keep the slope of their last unit of score; a positive one decays instead.
  const values = SCORES.map((score) => {
    if (Math.abs(score) <= edge) return within(score);
    const side = Math.sign(score);
    const [end, inner, beyond] = [within(side * edge), within(side * (edge - 1)), Math.abs(score) - edge];
    if (proportional && side < 0 && end >= 0) return end > 0 ? end * (end / inner) ** beyond : 0;
    return end + (end - inner) * beyond;
  });
  const zeros = proportional && ordered[0] === 0 ? ordered.lastIndexOf(0) + 1 : 0;
  const dry = zeros > 0 && zeros < ordered.length ? { zeroBelow: normalScore(zeros / ordered.length) } : {};
  const expected = expectation(GRID.map((score) => valueAt({ values, ...dry }, score)));
  if (!proportional) return { values: values.map((value) => value - expected) };
  return { values: values.map((value) => (expected > 0 ? value / expected : value)), ...dry };
}
