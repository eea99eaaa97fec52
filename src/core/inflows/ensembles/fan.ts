import { weightedQuantile } from './ensemble.ts';

/** By step, the members at 5, 25, 50, 75 and 95 % of the weight. */
export type PercentileFan<Values = readonly number[]> = Readonly<Record<'p5' | 'p25' | 'p50' | 'p75' | 'p95', Values>>;

/** `keep` gives each percentile's values the form in which they are kept. */
export function percentileFan<Values>(
  members: readonly ArrayLike<number>[],
  weights: readonly number[],
  keep: (values: number[]) => Values,
): PercentileFan<Values> {
  const byStep = Array.from(members[0], (_, step) => members.map((values) => values[step]));
  const at = (share: number): Values => keep(byStep.map((values) => weightedQuantile(values, weights, share)));
  return { p5: at(0.05), p25: at(0.25), p50: at(0.5), p75: at(0.75), p95: at(0.95) };
}
