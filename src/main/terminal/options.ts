import { InvalidArgumentError } from 'commander';
import { parseIsoDate, parseIsoTime, parseStep, STEP_SPELLING, type Step } from '../../core/base/time.ts';
import { QUANTITIES, type Quantity } from '../../core/base/units.ts';
import { readEditable } from '../../core/exchange/formats.ts';
import { MOST_WORKERS } from '../api/handler.ts';

/** Parsers for commander's options. What they refuse is wrong usage. */
export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = decimal(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

/** For `.option(...WORKERS_OPTION)`. */
export const WORKERS_OPTION = [
  '--workers <n>',
  'threads to use; the result is the same for any number',
  wholeNumber(1, MOST_WORKERS),
] as const;

export function decimal(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number.');
}

export function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (decimal(text) >= least && decimal(text) <= most) return decimal(text);
    throw new InvalidArgumentError(
      most === Infinity ? `Expected a number of at least ${least}.` : `Expected a number from ${least} to ${most}.`,
    );
  };
}

/** A number in SI, or followed by its unit, as in "782 cfs". */
export function quantityOption(quantity: Quantity): (text: string) => number {
  return (text) => {
    const parsed = readEditable(text, quantity, 'si');
    if ('value' in parsed) return parsed.value;
    const { si, us } = QUANTITIES[quantity];
    throw new InvalidArgumentError(`Expected a number in ${si.symbol}, or one with a unit such as ${us.symbol}.`);
  };
}

export function date(text: string): string {
  if (parseIsoDate(text) === undefined) throw new InvalidArgumentError('Expected a date such as 2024-03-01.');
  return text;
}

export function dateOrTime(text: string): string {
  if (parseIsoTime(text) !== undefined) return text;
  throw new InvalidArgumentError('Expected a date such as 2024-03-01, or a time such as 2024-03-01T14:00.');
}

export function timeStep(text: string): Step {
  const step = parseStep(text);
  if (!step) throw new InvalidArgumentError(`${STEP_SPELLING}.`);
  return step;
}

export function commaList(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

/** For an option that may be given many times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Checked before any work is done. */
export function pagePath(path: string): string {
  if (/\.pdf$/i.test(path))
    throw new InvalidArgumentError('This writes a web page: name it .html, and print it to PDF from a browser.');
  return path;
}
