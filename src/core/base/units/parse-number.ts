import type { UnitSystem } from './quantities.ts';

export type DecimalMark = '.' | ',';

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

export type Parsed<T> = { readonly value: T } | { readonly error: string };

/**
 * Numbers that someone typed or pasted together. A point is the decimal mark unless the cells rule that
 * out. A comma that could be either mark is refused, but in US units, where no one writes a decimal comma.
 */
export function parseTypedNumbers(cells: readonly string[], units: UnitSystem = 'si'): Parsed<number[]> {
  const [byPoint, byComma] = (['.', ','] as const).map((mark) => cells.map((cell) => readNumber(cell, mark)));
  const whole = (values: (number | undefined)[]): values is number[] => !values.includes(undefined);
  if (units !== 'us' && whole(byPoint) && whole(byComma)) {
    const unclear = cells.findIndex((cell, index) => cell.includes(',') && byPoint[index] !== byComma[index]);
    if (unclear >= 0) {
      return {
        error: `“${cells[unclear].trim()}” could be ${byPoint[unclear]} or ${byComma[unclear]}. Write it as one of those.`,
      };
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
  const parsed = parseTypedNumbers([text], units);
  return 'error' in parsed ? parsed : { value: parsed.value[0] };
}
