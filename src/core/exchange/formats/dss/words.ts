// Numbers and text in runs of four-byte words.
import { check, Damage } from './records.ts';

const UNDEFINED = -3.4028234663852886e38;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** `count` × 10^`power`, as the same number would be read from text. */
export function decimal(count: number, power: number): number {
  if (Math.abs(power) >= POWERS_OF_TEN.length) return Number(`${count}e${power}`);
  return power < 0 ? count / POWERS_OF_TEN[-power] : count * POWERS_OF_TEN[power];
}

/** The shortest decimal that is stored as this single-precision number: 0.79, and not 0.790000021. */
export function asWritten(single: number): number {
  if (!Number.isFinite(single) || Number.isInteger(single)) return single;
  const leading = Math.floor(Math.log10(Math.abs(single)));
  for (let power = leading - 5; power >= leading - 8; power--) {
    const candidate = decimal(Math.round(single * (POWERS_OF_TEN[-power] ?? 10 ** -power)), power);
    if (Math.fround(candidate) === single) return candidate;
  }
  return single;
}

export function withoutMissingCode(value: number): number {
  return value === -901 || value === -902 || Math.fround(value) === UNDEFINED ? NaN : value;
}

const LATIN = new TextDecoder('latin1');

/** Little-endian, counted from 0. Whatever lies outside is damage. */
export class Words {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly #view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.length = Math.floor(bytes.length / 4);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  #byteAt(index: number, count: number): number {
    if (index >= 0 && count >= 0 && index + count <= this.length) return 4 * index;
    throw new Damage('an address or a length is out of bounds');
  }

  part(index: number, count: number): Words {
    const first = this.#byteAt(index, count);
    return new Words(this.bytes.subarray(first, first + 4 * count));
  }

  integer(index: number): number {
    return this.#view.getInt32(this.#byteAt(index, 1), true);
  }

  /** Counted in words of eight bytes. */
  long(index: number): number {
    return this.integer(2 * index + 1) * 2 ** 32 + (this.integer(2 * index) >>> 0);
  }

  /** NaN for the codes that mean "missing". */
  value(index: number, width: number): number {
    const at = this.#byteAt(index, width);
    const value = width === 2 ? this.#view.getFloat64(at, true) : asWritten(this.#view.getFloat32(at, true));
    check(Math.abs(value) !== Infinity, 'a value is infinite');
    return withoutMissingCode(value);
  }

  values(index: number, count: number, width: number, stride = width): Float64Array {
    this.#byteAt(index, count === 0 ? 0 : (count - 1) * stride + width);
    return new Float64Array(count).map((_, at) => this.value(index + at * stride, width));
  }

  integers(index: number, count: number, stride = 1): Int32Array {
    this.#byteAt(index, count === 0 ? 0 : (count - 1) * stride + 1);
    return new Int32Array(count).map((_, at) => this.integer(index + at * stride));
  }

  text(index: number, characters = 4 * (this.length - index)): string {
    const first = this.#byteAt(index, Math.ceil(characters / 4));
    return LATIN.decode(this.bytes.subarray(first, first + characters));
  }
}

export function atPlaces(stored: Float64Array, places: Int32Array): Float64Array {
  return new Float64Array(places.length).map((_, at) => stored[places[at]]);
}

/** For each of `count` places, which stored value it holds. A bit that is set repeats the value before. */
export function placesOfRepeats(bits: Words, count: number): Int32Array {
  check(count > 0 && count <= 32 * bits.length && (bits.bytes[0] & 1) === 0, 'its list of repeated values is broken');
  let place = -1;
  return new Int32Array(count).map((_, at) => (place += 1 - ((bits.bytes[at >> 3] >> (at & 7)) & 1)));
}
