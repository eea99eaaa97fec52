import { decode, encode } from '../../core/base/protocol.ts';

/** A large input in shared memory: naming it in a task's input copies nothing, and each worker reads it once. */
export interface Shared<Value> {
  readonly id: number;
  readonly memory: SharedArrayBuffer;
  /** Only carries the type. */
  readonly value?: Value;
}

const handles = new WeakMap<object, Shared<unknown>>();
let lastId = 0;

/** Sharing one object again is free, so it must not be changed afterwards. */
export function share<Value extends object>(value: Value): Shared<Value> {
  let handle = handles.get(value);
  if (!handle) {
    const bytes = encode(value);
    handle = { id: ++lastId, memory: new SharedArrayBuffer(bytes.length) };
    new Uint8Array(handle.memory).set(bytes);
    handles.set(value, handle);
  }
  return handle as Shared<Value>;
}

const VALUES_KEPT = 8;
const values = new Map<number, unknown>();

export function useShared<Value>({ id, memory }: Shared<Value>): Value {
  const value = values.get(id) ?? decode(new Uint8Array(memory));
  values.delete(id);
  values.set(id, value);
  const [leastRecent] = values.keys();
  if (values.size > VALUES_KEPT) values.delete(leastRecent);
  return value as Value;
}
