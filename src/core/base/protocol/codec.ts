/**
 * Values as bytes, for transports and the project file: a length, that much JSON, then the contents of typed
 * arrays. Unlike plain JSON it keeps NaN, infinities, -0, Map, Set and typed arrays. Unlike structured cloning
 * it reads through Vue's proxies, and is the same in every version of every runtime.
 */
const ARRAY_TYPES = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
];
const LENGTH_BYTES = 4;
const DEEPEST = 200;

export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  const contents: Uint8Array[] = [];
  let size = 0;

  function pack(item: unknown): unknown {
    if (typeof item === 'number') {
      if (Object.is(item, -0)) return { $: 'number', value: '-0' };
      return Number.isFinite(item) ? item : { $: 'number', value: String(item) };
    }
    if (item === undefined) return { $: 'undefined' };
    if (item === null || typeof item === 'string' || typeof item === 'boolean') return item;
    if (Array.isArray(item)) return Array.from(item, pack);
    if (item instanceof Map) return { $: 'Map', value: pack([...item]) };
    if (item instanceof Set) return { $: 'Set', value: pack([...item]) };
    const type = ARRAY_TYPES.find((candidate) => item instanceof candidate);
    if (type && ArrayBuffer.isView(item)) {
      contents.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      size += item.byteLength;
      return { $: type.name, value: item.byteLength };
    }
    const tag = Object.prototype.toString.call(item);
    if (tag !== '[object Object]') throw new Error(`Internal error: ${tag} cannot be sent or stored`);
    const entries = Object.entries(item).flatMap(([key, field]) => (field === undefined ? [] : [[key, pack(field)]]));
    return Object.hasOwn(item, '$') ? { $: 'Object', value: entries } : Object.fromEntries(entries);
  }

  const text = new TextEncoder().encode(JSON.stringify(pack(value)));
  const bytes = new Uint8Array(LENGTH_BYTES + text.length + size);
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  let offset = LENGTH_BYTES;
  for (const part of [text, ...contents]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** Throws on bytes that `encode` did not write. Never allocates more for arrays than it was given. */
export function decode(bytes: Uint8Array): unknown {
  let offset = LENGTH_BYTES;

  function take(length: unknown): ArrayBuffer {
    if (typeof length !== 'number' || length < 0 || offset + length > bytes.length) throw new Error('Cut short');
    offset += length;
    return new Uint8Array(bytes.subarray(offset - length, offset)).buffer;
  }

  function unpack(item: unknown, depth: number): unknown {
    if (typeof item !== 'object' || item === null) return item;
    if (depth > DEEPEST) throw new Error('Nested too deeply');
    if (Array.isArray(item)) return item.map((element) => unpack(element, depth + 1));
    if (!('$' in item)) {
      return Object.fromEntries(Object.entries(item).map(([key, field]) => [key, unpack(field, depth + 1)]));
    }
    const value = 'value' in item ? item.value : undefined;
    const entries = (): [string, unknown][] => unpack(value, depth + 1) as [string, unknown][];
    if (item.$ === 'undefined') return undefined;
    if (item.$ === 'number') return Number(value);
    if (item.$ === 'Map') return new Map(entries());
    if (item.$ === 'Set') return new Set(entries());
    if (item.$ === 'Object') return Object.fromEntries(entries());
    const type = ARRAY_TYPES.find((candidate) => candidate.name === item.$);
    if (!type) throw new Error('Unknown kind of value');
    return new type(take(value));
  }

  const text = take(new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true));
  return unpack(JSON.parse(new TextDecoder().decode(text)), 0);
}
