// What every format says of a series beside its values.
import { stepIndex, type Series } from '../../series/series.ts';
import { unitOf, type UnitSystem } from '../../units/quantities.ts';
import { meaningsOf } from '../meaning.ts';
import { parseUnit } from '../units.ts';

/** Says "stored" where the unit alone would be read back as an amount in each step. */
export function unitLabel({ name, quantity }: Series, system: UnitSystem): string {
  const symbol = unitOf(quantity, system).symbol || '-';
  return meaningsOf({ name, topic: '', unit: parseUnit(symbol) })[0].quantity === quantity
    ? symbol
    : `${symbol} stored`;
}

/** For each step of a member, how it was filled in. */
export function marksOf(series: Series, member: number): Map<number, string> {
  const marks = new Map<number, string>();
  for (const { first, last, method, member: only = member } of series.filled ?? []) {
    if (only === member)
      for (let index = stepIndex(series, first); index <= stepIndex(series, last); index++) marks.set(index, method);
  }
  return marks;
}
