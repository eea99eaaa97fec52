/** The Pearson III distribution with mean 0 and deviation 1: a gamma variable of shape 4/skew², shifted and scaled. */
import { gammaDensity, gammaTail, normalDensity, normalDeviate, normalExceedance } from './special-functions.ts';

/** Under this the gamma's series are long, and Wilson and Hilferty's cube root is right to five decimals. */
const NEARLY_NORMAL = 0.005;

const gammaShape = (skew: number): number => 4 / (skew * skew);
const gammaVariable = (skew: number, k: number): number => gammaShape(skew) + (2 * k) / skew;

/** Wilson and Hilferty's normal deviate of k, written so that it holds at a skew of 0. */
function cubeRootDeviate(skew: number, k: number): { z: number; slope: number } {
  const root = Math.cbrt(1 + (skew * k) / 2);
  return { z: (3 * k) / (root * root + root + 1) + skew / 6, slope: 1 / (root * root) };
}

export function pearsonExceedance(skew: number, k: number): number {
  if (Math.abs(skew) < NEARLY_NORMAL) return normalExceedance(cubeRootDeviate(skew, k).z);
  return gammaTail(gammaShape(skew), gammaVariable(skew, k), skew > 0 ? 'above' : 'below');
}

function pearsonDensity(skew: number, k: number): number {
  if (Math.abs(skew) >= NEARLY_NORMAL)
    return (2 / Math.abs(skew)) * gammaDensity(gammaShape(skew), gammaVariable(skew, k));
  const { z, slope } = cubeRootDeviate(skew, k);
  return normalDensity(z) * slope;
}

/** The frequency factor K that is exceeded with this chance. */
export function frequencyFactor(skew: number, exceedance: number): number {
  if (exceedance > 0.5) return -frequencyFactor(-skew, 1 - exceedance);
  const shifted = normalDeviate(exceedance) - skew / 6;
  const excess = (skew * shifted) / 6;
  let k = shifted * (1 + excess + (excess * excess) / 3);
  if (Math.abs(skew) < NEARLY_NORMAL) return k;
  // Newton's method within a bracket. Cantelli's inequality gives one, and the distribution ends at −2/skew.
  let [low, high] = [-1, Math.min(Math.sqrt(1 / exceedance - 1), skew < 0 ? -2 / skew : Infinity)];
  for (let round = 0; round < 200 && high - low > 1e-13; round++) {
    if (!(k > low && k < high)) k = (low + high) / 2;
    const chance = pearsonExceedance(skew, k);
    if (chance > exceedance) low = k;
    else high = k;
    const step = (Math.log(chance / exceedance) * chance) / pearsonDensity(skew, k);
    if (Math.abs(step) < 1e-10) return k;
    k += step;
  }
  return (low + high) / 2;
}

/**
 * The means of K, K² and K³ where K < limit. With h = (1 + skew·K/2)·f, the density obeys h′ = −K·f, so by parts
 * M(j + 1) = −limitʲ·h + j·(M(j − 1) + skew·M(j)/2).
 */
export function momentsBelow(skew: number, limit: number): [number, number, number] {
  const chance = pearsonExceedance(-skew, -limit);
  // The distribution has nothing down there, so the limit itself is the nearest that can be said.
  if (chance < 1e-200) return [limit, limit ** 2, limit ** 3];
  const first = (-(1 + (skew * limit) / 2) * pearsonDensity(skew, limit)) / chance;
  const second = limit * first + 1 + (skew * first) / 2;
  return [first, second, limit * limit * first + 2 * first + skew * second];
}
