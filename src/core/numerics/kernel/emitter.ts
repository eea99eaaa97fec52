import type { Definition } from './definition.ts';
import type { Layout } from './layout.ts';
import { operandsOf } from './schedule.ts';
import { FunctionWriter } from './wasm.ts';

// Adding 2^52 to a whole number leaves that number in the low bits; 2^49 leaves eight times it, a byte offset.
const WHOLE_BITS = 2 ** 52;
const OFFSET_BITS = 2 ** 49;

/** Writes the instructions of nodes into one function. A node has a local for each vector, until its last use. */
export class Emitter {
  readonly code = new FunctionWriter();
  readonly #definitions: readonly Definition[];
  readonly #layout: Layout;
  readonly #pushOutside: (id: number, vector: number) => void;
  readonly #locals = new Map<string, number>();
  /** Locals to use again: a function may have no more than 50,000. */
  readonly #spare = { vectors: [] as number[], offsets: [] as number[] };

  /** `pushOutside` loads a node that this function does not compute. */
  constructor(definitions: readonly Definition[], layout: Layout, pushOutside: (id: number, vector: number) => void) {
    this.#definitions = definitions;
    this.#layout = layout;
    this.#pushOutside = pushOutside;
  }

  localOf(id: number, vector: number): number {
    const local = this.#locals.get(`${id},${vector}`) ?? this.#spare.vectors.pop() ?? this.code.local('v128');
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

  /**
   * Computes the nodes in order, the vectors of each side by side. Those not `kept` give up their locals when no
   * later one reads them. What `isSame` in every lane is loaded once for all vectors.
   */
  computeAll(
    order: readonly number[],
    vectors: readonly number[],
    kept: ReadonlySet<number>,
    isSame: (id: number) => boolean,
  ): void {
    const own = new Set(order);
    const lastReader = new Map(
      order.flatMap((id) => operandsOf(this.#definitions[id]).map((operand) => [operand, id])),
    );
    for (const id of order) {
      const operands = [...new Set(operandsOf(this.#definitions[id]))];
      const shared = vectors.length > 1 ? operands.filter(isSame) : [];
      for (const operand of shared) {
        this.push(operand, 0);
        const local = this.localOf(operand, 0);
        this.code.set(local);
        for (const vector of vectors) this.#locals.set(`${operand},${vector}`, local);
      }
      for (const vector of vectors) {
        this.compute(id, vector);
        this.code.set(this.localOf(id, vector));
      }
      for (const operand of operands) {
        const isLast = lastReader.get(operand) === id;
        if (isLast) this.#release('offsets', `offset ${operand}`, vectors);
        if (shared.includes(operand) || (isLast && own.has(operand) && !kept.has(operand)))
          this.#release('vectors', `${operand}`, vectors);
      }
    }
  }

  #release(kind: 'vectors' | 'offsets', name: string, vectors: readonly number[]): void {
    const keys = vectors.map((vector) => `${name},${vector}`);
    this.#spare[kind].push(...new Set(keys.flatMap((key) => this.#locals.get(key) ?? [])));
    for (const key of keys) this.#locals.delete(key);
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
      const shifted = this.localOf(-1, 0);
      low = this.#spare.offsets.pop() ?? [code.local('i32'), code.local('i32')][0];
      this.#locals.set(key, low);
      const high = low + 1;
      this.push(index, vector);
      this.#constant(OFFSET_BITS).vector('add').set(shifted);
      code.get(shifted).vector('extractLane32', 0).set(low).get(shifted).vector('extractLane32', 2).set(high);
    }
    return [low, low + 1];
  }
}
