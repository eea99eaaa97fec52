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
