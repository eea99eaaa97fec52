import { toDigits } from '../../base/arrays.ts';
import { toShown, toStored, unitOf, type Quantity, type UnitSystem } from '../../base/units.ts';

/** The greatest of 1, 2 and 5 times a power of ten, in the unit shown, that is no more than `size`. */
export function roundStep(size: number, quantity: Quantity, units: UnitSystem): number {
  const unit = unitOf(quantity, units);
  const shown = toShown(size, unit);
  const power = 10 ** Math.floor(Math.log10(shown));
  return toStored(power * ([5, 2].find((multiple) => multiple * power <= shown) ?? 1), unit);
}

/** To a multiple of `step`, without the tail that binary fractions leave. */
export function roundTo(value: number, step: number, round: (value: number) => number = Math.round): number {
  return toDigits(round(toDigits(value / step, 12)) * step, 14) + 0;
}

/** What a one in the second digit of a value is worth, in the unit shown. */
export function secondDigit(value: number, quantity: Quantity, units: UnitSystem): number {
  const unit = unitOf(quantity, units);
  return toStored(10 ** (Math.floor(Math.log10(toShown(value, unit))) - 1), unit);
}
