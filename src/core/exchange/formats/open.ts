import { sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { choosePaths, NothingChosen, type CatalogueEntry } from './catalogue.ts';
import { decodeText, decodeHead } from './cells/decode.ts';
import type { FileContents, GivenFile } from './format.ts';
import type { ReadingContext } from './hints.ts';
import { enforceLimit } from './limits.ts';
import { loadedReader } from './loading.ts';
import { FORMATS } from './registry.ts';

export interface OpenedFile extends Required<FileContents> {
  /** The name of its format. */
  readonly format?: string;
  readonly encoding?: string;
}

export function hasCatalogue(bytes: Uint8Array): boolean {
  const file: GivenFile = { bytes, head: decodeHead(bytes.subarray(0, 100)), text: () => '' };
  return FORMATS.some(({ reader }) => reader?.hasCatalogue && reader.recognises?.(file));
}

/** Of files that are read together. */
export function enforceFileSizes(files: readonly Uint8Array[]): void {
  const size = (some: readonly Uint8Array[]): number => sum(some.map(({ length }) => length));
  const catalogued = size(files.filter(hasCatalogue));
  enforceLimit('cataloguedBytes', catalogued);
  enforceLimit(files.length > 1 ? 'allFileBytes' : 'fileBytes', size(files) - catalogued);
}

export function openFile(bytes: Uint8Array, context: ReadingContext, onProgress?: OnProgress): OpenedFile {
  enforceFileSizes([bytes]);
  let decoded: ReturnType<typeof decodeText> | undefined;
  const file: GivenFile = { bytes, head: decodeHead(bytes), text: () => (decoded ??= decodeText(bytes, context)).text };
  const readers = FORMATS.flatMap(({ reader }) => reader ?? []);
  const reader = readers.find((each) => each.recognises?.(file)) ?? readers.find((each) => !each.recognises);
  const contents = reader && loadedReader(reader)(file, context, onProgress);
  const format = FORMATS.find((each) => each.reader === reader)?.name;
  return {
    format,
    sheets: [],
    sheetNames: [],
    series: [],
    tables: [],
    catalogue: [],
    ...contents,
    encoding: decoded?.encoding,
  };
}

/** What a file's catalogue has, or as much of it as the filters let through. No value is read. */
export function listPaths(bytes: Uint8Array, filters?: readonly string[]): CatalogueEntry[] {
  try {
    openFile(bytes, { hints: { paths: [] }, warn: () => undefined });
  } catch (error) {
    if (!(error instanceof NothingChosen)) throw error;
    const all = error.catalogue.map(({ isChosen, ...entry }) => entry);
    return filters ? choosePaths(all, filters) : all;
  }
  throw new InputError('Only a HEC-DSS file has paths.');
}
