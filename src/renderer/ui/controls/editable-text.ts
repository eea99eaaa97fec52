/** Between a stored number and the text in its field. */
import {
  parseTypedNumber,
  QUANTITIES,
  suits,
  toShown,
  toStored,
  unitOf,
  type Parsed,
  type Quantity,
  type Unit,
  type UnitSystem,
} from '../../../core/base/units.ts';
import { parseUnit } from '../../../core/exchange/formats.ts';

/** A stored value as someone would type it: every digit that was typed, and six of one that was worked out. */
export function editableText(stored: number, unit: Unit): string {
  const rounded = (digits: number): number => Number(toShown(stored, unit).toPrecision(digits));
  return String(rounded(9) === rounded(11) ? rounded(9) : rounded(Math.max(6, Math.abs(rounded(9)).toFixed(0).length)));
}

/** A number in the field's own unit, or in another that is written after it. With `levelAt`, that may be a storage. */
export function readEditable(
  text: string,
  quantity: Quantity,
  units: UnitSystem,
  levelAt?: (storage: number) => number,
): Parsed<number> {
  const own = unitOf(quantity, units);
  const [, digits = text, written = ''] = /^(.*?\d)\s*((?!e[-+]?\d)[\p{L}%°].*)$/iu.exec(text.trim()) ?? [];
  const number = parseTypedNumber(digits, units);
  if ('error' in number) return number;
  if (written === '' || written === own.symbol) return { value: toStored(number.value, own) };
  const unit = parseUnit(written);
  if (!unit) return { error: `“${text.trim()}” is not a number, or its unit is not known.` };
  if (unit.quantity === 'volume' && !unit.per && levelAt) return { value: levelAt(toStored(number.value, unit)) };
  if (suits(unit.quantity, quantity) && !unit.per) return { value: toStored(number.value, unit) };
  const wanted = own.symbol ? `${QUANTITIES[quantity].label.toLowerCase()}, such as ${own.symbol}` : 'no unit';
  return { error: `${unit.symbol} does not suit this field, which takes ${own.symbol ? 'a unit of ' : ''}${wanted}.` };
}
