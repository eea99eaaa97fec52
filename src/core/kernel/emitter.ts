import type { Definition } from './graph.ts';
import type { Layout } from './layout.ts';
import { FunctionWriter } from './wasm.ts';

// Adding 2^52 to a whole number leaves that number in the low bits; 2^49 leaves eight times it, a byte offset.
const WHOLE_BITS = 2 ** 52;
const OFFSET_BITS = 2 ** 49;

/** Writes the instructions of nodes into one function. Each node has a local for each vector. */
export class Emitter {
  readonly code = new FunctionWriter();
  readonly #definitions: readonly Definition[];
  readonly #layout: Layout;
  readonly #pushOutside: (id: number, vector: number) => void;
  readonly #locals = new Map<string, number>();

  /** `pushOutside` loads a node that this function does not compute. */
  constructor(definitions: readonly Definition[], layout: Layout, pushOutside: (id: number, vector: number) => void) {
    this.#definitions = definitions;
    this.#layout = layout;
    this.#pushOutside = pushOutside;
  }

  localOf(id: number, vector: number): number {
    const local = this.#locals.get(`${id},${vector}`) ?? this.code.local('v128');
    this.#locals.set(`${id},${vector}`, local);
    return local;
  }

  push(id: number, vector: number): void {
    const definition = this.#definitions[id];
    const local = this.#locals.get(`${id},${vector}`);
    if (local !== undefined) this.code.get(local);
    else if (definition.type === 'constant') this.#constant(definition.value);
    else this.#pushOutside(id, vector);
  }

  /** Leaves the value of an operation or a gather on the stack. */
  compute(id: number, vector: number): void {
    const definition = this.#definitions[id];
    if (!('operands' in definition)) throw new Error(`A ${definition.type} is loaded, not computed`);
    const { code } = this;
    if (definition.type === 'gather') {
      const [low, high] = this.#byteOffsets(definition.operands[0], vector);
      const address = this.#layout.array(definition.values);
      code.get(high).get(low).access('loadLow', address).access('loadLane', address, 1);
      return;
    }
    const [first, ...rest] = definition.operands;
    for (const operand of definition.type === 'select' ? [...rest, first] : definition.operands)
      this.push(operand, vector);
    switch (definition.type) {
      case 'select':
        code.vector('bitSelect');
        break;
      case 'keepIf':
        code.vector('and');
        break;
      case 'powerOfTwo':
        this.#constant(WHOLE_BITS + 1023)
          .vector('add')
          .integer(52)
          .vector('shiftLeft');
        break;
      case 'binaryExponent':
        code.integer(52).vector('shiftRight');
        this.#constant(WHOLE_BITS).vector('or');
        this.#constant(WHOLE_BITS + 1023).vector('subtract');
        break;
      default:
        code.vector(definition.type);
    }
  }

  #constant(value: number): FunctionWriter {
    return this.code.integer(0).access('load', this.#layout.constant(value));
  }

  /** Two locals with the index of each lane as a byte offset, shared by all gathers at that index. */
  #byteOffsets(index: number, vector: number): [number, number] {
    const key = `offset ${index},${vector}`;
    let low = this.#locals.get(key);
    if (low === undefined) {
      const { code } = this;
      const shifted = code.local('v128');
      this.#locals.set(key, (low = code.local('i32')));
      const high = code.local('i32');
      this.push(index, vector);
      this.#constant(OFFSET_BITS).vector('add').set(shifted);
      code.get(shifted).vector('extractLane32', 0).set(low).get(shifted).vector('extractLane32', 2).set(high);
    }
    return [low, low + 1];
  }
}
