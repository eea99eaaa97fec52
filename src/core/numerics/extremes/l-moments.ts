/** The generalised extreme value distribution by L-moments (Hosking). */
import { clamp } from '../../base/arrays.ts';
import { gevVariate, type CurveParameters } from './curve.ts';
import { logGamma } from './special-functions.ts';

const EULER = 0.5772156649015329;

/** τ₃ = 2·(1 − 3⁻ᵏ)/(1 − 2⁻ᵏ) − 3 */
const lSkewness = (shape: number): number => (2 * gevVariate(shape, Math.log(3))) / gevVariate(shape, Math.LN2) - 3;

/** Of values in rising order. */
export function fitByLMoments(rising: ArrayLike<number>): CurveParameters {
  const { length: count } = rising;
  let [b0, b1, b2] = [0, 0, 0];
  for (let rank = 0; rank < count; rank++) {
    const share = rising[rank] / count;
    b0 += share;
    b1 += (share * rank) / (count - 1);
    b2 += (share * rank * (rank - 1)) / ((count - 1) * (count - 2));
  }
  const spread = 2 * b1 - b0;
  const skewness = (6 * b2 - 6 * b1 + b0) / spread;
  // Hosking's approximation holds only for |τ₃| < 0.5, so Newton's method finishes it. At k = −1 there is no mean.
  const c = 2 / (3 + skewness) - Math.LN2 / Math.log(3);
  let shape = 7.859 * c + 2.9554 * c * c;
  for (let round = 0; round < 3; round++) {
    const here = lSkewness(shape);
    shape = clamp(shape - ((here - skewness) * 1e-6) / (lSkewness(shape + 1e-6) - here), -0.999, 10);
  }
  const gamma = Math.exp(logGamma(1 + shape));
  const scale = spread / (gevVariate(shape, Math.LN2) * gamma);
  return { location: b0 - scale * (Math.abs(shape) < 1e-7 ? EULER : (1 - gamma) / shape), scale, shape };
}
