// NetCDF 4, which is HDF5. The library runs as WebAssembly, and sees no file but the one that it is given.
import type * as H5 from 'h5wasm';
import { InputError } from '../../../base/errors.ts';
import type { Read } from '../format.ts';
import { quote } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { unloadReader } from '../loading.ts';
import { withinTime } from '../time-limit.ts';
import {
  countValues,
  damaged,
  decodeCharacters,
  type Attribute,
  type Dataset,
  type NumberType,
  type Variable,
} from './dataset.ts';
import { findSeries } from './series.ts';

type Library = typeof H5;
/** Runs a call to the library, which is to handle so many bytes. */
type Guard = <Result>(bytes: number, call: () => Result) => Result;

const PATH = '/data.nc';
const [INTEGER, FLOAT, STRING] = [0, 1, 3];
/** Deflate, shuffle, Fletcher's checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';

function numberType({ type, size, signed }: H5.Metadata): NumberType | undefined {
  if (type === FLOAT) return size === 4 ? 'float32' : size === 8 ? 'float64' : undefined;
  if (type !== INTEGER || ![1, 2, 4, 8].includes(size)) return undefined;
  return `${signed ? 'int' : 'uint'}${8 * size}` as NumberType;
}

function toNumbers(value: unknown): Float64Array {
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Float64Array.from(value, Number);
  return ArrayBuffer.isView(value) ? new Float64Array(value as Float32Array) : Float64Array.of(Number(value));
}

/** The library reads text that is marked as ASCII in the Western code page, but NetCDF puts UTF-8 there. */
function asWritten(text: string, { cset }: H5.Metadata): string {
  if (cset === 1 || /^[ -~]*$/.test(text)) return text;
  const western = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const toByte = (character: string): number =>
    character <= '\xff' ? character.charCodeAt(0) : western.indexOf(character);
  return decodeCharacters(Uint8Array.from(text, toByte));
}

function readAttributes({ attrs }: H5.Group | H5.Dataset): Map<string, Attribute> {
  return new Map(
    Object.keys(attrs).flatMap((name): [string, Attribute][] => {
      const attribute = attrs[name];
      const { metadata } = attribute;
      const type = numberType(metadata);
      if (!metadata.shape || metadata.total_size === 0) return [];
      if (type) return [[name, { type, values: [...toNumbers(attribute.value)] }]];
      return metadata.type === STRING
        ? [[name, asWritten([attribute.value as string].flat().join(' '), metadata)]]
        : [];
    }),
  );
}

/** Or why it cannot be read. */
function describeVariable(source: H5.Dataset, guard: Guard): Variable | string | undefined {
  const [attributes, { metadata }] = [readAttributes(source), source];
  const scaleName = attributes.get('NAME');
  if (typeof scaleName === 'string' && scaleName.startsWith(BARE_DIMENSION)) return undefined;
  const name = source.path.replace(/^\/(_nc4_non_coord_)?/, '');
  const isScale = attributes.get('CLASS') === 'DIMENSION_SCALE';
  const dimensions = (metadata.shape ?? [0]).map((size, axis) => ({
    name:
      (isScale ? (axis === 0 ? name : undefined) : source.get_attached_scales(axis).at(0)?.slice(1)) ??
      `${name} ${axis}`,
    size,
  }));
  const filter = source.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (filter)
    return `${quote(name)} is compressed by ${quote(filter.name || filter.id)}, and only deflate and szip are read`;
  const value = (): unknown => {
    enforceLimit('cells', countValues(dimensions) * Math.ceil(metadata.size / 8));
    return guard(countValues(dimensions) * metadata.size, () => source.value);
  };
  const type = numberType(metadata);
  if (type) return { name, attributes, dimensions, type, read: () => toNumbers(value()) };
  if (metadata.type !== STRING) return `${quote(name)} holds neither plain numbers nor text`;
  const isCharacters = !metadata.vlen && metadata.size === 1;
  const width = (isCharacters && dimensions.at(-1)?.size) || 1;
  const read = (): string[] => {
    const pieces = [value() as string].flat();
    return Array.from({ length: pieces.length / width }, (_, at) =>
      asWritten(pieces.slice(at * width, (at + 1) * width).join(''), metadata),
    );
  };
  return { name, attributes, dimensions: isCharacters ? dimensions.slice(0, -1) : dimensions, type: 'text', read };
}

function describeFile(library: Library, file: H5.File, guard: Guard): Dataset {
  const found = file.keys().flatMap((name) => {
    const entity = file.get(name);
    if (entity instanceof library.Dataset) return describeVariable(entity, guard) ?? [];
    return entity instanceof library.Group ? `${quote(name)} is a group, and only the top level is read` : [];
  });
  return {
    attributes: readAttributes(file),
    variables: found.filter((each) => typeof each !== 'string'),
    unread: found.filter((each) => typeof each === 'string'),
  };
}

let librariesLost = 0;

export async function loadReader(): Promise<Read> {
  // A module is evaluated once for each address, so another address gives a fresh library.
  const library: Library = await (librariesLost === 0
    ? import('h5wasm')
    : import(/* @vite-ignore */ `${import.meta.resolve('h5wasm')}?${librariesLost}`));
  const module = await library.ready;
  // Otherwise it prints its errors, and returns whatever its memory held.
  module.activate_throwing_error_handler();

  const read: Read = ({ bytes }, context, onProgress) => {
    let isLost = false;
    // A failed call leaves the file open within the library, and its memory in no known state.
    const guard: Guard = (size, call) => {
      try {
        return withinTime(size, call);
      } catch (error) {
        isLost = true;
        librariesLost++;
        unloadReader(read);
        throw error instanceof InputError
          ? error
          : damaged('its HDF5 structure or its compressed values cannot be read');
      }
    };
    module.FS.writeFile(PATH, bytes);
    let file: H5.File | undefined;
    try {
      const dataset = guard(0, () => describeFile(library, (file = new library.File(PATH, 'r')), guard));
      return { series: findSeries(dataset, context, onProgress) };
    } finally {
      if (!isLost) guard(0, () => file?.close());
      module.FS.truncate(PATH, 0);
      module.FS.unlink(PATH);
    }
  };
  return read;
}
