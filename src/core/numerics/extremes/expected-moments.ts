/** Log-Pearson III by the expected moments of Bulletin 17C. With nothing censored they are Bulletin 17B's moments. */
import { clamp, mean, type Numbers } from '../../base/arrays.ts';
import type { CurveParameters } from './curve.ts';
import { momentsBelow } from './pearson.ts';

export interface RegionalSkew {
  readonly skew: number;
  readonly meanSquareError: number;
}

/** In logarithms. */
export interface CensoredSample {
  readonly exact: Numbers;
  /** How many more years are known only to lie under `threshold`. */
  readonly censored: number;
  readonly threshold: number;
}

export interface MomentFit extends CurveParameters {
  /** Before it is weighted with a regional skew. */
  readonly stationSkew: number;
  /** False where the iteration did not settle, or only at `GREATEST_SKEW`. */
  readonly isSettled: boolean;
}

/** Where much is censored the iteration can run away, so it is held within this. */
export const GREATEST_SKEW = 3;
const MOST_ROUNDS = 2000;

/** Bulletin 17B's. */
function skewMeanSquareError(skew: number, years: number): number {
  const size = Math.abs(skew);
  const a = size <= 0.9 ? -0.33 + 0.08 * size : -0.52 + 0.3 * size;
  const b = size <= 1.5 ? 0.94 - 0.26 * size : 0.55;
  return 10 ** (a - b * Math.log10(years / 10));
}

/** `weigh` turns each round's skew into the one that the next round uses. */
function iterateMoments(
  { exact, censored, threshold }: CensoredSample,
  weigh: (skew: number) => number,
  tolerance: number,
): Omit<MomentFit, 'stationSkew'> {
  const [count, years, centre] = [exact.length, exact.length + censored, mean(exact)];
  let [squares, cubes] = [0, 0];
  for (let index = 0; index < count; index++) {
    const deviation = exact[index] - centre;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  // The small-sample corrections count the exact years alone, and apply to them alone.
  const [forSquares, forCubes] = [count / (count - 1), (count * count) / ((count - 1) * (count - 2))];
  let [location, scale] = [centre, Math.sqrt((forSquares * squares) / count)];
  let shape = weigh((forCubes * cubes) / count / scale ** 3);
  if (censored === 0) return { location, scale, shape, isSettled: true };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [first, second, third] = momentsBelow(shape, (threshold - location) / scale);
    const newLocation = (count * centre + censored * (location + scale * first)) / years;
    const [offset, shift] = [centre - newLocation, (location - newLocation) / scale];
    const lowSquares = scale * scale * (second + shift * (2 * first + shift));
    const lowCubes = scale * scale * scale * (third + shift * (3 * second + shift * (3 * first + shift)));
    const newScale = Math.sqrt((forSquares * (squares + count * offset * offset) + censored * lowSquares) / years);
    const exactCubes = cubes + offset * (3 * squares + count * offset * offset);
    const skew = (forCubes * exactCubes + censored * lowCubes) / (years * newScale * newScale * newScale);
    const newShape = clamp(weigh(skew), -GREATEST_SKEW, GREATEST_SKEW);
    const change = Math.abs(shift) + Math.abs(newScale / scale - 1) + Math.abs(newShape - shape);
    [location, scale, shape] = [newLocation, newScale, newShape];
    if (change < tolerance) return { location, scale, shape, isSettled: Math.abs(shape) < GREATEST_SKEW };
  }
  return { location, scale, shape, isSettled: false };
}

/** A regional skew is weighted in within the iteration, so that the mean and the deviation agree with the skew used. */
export function fitByExpectedMoments(sample: CensoredSample, regional?: RegionalSkew, tolerance = 1e-10): MomentFit {
  const station = iterateMoments(sample, (skew) => skew, tolerance);
  if (!regional) return { ...station, stationSkew: station.shape };
  const stationError = skewMeanSquareError(station.shape, sample.exact.length + sample.censored);
  const share = regional.meanSquareError / (regional.meanSquareError + stationError);
  const weighted = iterateMoments(sample, (skew) => share * skew + (1 - share) * regional.skew, tolerance);
  return { ...weighted, stationSkew: station.shape };
}
