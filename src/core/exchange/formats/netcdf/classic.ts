// NetCDF 3. The library reads the header. The values are taken here, once their places have been checked, since it
// reads bytes as unsigned, takes padding for values, and cannot follow a file with one short record variable.
import { NetCDFReader } from 'netcdfjs';
import { z } from 'zod';
import { sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { Read } from '../format.ts';
import { quote, type Warn } from '../hints.ts';
import {
  countValues,
  damaged,
  decodeCharacters,
  splitCharacters,
  type Attribute,
  type Dataset,
  type Variable,
} from './dataset.ts';
import { findSeries } from './series.ts';

const TYPES = {
  char: { type: 'uint8', width: 1, get: 'getUint8' },
  byte: { type: 'int8', width: 1, get: 'getInt8' },
  short: { type: 'int16', width: 2, get: 'getInt16' },
  int: { type: 'int32', width: 4, get: 'getInt32' },
  float: { type: 'float32', width: 4, get: 'getFloat32' },
  double: { type: 'float64', width: 8, get: 'getFloat64' },
} as const;
/** In place of the number of records, in a file that was written as a stream. */
const UNCOUNTED = 2 ** 32 - 1;
const MOST_DIMENSIONS = 32;

/** The library gives a character for each byte. */
const textSchema = z
  .string()
  .transform((text) => decodeCharacters(Uint8Array.from(text, (each) => each.charCodeAt(0))));
const typeSchema = z.enum(['char', 'byte', 'short', 'int', 'float', 'double']);
const attributesSchema = z
  .array(z.object({ name: textSchema, type: typeSchema, value: z.custom<string | number | number[]>() }))
  .transform(
    (all) =>
      new Map(
        all.map(({ name, type, value }): [string, Attribute] => {
          if (typeof value === 'string') return [name, textSchema.parse(value)];
          const values = [value].flat();
          return [name, { type: TYPES[type].type, values: type === 'byte' ? [...Int8Array.from(values)] : values }];
        }),
      ),
  );
const headerSchema = z.object({
  recordDimension: z.object({ length: z.number() }),
  dimensions: z.array(z.object({ name: textSchema, size: z.number() })).default([]),
  globalAttributes: attributesSchema,
  variables: z
    .array(
      z.object({
        name: textSchema,
        dimensions: z.array(z.number()).max(MOST_DIMENSIONS),
        attributes: attributesSchema,
        type: typeSchema,
        size: z.number(),
        offset: z.number(),
        record: z.boolean(),
      }),
    )
    .default([]),
});
type Header = z.output<typeof headerSchema> & { readonly length: number };
/** `bytes` are those of one record, or of all where it has no records, without padding. */
type Placed = Header['variables'][number] & { readonly bytes: number };

function readHeader(bytes: Uint8Array): Header {
  if (bytes[3] === 5)
    throw new InputError(
      'This is NetCDF with 64-bit data (CDF-5), which is not read. Convert it to NetCDF 4, as “nccopy -k nc4” does.',
    );
  try {
    const reader = new NetCDFReader(bytes);
    return { ...headerSchema.parse(reader.header), length: (reader['buffer'] as { offset: number }).offset };
  } catch {
    throw damaged('its header cannot be read');
  }
}

function measureVariables({ variables, dimensions }: Header): Placed[] {
  return variables.map((variable) => {
    const own = variable.dimensions
      .slice(Number(variable.record))
      .map((id) => dimensions.at(id) ?? { name: '', size: 0 });
    const bytes = countValues(own) * TYPES[variable.type].width;
    if (bytes === 0 || (variable.size !== bytes && variable.size !== 4 * Math.ceil(bytes / 4)))
      throw damaged(`the size of ${quote(variable.name)} does not suit its dimensions`);
    return { ...variable, bytes };
  });
}

/** Proves that every value has a place of its own within the file. */
function measureRecords(header: Header, all: Placed[], fileSize: number, warn: Warn): { count: number; step: number } {
  const inOrder = all.toSorted((a, b) => Number(a.record) - Number(b.record) || a.offset - b.offset);
  const records = inOrder.filter(({ record }) => record);
  const padded = ({ bytes }: Placed): number => 4 * Math.ceil(bytes / 4);
  const step = records.length === 1 ? records[0].bytes : sum(records.map(padded));
  const held = records.length > 0 ? Math.max(0, Math.floor((fileSize - records[0].offset) / step)) : 0;
  const count = header.recordDimension.length === UNCOUNTED ? held : header.recordDimension.length;
  let end = header.length;
  for (const variable of inOrder) {
    const { name, offset, record, bytes } = variable;
    // Room may be left only before the first variable, and before the first record.
    const mayLeaveRoom = variable === inOrder[0] || variable === records[0];
    if (offset < end || (offset > end && record && !mayLeaveRoom) || offset % 4 !== 0)
      throw damaged(`the values of ${quote(name)} are not where they should be`);
    if (record ? count > 0 && offset + (count - 1) * step + bytes > fileSize : offset + bytes > fileSize)
      throw damaged(`it ends before the values of ${quote(name)} do`);
    end = offset + padded(variable);
  }
  if (held > count)
    warn(`The file has room for ${held} records, but says that it has ${count}. Was it still being written?`);
  return { count, step };
}

function openClassic(bytes: Uint8Array, warn: Warn): Dataset {
  const header = readHeader(bytes);
  const placed = measureVariables(header);
  const records = measureRecords(header, placed, bytes.length, warn);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const variables = placed.map((variable): Variable => {
    const { name, attributes, offset } = variable;
    const { type, width, get } = TYPES[variable.type];
    const dimensions = variable.dimensions
      .map((id) => header.dimensions[id])
      .map((dimension) => ({ ...dimension, size: dimension.size || records.count }));
    const inRecord = variable.bytes / width;
    function fill<Values extends Float64Array | Uint8Array>(values: Values): Values {
      for (let at = 0; at < values.length; at++)
        values[at] = view[get](offset + Math.floor(at / inRecord) * records.step + (at % inRecord) * width);
      return values;
    }
    const count = countValues(dimensions);
    if (variable.type !== 'char')
      return { name, attributes, dimensions, type, read: () => fill(new Float64Array(count)) };
    const read = (): string[] => splitCharacters(fill(new Uint8Array(count)), dimensions.at(-1)?.size ?? 1);
    return { name, attributes, dimensions: dimensions.slice(0, -1), type: 'text', read };
  });
  return { attributes: header.globalAttributes, variables, unread: [] };
}

export const read: Read = ({ bytes }, context, onProgress) => ({
  series: findSeries(openClassic(bytes, context.warn), context, onProgress),
});
