import { localNumber, notation, type DecimalMark } from '../notation.ts';
import type { UnitSystem } from './quantities.ts';

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const PATTERNS = {
  '.': /^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?|[1-9]\d?(,\d{2})+,\d{3}(\.\d*)?)(e[-+]?\d+)?$/i,
  ',': /^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?)(e[-+]?\d+)?$/i,
};

/** The number that `text` is when `mark` is the decimal mark, or undefined if it is none. */
export function readNumber(text: string, mark: DecimalMark): number | undefined {
  let value: number;
  if (mark === '.' && PLAIN.test(text)) value = Number(text);
  else {
    const tidy = text.trim().replace(/[−–]/, '-').replace(/\s/g, ' ').replace(/’/g, "'");
    if (!PATTERNS[mark].test(tidy)) return undefined;
    value = Number(mark === '.' ? tidy.replace(/[,' ]/g, '') : tidy.replace(/[.' ]/g, '').replace(',', '.'));
  }
  return Number.isFinite(value) ? value : undefined;
}

/** With a fourth decimal where a locale's three could be thousands. */
function spelt(value: number): string {
  return notation().decimalMark === ',' && !Number.isInteger(value) ? localNumber(value.toFixed(4)) : String(value);
}

export type Parsed<T> = { readonly value: T } | { readonly error: string };

/**
 * Numbers that someone typed or pasted together. A point is the decimal mark unless the cells rule that out. A mark
 * that could be the other is refused: a comma, but in US units, where no one writes a decimal comma; and a point too
 * where the locale sets thousands apart with it.
 */
export function parseTypedNumbers(cells: readonly string[], units: UnitSystem = 'si'): Parsed<number[]> {
  const [byPoint, byComma] = (['.', ','] as const).map((mark) => cells.map((cell) => readNumber(cell, mark)));
  const whole = (values: (number | undefined)[]): values is number[] => !values.includes(undefined);
  const writesCommas = notation().decimalMark === ',';
  if (whole(byPoint) && whole(byComma)) {
    const isInDoubt = (cell: string): boolean => writesCommas || (units !== 'us' && cell.includes(','));
    const unclear = cells.findIndex((cell, index) => isInDoubt(cell) && byPoint[index] !== byComma[index]);
    if (unclear >= 0) {
      const [first, second] = [byPoint, byComma].map((values) => spelt(values[unclear]));
      return { error: `“${cells[unclear].trim()}” could be ${first} or ${second}. Write it as one of those.` };
    }
  }
  if (whole(byPoint)) return { value: byPoint };
  if (whole(byComma)) return { value: byComma };
  const bad = cells.find((_, index) => byPoint[index] === undefined && byComma[index] === undefined);
  return {
    error:
      bad === undefined ? 'The numbers mix decimal points and decimal commas.' : `“${bad.trim()}” is not a number.`,
  };
}

export function parseTypedNumber(text: string, units?: UnitSystem): Parsed<number> {
  // A field that shows a decimal comma takes it back.
  const asShown = notation().decimalMark === ',' && text.includes(',') ? readNumber(text, ',') : undefined;
  if (asShown !== undefined) return { value: asShown };
  const parsed = parseTypedNumbers([text], units);
  return 'error' in parsed ? parsed : { value: parsed.value[0] };
}
