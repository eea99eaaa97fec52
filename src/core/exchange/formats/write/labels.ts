// What every format says of a series beside its values.
import type { Series } from '../../../base/series.ts';
import { toShown, unitOf, type Unit, type UnitSystem } from '../../../base/units.ts';
import { possibleMeanings } from '../meaning.ts';
import { parseUnit } from '../units.ts';

/** Without the rounding error of a change of unit, by which 586 cfs would leave as 586.0000000000001. */
export function writtenValue(stored: number, unit: Unit): number {
  const shown = toShown(stored, unit);
  return shown === stored ? stored : Number(shown.toPrecision(15));
}

/** Says "stored" where the unit alone would be read back as an amount in each step. */
export function unitLabel({ name, quantity }: Series, system: UnitSystem): string {
  const symbol = unitOf(quantity, system).symbol || '-';
  return possibleMeanings({ name, topic: '', unit: parseUnit(symbol) })[0].quantity === quantity
    ? symbol
    : `${symbol} stored`;
}
