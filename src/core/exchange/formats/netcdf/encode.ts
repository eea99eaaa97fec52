// The bytes of a NetCDF 3 file with 64-bit offsets, whose variables are doubles or text. No library writes them.
import { sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { countValues, type Dimension } from './dataset.ts';
import { FILL_VALUE } from './values.ts';

export type Attributes = Readonly<Record<string, string | readonly number[] | undefined>>;

export interface Definition {
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly attributes: Attributes;
  readonly isText?: boolean;
}

/** A variable that has all its values at hand. */
export interface Filled extends Definition {
  readonly bytes: Uint8Array;
}

const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];
const [CHAR, DOUBLE] = [2, 6];
const MAGIC = Uint8Array.of(0x43, 0x44, 0x46, 2);

function join(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(sum(pieces.map(({ length }) => length)));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

function integers(...numbers: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  numbers.forEach((number, at) => view.setUint32(4 * at, number));
  return new Uint8Array(view.buffer);
}

/** A gap becomes the fill value. */
export function encodeDoubles(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let at = 0; at < values.length; at++)
    view.setFloat64(8 * at, Number.isNaN(values[at]) ? FILL_VALUE : values[at]);
  return new Uint8Array(view.buffer);
}

function countedText(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  return join([integers(bytes.length), bytes, new Uint8Array(-bytes.length & 3)]);
}

function list(tag: number, items: readonly Uint8Array[]): Uint8Array {
  return join([integers(items.length > 0 ? tag : 0, items.length), ...items]);
}

function attributeList(attributes: Attributes): Uint8Array {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (!value) return [];
    const isText = typeof value === 'string';
    const content = isText
      ? [integers(CHAR), countedText(value)]
      : [integers(DOUBLE, value.length), encodeDoubles(value)];
    return join([countedText(name), ...content]);
  });
  return list(ATTRIBUTES, items);
}

export function numberVariable(definition: Definition, values: ArrayLike<number>): Filled {
  return { ...definition, bytes: encodeDoubles(values) };
}

export function textVariable(name: string, along: Dimension, texts: readonly string[], attributes: Attributes): Filled {
  const encoded = texts.map((text) => new TextEncoder().encode(text));
  const width = 4 * Math.ceil(encoded.reduce((widest, { length }) => Math.max(widest, length), 1) / 4);
  const bytes = new Uint8Array(width * texts.length);
  encoded.forEach((text, at) => bytes.set(text, at * width));
  return { name, dimensions: [along, { name: `${name}_length`, size: width }], attributes, isText: true, bytes };
}

/** The file up to its records. Each record then holds the next values of `inRecords`, which share their first dimension. */
export function encodeFile(
  attributes: Attributes,
  fixed: readonly Filled[],
  inRecords: readonly Definition[] = [],
): Uint8Array {
  const all = [...fixed, ...inRecords];
  const unlimited = inRecords.at(0)?.dimensions[0];
  const dimensions = [...new Map(all.flatMap((each) => each.dimensions).map((each) => [each.name, each])).values()];
  const ids = new Map(dimensions.map(({ name }, id) => [name, id]));
  const sizes = [
    ...fixed.map(({ bytes }) => bytes.length),
    ...inRecords.map((each) => 8 * countValues(each.dimensions.slice(1))),
  ];
  if (sizes.some((size) => size >= 2 ** 32))
    throw new InputError('A variable is larger than the 4 GB that NetCDF 3 holds.');

  function header(firstOffset: number): Uint8Array {
    let offset = firstOffset;
    const variables = all.map((variable, at) => {
      const place = integers(
        variable.isText ? CHAR : DOUBLE,
        sizes[at],
        Math.floor(offset / 2 ** 32),
        offset % 2 ** 32,
      );
      offset += sizes[at];
      const shape = integers(variable.dimensions.length, ...variable.dimensions.map(({ name }) => ids.get(name) ?? 0));
      return join([countedText(variable.name), shape, attributeList(variable.attributes), place]);
    });
    return join([
      MAGIC,
      integers(unlimited?.size ?? 0),
      list(
        DIMENSIONS,
        dimensions.map(({ name, size }) => join([countedText(name), integers(name === unlimited?.name ? 0 : size)])),
      ),
      attributeList(attributes),
      list(VARIABLES, variables),
    ]);
  }
  return join([header(header(0).length), ...fixed.map(({ bytes }) => bytes)]);
}
