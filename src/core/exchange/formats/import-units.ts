// Converts a column for the series that it becomes, and doubts its unit against the values that it replaces.
import { mean } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { lastTick, valuesBetween, type AnySeries } from '../../base/series.ts';
import { formatNumber, formatQuantity, toShown, unitOf } from '../../base/units.ts';
import { present } from '../../numerics/statistics.ts';
import type { Column } from './column.ts';
import type { Conversion } from './convert.ts';
import { quote, type Warn } from './hints.ts';
import type { Destination } from './import-choices.ts';
import { sameName } from './import-targets.ts';
import { convertAsAsked } from './own-step.ts';
import { describeSource, type Reading } from './read.ts';

/** Beyond this ratio of means, a column and the series that it replaces are hardly in the same unit. */
const SUSPECT_RATIO = 10;

/** The mean size of each, on the steps that both have measured if there are any: a flood is no sign of another unit. */
function compareSizes(incoming: AnySeries, old: AnySeries): [incoming: number, old: number] {
  const size = (values: Float64Array): number => mean(present(values).map(Math.abs));
  const [offered] = incoming.members;
  if (old.step === incoming.step && old.step !== 'irregular' && !old.synthetic) {
    const stored = valuesBetween(old, 0, incoming.start, lastTick(incoming));
    const isShared = (_: number, index: number): boolean => Number.isFinite(offered[index] + stored[index]);
    if (size(stored.filter(isShared)) > 0) return [size(offered.filter(isShared)), size(stored.filter(isShared))];
  }
  return [size(offered), size(old.members[0])];
}

export function convertFor(
  column: Column,
  name: string,
  chosen: boolean,
  reading: Reading,
  destination: Destination,
  warn: Warn,
): Conversion<AnySeries> {
  const old = destination.series.find((series) => series.name === name);
  // A series that never had a unit, and that nothing uses, may be given one.
  const quantity = old && (old.quantity !== 'number' || destination.used.includes(name)) ? old.quantity : undefined;
  const assumed =
    quantity && quantity !== 'number' && !column.unit
      ? { ...unitOf(quantity, destination.units), quantity }
      : undefined;
  if (assumed && !chosen && /[)\]]$/.test(column.name) && !sameName(column.name, name)) {
    throw new InputError(
      `The unit of ${quote(column.name)} is not known, so it cannot replace ${quote(name)}. Give its unit (--unit), or another name (--map).`,
    );
  }
  const withUnit = assumed ? { ...column, unit: { ...assumed, held: true } } : column;
  const conversion = convertAsAsked(withUnit, {
    source: describeSource(reading, withUnit),
    name,
    quantity,
    timeZone: destination.timeZone,
    stored: old,
    warn,
  });
  if (!old || !quantity) return conversion;
  const [fresh, before] = compareSizes(conversion.series, old);
  const suspect =
    !['number', 'temperature'].includes(quantity) &&
    fresh > 0 &&
    before > 0 &&
    Math.max(fresh / before, before / fresh) > SUSPECT_RATIO;
  const against = `${formatQuantity(before, quantity, destination.units)} in the series that it replaces`;
  if (assumed && suspect) {
    throw new InputError(
      `${quote(column.name)} has no unit, and averages ${formatNumber(toShown(fresh, assumed))} against ${against}. Give its unit, as in --unit "${column.name}=UNIT".`,
    );
  }
  if (assumed)
    warn(
      `${quote(column.name)} has no unit, and was taken to be in ${assumed.symbol}, like the series that it replaces (--unit).`,
    );
  else if (suspect)
    warn(
      `${quote(name)} averages ${formatQuantity(fresh, quantity, destination.units)} against ${against}. Check its unit.`,
    );
  return conversion;
}
