import { createHash } from 'node:crypto';
import { encode } from '../../core/base/protocol.ts';

/** SQLite checks its structure but not what is stored in it, and a flipped bit in a flow would look like a flow. */
export function checksum(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex');
}

const fingerprints = new WeakMap<object, string>();

/** Equal for equal values, so a result can say what it was computed from. Remembered for each object. */
export function fingerprint(value: object): string {
  const known = fingerprints.get(value) ?? checksum(encode(value));
  fingerprints.set(value, known);
  return known;
}

/** The keys under which a series holds its values. */
const BULK_KEYS = ['members', 'forecasts', 'values'];

/** The same for a value that is built afresh around series, whose values are then hashed only once. */
export function fingerprintParts(value: unknown): string {
  const hashBulk = (key: string, part: unknown): unknown =>
    BULK_KEYS.includes(key) && typeof part === 'object' && part !== null ? fingerprint(part) : part;
  return checksum(JSON.stringify([value], hashBulk));
}
