/** Just enough of the WebAssembly binary format for the kernel: functions over one imported memory. */

const VECTOR_OPCODES = {
  load: 0x00,
  loadSplat: 0x0a,
  store: 0x0b,
  extractLane32: 0x1b,
  less: 0x49,
  lessOrEqual: 0x4b,
  not: 0x4d,
  and: 0x4e,
  or: 0x50,
  bitSelect: 0x52,
  anyTrue: 0x53,
  loadLane: 0x57,
  storeLane: 0x5b,
  loadLow: 0x5d,
  floor: 0x75,
  shiftLeft: 0xcb,
  shiftRight: 0xcd,
  abs: 0xec,
  sqrt: 0xef,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  divide: 0xf3,
  min: 0xf6,
  max: 0xf7,
} as const;
export type VectorOpcode = keyof typeof VECTOR_OPCODES;

const TYPES = { i32: 0x7f, v128: 0x7b } as const;

/** Adds the number to `bytes`, seven bits at a time. */
function unsigned(value: number, bytes: number[] = []): number[] {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

/** Every function takes these whole numbers, which are its first locals, and has no result. */
export const ARGUMENTS = { row: 0, column: 1, endColumn: 2 } as const;
const ARGUMENT_TYPES = Object.values(ARGUMENTS).map(() => [TYPES.i32]);

/** The body of a function. */
export class FunctionWriter {
  readonly #code: number[] = [];
  readonly #locals: number[] = [];

  get size(): number {
    return this.#code.length;
  }

  get localCount(): number {
    return this.#locals.length;
  }

  local(type: keyof typeof TYPES): number {
    return ARGUMENT_TYPES.length + this.#locals.push(TYPES[type]) - 1;
  }

  get(local: number): this {
    return this.#byte(0x20).#unsigned(local);
  }

  set(local: number): this {
    return this.#byte(0x21).#unsigned(local);
  }

  /** Pushes a number that is not negative. */
  integer(value: number): this {
    this.#byte(0x41);
    for (; value >= 0x40; value >>>= 7) this.#byte((value & 0x7f) | 0x80);
    return this.#byte(value);
  }

  loadInteger(offset: number): this {
    return this.#write(0x28, 0).#unsigned(offset);
  }

  vector(opcode: VectorOpcode, lane?: number): this {
    this.#byte(0xfd).#unsigned(VECTOR_OPCODES[opcode]);
    return lane === undefined ? this : this.#byte(lane);
  }

  access(opcode: VectorOpcode, offset: number, lane?: number): this {
    this.vector(opcode).#byte(0).#unsigned(offset);
    return lane === undefined ? this : this.#byte(lane);
  }

  advance(local: number, bytes: number): this {
    return this.get(local).integer(bytes).#write(0x6a).set(local);
  }

  /** Runs `body` once for each `stride` bytes from `start` to `end`, with `pointer` at that place. */
  loop(pointer: number, start: number, end: number, stride: number, body: () => void): this {
    if (start >= end) return this;
    this.integer(start).set(pointer).#write(0x03, 0x40);
    body();
    return this.advance(pointer, stride).get(pointer).integer(end).#write(0x49, 0x0d, 0, 0x0b);
  }

  /** Runs `body` at least once, moving `pointer` on by `stride` bytes until it reaches the local `end`. */
  loopUpTo(pointer: number, end: number, stride: number, body: () => void): this {
    this.#write(0x03, 0x40);
    body();
    return this.advance(pointer, stride).get(pointer).get(end).#write(0x49, 0x0d, 0, 0x0b);
  }

  /** Runs `body` if the number on the stack is not 0. */
  ifTrue(body: () => void): this {
    this.#write(0x04, 0x40);
    body();
    return this.#write(0x0b);
  }

  /** Runs `body` again for as long as it leaves 1 on the stack, and at most `mostRounds` times. */
  doWhile(mostRounds: number, body: () => void): this {
    const round = this.local('i32');
    this.integer(0).set(round).#write(0x03, 0x40);
    body();
    return this.advance(round, 1).get(round).integer(mostRounds).#write(0x49, 0x71, 0x0d, 0, 0x0b);
  }

  encode(): number[] {
    return sized(
      unsigned(this.#locals.length).concat(
        this.#locals.flatMap((type) => [1, type]),
        this.#code,
        0x0b,
      ),
    );
  }

  #byte(byte: number): this {
    this.#code.push(byte);
    return this;
  }

  #unsigned(value: number): this {
    unsigned(value, this.#code);
    return this;
  }

  #write(...bytes: number[]): this {
    this.#code.push(...bytes);
    return this;
  }
}

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function list(items: readonly number[][]): number[] {
  return unsigned(items.length).concat(...items);
}

function ascii(text: string): number[] {
  return sized(Array.from(text, (character) => character.charCodeAt(0)));
}

/** A module that exports the functions by name, and imports its memory as `kernel.memory`. */
export function encodeModule(functions: Record<string, FunctionWriter>): Uint8Array<ArrayBuffer> {
  const entries = Object.entries(functions);
  const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)));
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [[0x60, ...list(ARGUMENT_TYPES), 0]]),
      section(2, [[...ascii('kernel'), ...ascii('memory'), 2, 0, 1]]),
      section(
        3,
        entries.map(() => [0]),
      ),
      section(
        7,
        entries.map(([name], index) => [...ascii(name), 0, index]),
      ),
      section(
        10,
        entries.map(([, writer]) => writer.encode()),
      ),
    ),
  );
}
