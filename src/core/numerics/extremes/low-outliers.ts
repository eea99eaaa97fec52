/** The multiple Grubbs–Beck test of Bulletin 17C, with the p-values of Cohn's integral as USGS PeakFQ works them out. */
import { mean, range, sum } from '../../base/arrays.ts';
import { standardDeviation } from '../statistics/summary.ts';
import { gammaDensity, logGamma, normalDensity, normalExceedance } from './special-functions.ts';

/** From the median down, any one year this unlikely is an outlier, with all below it. */
const OUTWARD_LEVEL = 0.005;
/** From the lowest up, so is each year this unlikely, until one is not. */
const INWARD_LEVEL = 0.1;
/** What a year of no flow counts as, so that it has a logarithm. */
const NO_FLOW = 1e-8;
/** The normal deviates at which a year of the lower half may lie. */
const DEVIATES = range(250).map((at) => -7.5 + 0.04 * at);
/** The values that a sample's deviation may have, as a multiple of the true one. */
const SPREADS = range(100).map((at) => 0.04 * (at + 0.5));

/** The mean of `value` under a density, which need not add up to 1. */
function expectation(points: readonly number[], density: (x: number) => number, value: (x: number) => number): number {
  const weights = points.map(density);
  const total = sum(weights);
  return sum(points.map((x, at) => (weights[at] > 1e-12 * total ? weights[at] * value(x) : 0))) / total;
}

/** Of a non-central t. Past 20 degrees of freedom PeakFQ takes this normal approximation, and its verdicts rest on it. */
function tExceedance(t: number, freedom: number, shift: number): number {
  if (freedom > 20)
    return normalExceedance((t * (1 - 1 / (4 * freedom)) - shift) / Math.sqrt(1 + (t * t) / (2 * freedom)));
  return expectation(
    SPREADS,
    (spread) => spread * gammaDensity(freedom / 2, (freedom * spread * spread) / 2),
    (spread) => normalExceedance(t * spread - shift),
  );
}

/** The chance of so low a `distance` for a year at z, from the mean M and the deviation S of `above` years over z. */
function chanceAtDeviate(z: number, above: number, distance: number): number {
  const m1 = normalDensity(z) / normalExceedance(z);
  const [m2, m3] = [1 + z * m1, (2 + z * z) * m1];
  const m4 = 3 * m2 + z ** 3 * m1;
  const variance = m2 - m1 ** 2;
  const third = m3 - 3 * m2 * m1 + 2 * m1 ** 3;
  const fourth = m4 - 4 * m3 * m1 + 6 * m2 * m1 ** 2 - 3 * m1 ** 4;
  // S² is taken as a gamma variable with its true mean and variance.
  const shape = variance ** 2 / ((fourth - variance ** 2) / above + (2 * variance ** 2) / (above * (above - 1)));
  const meanOfS = Math.sqrt(variance / shape) * Math.exp(logGamma(shape + 0.5) - logGamma(shape));
  const covariance = third / Math.sqrt(above * (above - 1)) / (2 * meanOfS);
  // M − slope·S is uncorrelated with S, and is taken as normal.
  const slope = covariance / (variance - meanOfS ** 2);
  const scatter = Math.sqrt(variance / above - slope * covariance);
  if (!(scatter > 0)) return 1;
  const t = (-Math.sqrt(variance) * (distance + slope)) / scatter;
  return tExceedance(t, 2 * shape, (m1 - slope * meanOfS - z) / scatter);
}

/** The chance that the `rank`-th lowest of `count` normal values lies this many deviations from those above it, or lower. */
export function lowOutlierChance(count: number, rank: number, distance: number): number {
  const above = count - rank;
  const scale = logGamma(count + 1) - logGamma(rank) - logGamma(above + 1);
  const density = (z: number): number =>
    normalDensity(z) *
    Math.exp(scale + (rank - 1) * Math.log(normalExceedance(-z)) + above * Math.log(normalExceedance(z)));
  return expectation(DEVIATES, density, (z) => chanceAtDeviate(z, above, distance));
}

/** How many of the lowest of some rising flows are low outliers. Zeros always are. */
export function countLowOutliers(rising: Float64Array): number {
  const half = Math.floor(rising.length / 2);
  const zeros = rising.filter((flow) => flow <= 0).length;
  const logarithms = rising.map((flow) => Math.log10(Math.max(flow, NO_FLOW)));
  const chances = range(half).map((at) => {
    const above = logarithms.subarray(at + 1);
    // Where all the years above are alike, a year is either one of them or infinitely far below.
    if (above[0] === above[above.length - 1]) return Number(logarithms[at] === above[0]);
    const deviation = standardDeviation(above) * Math.sqrt(above.length / (above.length - 1));
    return lowOutlierChance(rising.length, at + 1, (logarithms[at] - mean(above)) / deviation);
  });
  const outward = chances.findLastIndex((chance) => chance < OUTWARD_LEVEL) + 1;
  const inward = chances.findIndex((chance) => chance >= INWARD_LEVEL);
  return Math.max(zeros, outward, inward < 0 ? half : inward);
}
