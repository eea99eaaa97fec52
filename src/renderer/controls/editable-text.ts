import { toShown, type Unit } from '../../core/units/quantities.ts';

/** A stored value as someone would type it: every digit that means something, and none from the change of unit. */
export function editableText(stored: number, unit: Unit): string {
  return String(Number(toShown(stored, unit).toPrecision(9)));
}
