import { sum } from '../../base/arrays.ts';
import { plural } from '../../base/units.ts';
import type { Track } from './column.ts';
import { quote, type ReadingContext } from './hints.ts';
import { judgeSuspect, type Verdict } from './likely-code.ts';

/** No measurement is this large; models write such numbers for "no value". */
const ABSURD = 1e19;
const NINES = [
  99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99_999, 99_999.9, 999_999, 9_999_999,
  99_999_999, 999_999_999,
];
const USUAL_CODES = new Set([
  ...[...NINES, 9.99, 777, 888, 901, 902, 998, 9998, 8888, 7777, 32_767, 32_768].map((code) => -code),
  ...NINES.filter((code) => code > 999),
  ...[7777, 8888, 9998, 32_767, 65_535],
]);
/** Codes in some records, and too often a real flow or level to be taken out unasked. */
const SMALL_NINES = [99.9, 99.99, 999];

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
 * it does not belong with the other values, since a net inflow can be −99 and a flood 9999.
 */
export function removeCodes(
  name: string,
  tracks: readonly Track[],
  declared: readonly number[],
  { hints, warn }: ReadingContext,
): void {
  const arrays = tracks.map(({ values }) => values);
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
  const isFarOutside = (code: number): boolean =>
    code === -9.99
      ? lowest > -4 && highest < 4
      : code < 0
        ? code <= -9999 || lowest > code / 2
        : highest < code / 3 || code > ABSURD;
  const all = new Set(suspects.keys());
  const judge = (code: number): Verdict =>
    isFarOutside(code) ? 'code' : code === -9.99 ? 'measured' : judgeSuspect(code, all, tracks);
  const { code: codes = [], doubtful = [] } = Object.groupBy(all, judge);
  const list = (some: readonly number[]): string =>
    some
      .slice(0, 5)
      .map((code) => `${code} (${plural(suspects.get(code) ?? 0, 'time')})`)
      .join(', ');
  for (const code of SMALL_NINES) {
    const count = sum(
      arrays.map((values) => (values.includes(code) ? values.filter((value) => value === code).length : 0)),
    );
    if (count === 0 || judgeSuspect(code, all, tracks) !== 'code') continue;
    suspects.set(code, count);
    doubtful.push(code);
  }
  if (codes.length > 0) {
    const removed = new Set(codes);
    for (const values of arrays) values.forEach((value, index) => removed.has(value) && (values[index] = NaN));
    warn(`${quote(name)}: ${list(codes)} was read as a missing value (--missing).`);
  }
  if (doubtful.length > 0)
    warn(`${quote(name)}: ${list(doubtful)} was kept as a value. If it means “missing”, say so (--missing).`);
  if ((negatives >= 3 || lowest <= -50) && lowest === highestNegative && Number.isInteger(lowest)) {
    warn(
      `${quote(name)}: its only negative value is ${lowest}, ${plural(negatives, 'time')}. It was kept; if it means “missing”, say so (--missing).`,
    );
  }
}
