// What every format says of a series beside its values.
import type { Series } from '../../../base/series.ts';
import { unitOf, type UnitSystem } from '../../../base/units.ts';
import { meaningsOf } from '../meaning.ts';
import { parseUnit } from '../units.ts';

/** Says "stored" where the unit alone would be read back as an amount in each step. */
export function unitLabel({ name, quantity }: Series, system: UnitSystem): string {
  const symbol = unitOf(quantity, system).symbol || '-';
  return meaningsOf({ name, topic: '', unit: parseUnit(symbol) })[0].quantity === quantity
    ? symbol
    : `${symbol} stored`;
}
