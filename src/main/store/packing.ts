/** A value in few bytes, with nothing lost. */
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { decode, encode } from '../../core/base/protocol.ts';
import { holdToLimit, LIMITS } from './limits.ts';

const LENGTH_BYTES = 4;
const NUMBER_BYTES = 8;
/** Above this, Brotli takes ten times as long to save a tenth. */
const QUALITY = 9;

/**
 * Puts the first byte of every number in the typed arrays together, then the second, and so on, or puts them back.
 * Neighbouring values share their sign, exponent and leading digits, which then stand in runs.
 */
function transposeNumbers(bytes: Uint8Array, direction: 'apart' | 'together'): Uint8Array {
  const start = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const count = Math.floor((bytes.length - start) / NUMBER_BYTES);
  const [rows, columns] = direction === 'apart' ? [count, NUMBER_BYTES] : [NUMBER_BYTES, count];
  const moved = new Uint8Array(bytes);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      moved[start + column * rows + row] = bytes[start + row * columns + column];
  return moved;
}

export function pack(value: unknown): Uint8Array {
  const bytes = encode(value);
  holdToLimit('logRecord', bytes.length);
  return brotliCompressSync(transposeNumbers(bytes, 'apart'), {
    params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY },
  });
}

/** Throws on bytes that `pack` did not write. */
export function unpack(data: Uint8Array): unknown {
  return decode(transposeNumbers(brotliDecompressSync(data, { maxOutputLength: LIMITS.logRecord.most }), 'together'));
}
