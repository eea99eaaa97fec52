// The compression of regular series in version 6: repeats, differences from a base, and three significant digits.
import { check, Uncertainty } from './records.ts';
import { asWritten, atPlaces, decimal, placesOfRepeats, withoutMissingCode, Words } from './words.ts';

const METHODS = { repeats: 1, differences: 2, digits: 4 };
/** Places of bytes in the compression header. Each of its sections begins with a letter. */
const BYTES = { method: 3, size: 11, power: 12, base: 15 };
const SECTIONS = Object.entries({ C: 0, D: 8, S: 21, R: 25 });
const WORDS = { count: 1, repeats: 8 };
const BROKEN = 'its compression is broken';

/** Ten bits of digits, five of a power of ten and one of sign. Codes with no power stand for 0, or are out of range. */
function fromDigits(code: number): number {
  if (code >= 1001 && code <= 1003) return 0;
  // The code for a missing value of version 7 is too large to pack.
  if (code === 1005) return NaN;
  if (code === 1004) throw new Uncertainty('a value was too large for its compression');
  const [digits, power] = [code % 1024, (code >> 10) % 32];
  check(digits <= 1000 && power > 0, BROKEN);
  return withoutMissingCode(decimal(code >> 15 ? -digits : digits, power - 15));
}

function differenceReader({ bytes }: Words, size: number): (code: number) => number {
  const base = new Words(bytes.subarray(BYTES.base)).value(0, 1);
  const power = bytes[BYTES.power] - 10;
  check(Math.abs(power) <= 6, BROKEN);
  return (code) => (code === 256 ** size - 1 ? NaN : asWritten(Math.fround(base + decimal(code, power))));
}

export function decompress(stored: {
  readonly compressionHeader: Words;
  readonly compression: number;
  readonly values: Words;
  readonly count: number;
}): Float64Array {
  const { compressionHeader: header, compression, values, count } = stored;
  check(
    compression >= 1 &&
      compression <= METHODS.digits + METHODS.repeats &&
      header.bytes[BYTES.method] === compression &&
      SECTIONS.every(([letter, at]) => header.bytes[at] === letter.charCodeAt(0)) &&
      header.integer(WORDS.count) === count,
    BROKEN,
  );
  const places =
    compression & METHODS.repeats
      ? placesOfRepeats(header.part(WORDS.repeats, Math.ceil(count / 32)), count)
      : undefined;
  const distinct = places ? places[count - 1] + 1 : count;
  const size = compression & METHODS.differences ? header.bytes[BYTES.size] : compression & METHODS.digits ? 2 : 4;
  check(values.length === Math.ceil((distinct * size) / 4), BROKEN);
  let unpacked: Float64Array;
  if (compression === METHODS.repeats) unpacked = values.values(0, distinct, 1);
  else {
    check(size === 1 || size === 2, BROKEN);
    const read = compression & METHODS.digits ? fromDigits : differenceReader(header, size);
    const code = (at: number): number => values.bytes[at] + (size === 2 ? 256 * values.bytes[at + 1] : 0);
    unpacked = new Float64Array(distinct).map((_, at) => read(code(at * size)));
  }
  return places ? atPlaces(unpacked, places) : unpacked;
}
