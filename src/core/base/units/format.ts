import { localNumber } from '../notation.ts';
import { toShown, unitOf, type Quantity, type Units } from './quantities.ts';

/** Thousands are set apart by a narrow space: a comma or a point would read as a decimal mark to someone. */
const THOUSANDS_SEPARATOR = '\u202f';

/** At least `digits` significant digits, never rounding the whole part. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return 'not defined';
  if (!Number.isFinite(value)) return value > 0 ? 'unlimited' : '-unlimited';
  if (Math.abs(value) < 1e-9) return '0';
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  const [whole, fraction = ''] = value.toFixed(Math.min(decimals, 20)).split('.');
  const grouped = Math.abs(value) >= 10_000 ? whole.replace(/\B(?=(\d{3})+$)/g, THOUSANDS_SEPARATOR) : whole;
  const kept = fraction.replace(/0+$/, '');
  return kept ? localNumber(`${grouped}.${kept}`) : grouped;
}

const RAISED_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** To one digit, as 2 × 10⁻¹⁵. */
export function formatPowerOfTen(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return formatNumber(value);
  const [digit, exponent] = value.toExponential(0).split('e');
  const raised = String(Number(exponent)).replace(/./g, (sign) => (sign === '-' ? '⁻' : RAISED_DIGITS[Number(sign)]));
  return `${digit} × 10${raised}`;
}

/** A value in the unit system's unit, without the symbol. Levels keep their centimetres. */
export function formatShown(stored: number, quantity: Quantity, system: Units, digits = 4): string {
  const shown = toShown(stored, unitOf(quantity, system));
  const wholeDigits = Math.abs(shown).toFixed(0).length;
  return formatNumber(shown, quantity === 'level' ? Math.max(digits, wholeDigits + 2) : digits);
}

/** A difference, with its sign. It takes the unit's factor, and not its offset. */
export function formatChange(change: number, quantity: Quantity, system: Units, digits?: number): string {
  const text = formatNumber(change / unitOf(quantity, system).factor, digits);
  return change > 0 && text !== '0' ? `+${text}` : text;
}

export function formatQuantity(stored: number, quantity: Quantity, system: Units = 'si', digits = 4): string {
  const symbol = Number.isFinite(stored) ? unitOf(quantity, system).symbol : '';
  const text = formatShown(stored, quantity, system, digits);
  return `${text} ${text === '1' && symbol === 'days' ? 'day' : symbol}`.trim();
}

export function withUnit(label: string, quantity: Quantity, system: Units): string {
  const { symbol } = unitOf(quantity, system);
  return symbol ? `${label} (${symbol})` : label;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function listInWords(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}

export function plural(count: number, singular: string, many = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : many}`;
}

export function quotedNames(names: readonly string[]): string {
  return listInWords(names.map((name) => `“${name}”`));
}

export function quoted(items: readonly { name: string }[]): string {
  return quotedNames(items.map(({ name }) => name));
}
