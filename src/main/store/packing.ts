/** Plain data in few bytes, with nothing lost. */
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { decode, encode } from '../../core/base/protocol.ts';
import { holdToLimit, LIMITS } from './limits.ts';

/** Above this, Brotli takes five times as long to save 2 %. */
const QUALITY = 5;
const SCALES = [1, 10, 100, 1000, 10_000];
const SHORTEST_LIST = 5;
/** The only key of an object that stands for a list of numbers. It holds the scale, and then the differences. */
const DIFFERENCES = '\0';

const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

const mapFields = (value: object, change: (field: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(value).map(([key, field]) => [key, change(field)]));

function addUp([scale, ...differences]: number[]): number[] {
  let total = 0;
  return differences.map((difference) => (total += difference) / scale);
}

/** Neighbouring levels share their leading digits. A list is kept as differences where that is exact, and shorter. */
function toDifferences(value: unknown): unknown {
  if (isPlainObject(value)) return mapFields(value, toDifferences);
  if (!Array.isArray(value)) return value;
  if (value.length < SHORTEST_LIST || !value.every(Number.isFinite)) return value.map(toDifferences);
  const numbers = value as number[];
  const scale = SCALES.find((each) => numbers.every((number) => Math.round(number * each) / each === number));
  if (scale === undefined) return numbers;
  const whole = numbers.map((number) => Math.round(number * scale));
  const coded = [scale, ...whole.map((number, at) => number - (whole[at - 1] ?? 0))];
  const isExact = addUp(coded).every((number, at) => Object.is(number, numbers[at]));
  return isExact && coded.join().length < numbers.join().length ? { [DIFFERENCES]: coded } : numbers;
}

function fromDifferences(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(fromDifferences);
  if (!isPlainObject(value)) return value;
  return DIFFERENCES in value ? addUp(value[DIFFERENCES] as number[]) : mapFields(value, fromDifferences);
}

export function pack(value: unknown): Uint8Array {
  const bytes = encode(toDifferences(value));
  holdToLimit('logRecord', bytes.length);
  return brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY } });
}

/** Throws on bytes that `pack` did not write. */
export function unpack(data: Uint8Array): unknown {
  return fromDifferences(decode(brotliDecompressSync(data, { maxOutputLength: LIMITS.logRecord.most })));
}
