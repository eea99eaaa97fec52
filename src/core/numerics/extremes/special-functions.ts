/** The gamma and normal functions that flood distributions rest on. */

const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const PRECISION = 1e-15;

/** By Stirling's series, after Γ(x + 1) = x·Γ(x) has moved x to where the series is exact to rounding. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const inverse = 1 / (x * x);
  const series = (1 / 12 - inverse * (1 / 360 - inverse * (1 / 1260 - inverse * (1 / 1680 - inverse / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + series - Math.log(product);
}

export function gammaDensity(shape: number, x: number): number {
  return x > 0 ? Math.exp((shape - 1) * Math.log(x) - x - logGamma(shape)) : 0;
}

/** The chance that a gamma variable lies below or above x. The smaller is computed directly, so it keeps its digits. */
export function gammaTail(shape: number, x: number, side: 'below' | 'above'): number {
  if (!(x > 0) || x === Infinity) return Number(x > 0 === (side === 'below'));
  const factor = x * gammaDensity(shape, x);
  if (x < shape + 1) {
    let [term, total] = [1 / shape, 1 / shape];
    for (let index = 1; term > PRECISION * total; index++) total += term *= x / (shape + index);
    return side === 'below' ? factor * total : 1 - factor * total;
  }
  // Legendre's continued fraction, by Lentz's method.
  let base = x + 1 - shape;
  let [numerator, denominator, fraction, change] = [Infinity, 1 / base, 1 / base, 0];
  for (let index = 1; Math.abs(change - 1) > PRECISION; index++) {
    const coefficient = index * (shape - index);
    base += 2;
    denominator = 1 / (base + coefficient * denominator);
    numerator = base + coefficient / numerator;
    fraction *= change = numerator * denominator;
  }
  return side === 'above' ? factor * fraction : 1 - factor * fraction;
}

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z - LOG_ROOT_TWO_PI);
}

/** The chance that a standard normal variable exceeds z. */
export function normalExceedance(z: number): number {
  const tail = gammaTail(0.5, 0.5 * z * z, 'above') / 2;
  return z > 0 ? tail : 1 - tail;
}

/** The z that is exceeded with this chance: Hastings's approximation, polished by Halley's method. */
export function normalDeviate(exceedance: number): number {
  if (exceedance > 0.5) return -normalDeviate(1 - exceedance);
  if (exceedance === 0) return Infinity;
  const root = Math.sqrt(-2 * Math.log(exceedance));
  let z = root - (2.30753 + 0.27061 * root) / (1 + root * (0.99229 + 0.04481 * root));
  for (let round = 0; round < 2; round++) {
    const step = (normalExceedance(z) - exceedance) / normalDensity(z);
    z += step / (1 - 0.5 * z * step);
  }
  return z;
}
