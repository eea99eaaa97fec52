/** A fitted distribution of annual maxima. */
import { z } from 'zod';
import { frequencyFactor, pearsonExceedance } from './pearson.ts';

export const DISTRIBUTIONS = ['lp3', 'gev'] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

export const DISTRIBUTION_NAMES: Record<Distribution, string> = { lp3: 'Log-Pearson III', gev: 'GEV' };

/** Log-Pearson III has the mean, deviation and skew of log₁₀ Q. The GEV has Hosking's ξ, α and k: k < 0 is a heavy tail. */
export const frequencyCurveSchema = z.object({
  id: z.enum(DISTRIBUTIONS),
  location: z.number(),
  scale: z.number(),
  shape: z.number(),
});
export type FrequencyCurve = z.infer<typeof frequencyCurveSchema>;
export type CurveParameters = Omit<FrequencyCurve, 'id'>;

/** (1 − yᵏ)/k of a GEV with ξ = 0 and α = 1, where −ln y is Gumbel's reduced variate. */
export function gevVariate(shape: number, reduced: number): number {
  return shape === 0 ? reduced : -Math.expm1(-shape * reduced) / shape;
}

export const gumbelVariate = (exceedance: number): number => -Math.log(-Math.log1p(-exceedance));

/** The flow that a year's maximum exceeds with this chance, which is 1 over the return period. */
export function flowAtExceedance({ id, location, scale, shape }: FrequencyCurve, exceedance: number): number {
  if (id === 'lp3') return 10 ** (location + scale * frequencyFactor(shape, exceedance));
  return Math.max(location + scale * gevVariate(shape, gumbelVariate(exceedance)), 0);
}

export function exceedanceOfFlow({ id, location, scale, shape }: FrequencyCurve, flow: number): number {
  if (!(flow > 0)) return 1;
  if (id === 'lp3') return pearsonExceedance(shape, (Math.log10(flow) - location) / scale);
  const variate = (flow - location) / scale;
  if (shape * variate >= 1) return shape > 0 ? 0 : 1;
  return -Math.expm1(-Math.exp(shape === 0 ? -variate : Math.log1p(-shape * variate) / shape));
}
