/** Fans as a morning's sheet holds them: few steps, and few digits. */
import { toDigits } from '../../../base/arrays.ts';
import { percentileFan, type PercentileFan } from '../../../inflows/ensembles.ts';

export type SheetFan = PercentileFan;

/** Enough for a level of 1,000 m to the centimetre. */
export const LEVEL_DIGITS = 6;
export const FLOW_DIGITS = 4;

export function sheetFan(members: readonly ArrayLike<number>[], weights: readonly number[], digits: number): SheetFan {
  return percentileFan(members, weights, (values) => values.map((value) => toDigits(value, digits)));
}
