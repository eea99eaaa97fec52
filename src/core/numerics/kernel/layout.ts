import { InputError } from '../../base/errors.ts';

const MOST_BYTES = 2 ** 31 - 2 ** 16;

/** Hands out places in the kernel's memory, and remembers what they hold at the start. */
export class Layout {
  #size = 0;
  readonly #contents = new Map<Float64Array | Int32Array, number>();
  readonly #constants = new Map<number, number>();

  reserve(bytes: number): number {
    const address = this.#size;
    this.#size += Math.ceil(bytes / 16) * 16;
    if (this.#size > MOST_BYTES) {
      throw new InputError('This run needs more than 2 GB of memory. Shorten the period, or use a longer step.');
    }
    return address;
  }

  array(values: Float64Array | Int32Array): number {
    const address = this.#contents.get(values) ?? this.reserve(values.byteLength);
    this.#contents.set(values, address);
    return address;
  }

  /** A vector with the value in both lanes. Loading it is cheaper than building it in a register. */
  constant(value: number): number {
    const address = this.#constants.get(value) ?? this.array(Float64Array.of(value, value));
    this.#constants.set(value, address);
    return address;
  }

  /** With a vector to spare, since the load of a last double may take the next one with it. */
  get bytes(): number {
    return this.#size + 16;
  }

  writeContents(memory: WebAssembly.Memory): void {
    const bytes = new Uint8Array(memory.buffer);
    for (const [values, address] of this.#contents) {
      bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    }
  }
}
