/** Fans as a morning's sheet holds them: few steps, and few digits. */
import { range, toDigits } from '../../../base/arrays.ts';
import { weightedQuantile } from '../../../inflows/ensembles.ts';

/** By step, the members at 5, 25, 50, 75 and 95 % of the weight. */
export type SheetFan = Readonly<Record<'p5' | 'p25' | 'p50' | 'p75' | 'p95', readonly number[]>>;

/** Enough for a level of 1,000 m to the centimetre. */
export const LEVEL_DIGITS = 6;
export const FLOW_DIGITS = 4;

export function sheetFan(members: readonly ArrayLike<number>[], weights: readonly number[], digits: number): SheetFan {
  const byStep = range(members[0].length).map((step) => members.map((values) => values[step]));
  const at = (share: number): number[] =>
    byStep.map((values) => toDigits(weightedQuantile(values, weights, share), digits));
  return { p5: at(0.05), p25: at(0.25), p50: at(0.5), p75: at(0.75), p95: at(0.95) };
}
