import { unzipSync } from 'fflate';
import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { enforceLimit } from '../limits.ts';
import { isDamaged } from './refusals.ts';

const [DIRECTORY_ENTRY, DIRECTORY_END] = [0x504b0102, 0x504b0506];

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= new Int32Array(256).map((_, byte) =>
    range(8).reduce((crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0), byte),
  ));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** By name, from the archive's directory. The library does not check them. */
function readChecksums(bytes: Uint8Array): Map<string, number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = bytes.length - 22;
  while (view.getUint32(end) !== DIRECTORY_END) end--;
  const checksums = new Map<string, number>();
  for (let at = view.getUint32(end + 16, true); at < end && view.getUint32(at) === DIRECTORY_ENTRY;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    checksums.set(new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + name)), view.getInt32(at + 16, true));
    at += 46 + name + extra + comment;
  }
  return checksums;
}

/** The wanted parts of a zipped workbook, by their names in lower case. */
export function unpack(bytes: Uint8Array, parts: RegExp): Map<string, Uint8Array> {
  const wanted = (name: string): boolean => parts.test(name);
  try {
    let size = 0;
    // The first pass only adds up the sizes; the second never writes past them.
    unzipSync(bytes, { filter: ({ name, originalSize }) => ((size += wanted(name) ? originalSize : 0), false) });
    enforceLimit('unpackedBytes', size);
    const files = Object.entries(unzipSync(bytes, { filter: ({ name }) => wanted(name) }));
    const checksums = readChecksums(bytes);
    // A few programs write none.
    if (files.some(([name, content]) => checksums.get(name) && checksums.get(name) !== crc32(content)))
      throw isDamaged();
    return new Map(files.map(([name, content]) => [name.toLowerCase(), content]));
  } catch (error) {
    throw error instanceof InputError ? error : isDamaged();
  }
}
