/** Between a stored number and the text in its field. */
import { toDigits } from '../../base/arrays.ts';
import { describeDuration, MINUTES_PER_DAY } from '../../base/time.ts';
import {
  isShownInHours,
  parseTypedNumber,
  QUANTITIES,
  suits,
  toShown,
  toStored,
  unitOf,
  type Parsed,
  type Quantity,
  type Unit,
  type Units,
} from '../../base/units.ts';
import { parseUnit } from './units.ts';

/** A stored value as someone would type it: every digit that was typed, and six of one that was worked out. */
export function editableText(stored: number, unit: Unit): string {
  const rounded = (digits: number): number => toDigits(toShown(stored, unit), digits);
  return String(rounded(9) === rounded(11) ? rounded(9) : rounded(Math.max(6, Math.abs(rounded(9)).toFixed(0).length)));
}

const DAYS_IN: readonly [spelling: RegExp, days: number][] = [
  [/^min(ute)?s?$/i, 1 / MINUTES_PER_DAY],
  [/^(h|hrs?|hours?)$/i, 1 / 24],
  [/^(d|days?)$/i, 1],
  [/^weeks?$/i, 7],
];
const daysIn = (written: string): number | undefined => DAYS_IN.find(([spelling]) => spelling.test(written))?.[1];

/** A duration is shown in the unit in which sentences tell it. */
export function editedUnit(stored: number | undefined, quantity: Quantity, units: Units): Unit {
  if (quantity !== 'days' || !isShownInHours(quantity, units)) return unitOf(quantity, units);
  const word = stored ? (/[a-z]+$/.exec(describeDuration(stored))?.[0] ?? '') : 'hours';
  return { symbol: word.replace(/s?$/, 's'), factor: daysIn(word) ?? 1 };
}

/** Such as “90 min” or “m³/s an hour”. `per` is the unit of time in which to show the like from now on. */
function readTimedUnit(
  written: string,
  quantity: Quantity,
  units: Units,
): { factor: number; per?: 'hour' | 'day' } | undefined {
  if (quantity === 'days') {
    const factor = daysIn(written);
    return factor === undefined ? undefined : { factor, per: factor < 1 ? 'hour' : undefined };
  }
  if (quantity !== 'flowRamp' && quantity !== 'levelRamp') return undefined;
  const changing = quantity === 'flowRamp' ? 'flow' : 'level';
  const [, change = '', time = ''] = /^(.*?)\s*(?:\/|\b(?:an?|per|each) )\s*(\w+)$/i.exec(written) ?? [];
  const unit = change === '' ? { ...unitOf(changing, units), quantity: changing, per: undefined } : parseUnit(change);
  const days = daysIn(time);
  if (days === undefined || unit?.quantity !== changing || unit.per) return undefined;
  return { factor: unit.factor / days, per: days < 1 ? 'hour' : 'day' };
}

function splitUnit(text: string): [digits: string, unit: string] {
  const [, digits = text, written = ''] = /^(.*?\d)\s*((?!e[-+]?\d)[\p{L}%°].*)$/iu.exec(text.trim()) ?? [];
  return [digits, written];
}

export function typedTimeUnit(text: string, quantity: Quantity): 'hour' | 'day' | undefined {
  return readTimedUnit(splitUnit(text)[1], quantity, 'si')?.per;
}

const OTHER_MEASURE: Partial<Record<Quantity, Quantity>> = { level: 'volume', volume: 'level' };

/**
 * A number in the field's own unit, or in another that is written after it. With `fromOtherMeasure`, a lake's level
 * may be given as a storage, and its storage as a level.
 */
export function readEditable(
  text: string,
  quantity: Quantity,
  units: Units,
  fromOtherMeasure?: (value: number) => number,
  own = unitOf(quantity, units),
): Parsed<number> {
  const [digits, written] = splitUnit(text);
  const number = parseTypedNumber(digits, typeof units === 'string' ? units : units.units);
  if ('error' in number) return number;
  if (written === '' || written === own.symbol) return { value: toStored(number.value, own) };
  const timed = readTimedUnit(written, quantity, units);
  if (timed) return { value: toStored(number.value, { symbol: written, factor: timed.factor }) };
  const unit = parseUnit(written);
  if (!unit) return { error: `“${text.trim()}” is not a number, or its unit is not known.` };
  const stored = toStored(number.value, unit);
  if (unit.quantity === OTHER_MEASURE[quantity] && !unit.per && fromOtherMeasure)
    return { value: fromOtherMeasure(stored) };
  // A gate's opening is a level, and may be known in inches or millimetres.
  if (unit.quantity === 'depth' && quantity === 'level' && !unit.per) return { value: stored / 1000 };
  if (suits(unit.quantity, quantity) && !unit.per) return { value: stored };
  const wanted = own.symbol ? `${QUANTITIES[quantity].label.toLowerCase()}, such as ${own.symbol}` : 'no unit';
  return { error: `${unit.symbol} does not suit this field, which takes ${own.symbol ? 'a unit of ' : ''}${wanted}.` };
}
