// Whether a value is a mean, a total or a reading.
import { InputError } from '../../base/errors.ts';
import { usualAggregation, type Sampling } from '../../base/series.ts';
import { QUANTITIES, type Quantity } from '../../base/units.ts';
import { fold } from './cells/words.ts';
import { quote } from './hints.ts';

const SAYS_READING = /\b(inst|instant|instantaneous|instantane[oe]?|momentan\w*)\b/;
const SAYS_MEAN = /\b(mean|average|avg|moyenn?e?|promedio|mittel\w*)\b/;

/** A rate is never a total, and an energy nothing else. */
export function possibleSamplings(quantity: Quantity): Sampling[] {
  if (quantity === 'energy') return ['total'];
  return quantity === 'number' ? ['mean', 'total', 'reading'] : ['mean', 'reading'];
}

export function refuseSampling(name: string, quantity: Quantity, sampling: Sampling): void {
  const possible = possibleSamplings(quantity);
  if (!possible.includes(sampling))
    throw new InputError(
      `${quote(name)} is ${QUANTITIES[quantity].label.toLowerCase()}, so each value is a ${possible.join(' or a ')}, and not a ${sampling}.`,
    );
}

/** Where neither the file nor the user says. A price holds until the next, and a gauge is read at odd times. */
export function guessSampling(name: string, quantity: Quantity, isRegular: boolean): Sampling {
  if (quantity === 'energy') return 'total';
  if (SAYS_READING.test(fold(name))) return 'reading';
  if (SAYS_MEAN.test(fold(name)) || quantity === 'price') return 'mean';
  return usualAggregation(quantity) === 'last' || quantity === 'temperature' || !isRegular ? 'reading' : 'mean';
}
