// What every format says of a series beside its values.
import { toDigits } from '../../../base/arrays.ts';
import { isTimed, type AnySeries } from '../../../base/series.ts';
import { toShown, unitOf, type Unit, type UnitSystem } from '../../../base/units.ts';
import { possibleMeanings } from '../meaning.ts';
import { guessSampling } from '../sampling.ts';
import { parseUnit } from '../units.ts';

/** Without the rounding error of a change of unit, by which 586 cfs would leave as 586.0000000000001. */
export function writtenValue(stored: number, unit: Unit): number {
  const shown = toShown(stored, unit);
  return shown === stored ? stored : toDigits(shown, 15);
}

/** Says "stored" where the unit alone would be read back as an amount in each step. */
export function unitLabel({ name, quantity }: Pick<AnySeries, 'name' | 'quantity'>, system: UnitSystem): string {
  const symbol = unitOf(quantity, system).symbol || '-';
  return possibleMeanings({ name, topic: '', unit: parseUnit(symbol) })[0].quantity === quantity
    ? symbol
    : `${symbol} stored`;
}

/** For a heading. Says "as readings" and the like, where the values would be read back as something else. */
export function headingLabel(series: AnySeries, system: UnitSystem): string {
  const label = unitLabel(series, system);
  if (!isTimed(series)) return label;
  const { name, quantity, step, sampling } = series;
  const isPlain = step !== 'irregular' && guessSampling(name, quantity, true) === sampling;
  return isPlain ? label : `${label} as ${sampling}s`;
}
