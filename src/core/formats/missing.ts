import { plural } from '../units/format.ts';
import { quote, type ReadingContext } from './hints.ts';

/** No measurement is this large; models write such numbers for "no value". */
const ABSURD = 1e19;
const NINES = [
  99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99_999, 99_999.9, 999_999, 9_999_999,
  99_999_999, 999_999_999,
];
const USUAL_CODES = new Set([
  ...[...NINES, 9.99, 777, 888, 901, 902, 998, 9998, 8888, 7777, 32_767, 32_768].map((code) => -code),
  ...NINES.filter((code) => code > 999),
]);

/** Codes that a file's own notes declare. */
export function declaredCodes(notes: readonly string[]): number[] {
  const pattern =
    /(?:missing|no ?data|fehlwerte?|lacunes?|manquantes?|faltantes?|sin datos?)[^\d-]{0,40}(-\d+(?:[.,]\d+)?|9{3,}(?:[.,]\d+)?)|(-\d+(?:\.\d+)?) ?(?:=|means|indicates|denotes|for|is) (?:a )?(?:missing|no ?data)/i;
  return notes.flatMap((note) => {
    const match = pattern.exec(note.slice(0, 500));
    return match ? [Number((match[1] ?? match[2]).replace(',', '.'))] : [];
  });
}

/**
 * Turns codes for a missing value into gaps, before any unit is converted. A usual code counts only where
 * it stands far outside the other values, since a net inflow can be −99 and a flood 9999.
 */
export function removeCodes(
  name: string,
  arrays: readonly Float64Array[],
  declared: readonly number[],
  { hints, warn }: ReadingContext,
): void {
  const certain = new Set([...declared, ...(hints.missing ?? [])]);
  const suspects = new Map<number, number>();
  let [lowest, highest, highestNegative, negatives] = [0, 0, -Infinity, 0];
  for (const values of arrays) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (certain.size > 0 && certain.has(value)) values[index] = NaN;
      else if ((value < -9 || value > 999) && (USUAL_CODES.has(value) || Math.abs(value) > ABSURD)) {
        suspects.set(value, (suspects.get(value) ?? 0) + 1);
      } else if (value > highest) highest = value;
      else if (value < 0)
        [lowest, highestNegative, negatives] = [
          Math.min(lowest, value),
          Math.max(highestNegative, value),
          negatives + 1,
        ];
    }
  }
  if (hints.missing) return;
  const isCode = (code: number): boolean =>
    code === -9.99
      ? lowest > -4 && highest < 4
      : code <= -999
        ? code <= -9999 || lowest > code / 2
        : code < 0
          ? lowest > code / 2
          : highest < code / 3;
  const codes = new Map([...suspects].filter(([code]) => isCode(code)));
  if (codes.size > 0) {
    for (const values of arrays) values.forEach((value, index) => codes.has(value) && (values[index] = NaN));
    const list = [...codes].slice(0, 5).map(([code, count]) => `${code} (${plural(count, 'time')})`);
    warn(`${quote(name)}: ${list.join(', ')} was read as a missing value (--missing).`);
  }
  if ((negatives >= 3 || lowest <= -50) && lowest === highestNegative && Number.isInteger(lowest)) {
    warn(
      `${quote(name)}: its only negative value is ${lowest}, ${plural(negatives, 'time')}. It was kept; if it means “missing”, say so (--missing).`,
    );
  }
}
