import { unzipSync } from 'fflate';
import { InputError } from '../../../base/errors.ts';
import { enforceLimit } from '../limits.ts';

/** The wanted parts of a zipped workbook, by their names in lower case. */
export function unpack(bytes: Uint8Array, parts: RegExp): Map<string, Uint8Array> {
  const wanted = (name: string): boolean => parts.test(name);
  try {
    let size = 0;
    // The first pass only adds up the sizes; the second never writes past them.
    unzipSync(bytes, { filter: ({ name, originalSize }) => ((size += wanted(name) ? originalSize : 0), false) });
    enforceLimit('unpackedBytes', size);
    const files = Object.entries(unzipSync(bytes, { filter: ({ name }) => wanted(name) }));
    return new Map(files.map(([name, content]) => [name.toLowerCase(), content]));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('The workbook is damaged or cut short. Save it again.');
  }
}
