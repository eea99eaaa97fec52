// What NetCDF 3 and NetCDF 4 have in common.
import { InputError } from '../../../base/errors.ts';
import { tidyText } from '../cells/sheet.ts';

export type NumberType = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | 'float32' | 'float64';

export type Attribute = string | { readonly type: NumberType; readonly values: readonly number[] };

export interface Described {
  readonly attributes: ReadonlyMap<string, Attribute>;
}

export interface Dimension {
  readonly name: string;
  readonly size: number;
}

interface Shaped extends Described {
  readonly name: string;
  /** The last varies fastest. The length of a text is not among them. */
  readonly dimensions: readonly Dimension[];
}

export interface NumberVariable extends Shaped {
  readonly type: NumberType;
  /** As stored: packed, and with their fill values. The caller may change them. */
  read(): Float64Array;
}

interface TextVariable extends Shaped {
  readonly type: 'text';
  read(): string[];
}

export type Variable = NumberVariable | TextVariable;

export interface Dataset extends Described {
  readonly variables: readonly Variable[];
  /** What the file holds beside them, each with its name and the reason. */
  readonly unread: readonly string[];
}

export function damaged(cause: string): InputError {
  return new InputError(`The NetCDF file is damaged or cut short: ${cause}. Fetch or copy it again.`);
}

export function countValues(dimensions: readonly Dimension[]): number {
  return dimensions.reduce((count, { size }) => count * size, 1);
}

export function hasDimension({ dimensions }: Shaped, name: string): boolean {
  return dimensions.some((dimension) => dimension.name === name);
}

/** Empty where there is none. */
export function textAttribute({ attributes }: Described, name: string): string {
  const attribute = attributes.get(name);
  return typeof attribute === 'string' ? tidyText(attribute) : '';
}

/** Some writers give numbers as text. */
export function numberAttribute({ attributes }: Described, name: string): readonly number[] {
  const attribute = attributes.get(name);
  if (typeof attribute !== 'string') return attribute?.values ?? [];
  return attribute.split(/[\s,]+/).flatMap((word) => (word === '' ? [] : Number(word.replace(/(?<=[\d.])f$/, ''))));
}

/** Up to the first zero byte, as UTF-8 if it is that, and else as the Western code page. */
export function decodeCharacters(bytes: Uint8Array): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  const decoded = new TextDecoder().decode(text);
  return decoded.includes('\ufffd') ? new TextDecoder('windows-1252').decode(text) : decoded;
}

export function splitCharacters(bytes: Uint8Array, width: number): string[] {
  return Array.from({ length: width && bytes.length / width }, (_, at) =>
    decodeCharacters(bytes.subarray(at * width, (at + 1) * width)),
  );
}
