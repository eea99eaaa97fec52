/**
 * Curves that could as well have given the record. Each takes one set of random chances for the years, and finds the
 * distribution under which those years would be fitted exactly as the record was (a fiducial draw). Refitting samples
 * of the fitted curve, the plain bootstrap, gives bands that are too low for rare floods.
 */
import { clamp } from '../../base/arrays.ts';
import { normal, seedRandom, uniform, type RandomState } from '../statistics/random.ts';
import { quantileOfSorted, sorted } from '../statistics/summary.ts';
import { flowAtExceedance, gevVariate, gumbelVariate, type CurveParameters, type FrequencyCurve } from './curve.ts';
import { fitByExpectedMoments, GREATEST_SKEW, type RegionalSkew } from './expected-moments.ts';
import { fitByLMoments } from './l-moments.ts';
import { frequencyFactor } from './pearson.ts';
import { normalExceedance } from './special-functions.ts';

export const CONFIDENCE = 0.9;

/** How a curve was fitted. */
export interface Fitting {
  readonly years: number;
  readonly censored: number;
  readonly regional?: RegionalSkew;
}

/** The fit to one set of random years, drawn with location 0, scale 1 and this shape. */
type Refit = (shape: number) => CurveParameters;

const [GRID, FARTHEST_DEVIATE] = [0.1, 6];
const [SKEWS, DEVIATES] = [GREATEST_SKEW, FARTHEST_DEVIATE].map((limit) => Math.round((2 * limit) / GRID) + 1);
let factorTable: Float64Array | undefined;

/** Frequency factors at normal deviates, read from a table, since a band needs a million of them. */
function tabulatedFactors(skew: number, deviates: Float64Array): Float64Array {
  const table = (factorTable ??= new Float64Array(SKEWS * DEVIATES).map((_, cell) =>
    frequencyFactor(
      Math.floor(cell / DEVIATES) * GRID - GREATEST_SKEW,
      normalExceedance((cell % DEVIATES) * GRID - FARTHEST_DEVIATE),
    ),
  ));
  const row = clamp((skew + GREATEST_SKEW) / GRID, 0, SKEWS - 1.000001);
  const between = (cell: number): number => table[cell] + (row % 1) * (table[cell + DEVIATES] - table[cell]);
  return deviates.map((deviate) => {
    const column = clamp((deviate + FARTHEST_DEVIATE) / GRID, 0, DEVIATES - 1.000001);
    const cell = Math.floor(row) * DEVIATES + Math.floor(column);
    return between(cell) + (column % 1) * (between(cell + 1) - between(cell));
  });
}

function drawPearsonYears(random: RandomState, { years, censored, regional }: Fitting): Refit {
  const deviates = new Float64Array(years).map(() => normal(random));
  const exactDeviates = deviates.sort().subarray(censored);
  // The region's skew misses the river's own by its mean square error.
  const regionalError = normal(random) * Math.sqrt(regional?.meanSquareError ?? 0);
  return (skew) => {
    const exact = tabulatedFactors(skew, exactDeviates);
    const region = regional && { ...regional, skew: skew + regionalError };
    return fitByExpectedMoments({ exact, censored, threshold: exact[0] }, region, 1e-4);
  };
}

function drawGevYears(random: RandomState, { years }: Fitting): Refit {
  const reduced = new Float64Array(years).map(() => gumbelVariate(uniform(random))).sort();
  return (shape) => fitByLMoments(reduced.map((each) => gevVariate(shape, each)));
}

const FAMILIES = {
  lp3: { drawYears: drawPearsonYears, lowest: -GREATEST_SKEW, highest: GREATEST_SKEW },
  gev: { drawYears: drawGevYears, lowest: -0.99, highest: 3 },
};

export function drawCurves(fitted: FrequencyCurve, fitting: Fitting, count: number, seed: number): FrequencyCurve[] {
  const { drawYears, lowest, highest } = FAMILIES[fitted.id];
  const random = seedRandom(seed);
  return Array.from({ length: count }, () => {
    const refit = drawYears(random, fitting);
    let shape = clamp(fitted.shape, lowest, highest);
    let [fit, slope] = [refit(shape), 1];
    // The secant method. The fitted shape rises with the true one.
    for (let round = 0; round < 12; round++) {
      const next = clamp(shape + (fitted.shape - fit.shape) / slope, lowest, highest);
      if (!(Math.abs(next - shape) > 0.002)) break;
      const nextFit = refit(next);
      [slope, shape, fit] = [clamp((nextFit.shape - fit.shape) / (next - shape), 0.2, 5), next, nextFit];
    }
    const scale = fitted.scale / fit.scale;
    return { id: fitted.id, location: fitted.location - scale * fit.location, scale, shape };
  });
}

/** The ends of the middle `CONFIDENCE` of some draws. */
export function confidenceLimits(draws: readonly number[]): { low: number; high: number } {
  const rising = sorted(draws);
  const tail = (1 - CONFIDENCE) / 2;
  return { low: quantileOfSorted(rising, tail), high: quantileOfSorted(rising, 1 - tail) };
}

export function flowLimits(curves: readonly FrequencyCurve[], exceedance: number): { low: number; high: number } {
  return confidenceLimits(curves.map((curve) => flowAtExceedance(curve, exceedance)));
}
