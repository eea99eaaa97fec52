import { InvalidArgumentError } from 'commander';
import { parseTimeOfDay } from '../../../core/base/time.ts';
import type { Quantity } from '../../../core/base/units.ts';
import { quantityOption } from '../../terminal/options.ts';

export type Named = [name: string, value: number][];

/** For an option `NAME=NUMBER` that may be given many times. The number is in SI, unless its unit follows it. */
export function namedQuantities(quantity: Quantity): (text: string, earlier?: Named) => Named {
  return (text, earlier = []) => {
    const at = text.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('Expected RESERVOIR=NUMBER.');
    return [...earlier, [text.slice(0, at).trim(), quantityOption(quantity)(text.slice(at + 1).trim())]];
  };
}

export function timeOfDay(text: string): string {
  const padded = text.padStart(5, '0');
  if (parseTimeOfDay(padded) === undefined || padded === '24:00')
    throw new InvalidArgumentError('Expected a time such as 06:00.');
  return padded;
}
