import type { Definition } from './definition.ts';
import { interleave } from './interleaving.ts';
import type { Layout } from './layout.ts';
import { readsIn, type PlacedBlock, type Sequence } from './regions.ts';
import { FunctionWriter } from './wasm.ts';

// Adding 2^52 to a whole number leaves that number in the low bits; 2^49 leaves eight times it, a byte offset.
const WHOLE_BITS = 2 ** 52;
const OFFSET_BITS = 2 ** 49;

const MOST_VECTORS = 4;
const keyFor = (id: number, vector: number): number => MOST_VECTORS * id + vector;

/** Writes the instructions of nodes into one function. A node has a local for each vector, until its last use. */
export class Emitter {
  readonly code = new FunctionWriter();
  readonly #definitions: readonly Definition[];
  readonly #layout: Layout;
  readonly #pushOutside: (id: number, vector: number) => void;
  readonly #locals = new Map<number, number>();
  #offsets = new Map<number, number>();
  /** Locals to use again: a function may have no more than 50,000. */
  readonly #spare = { vectors: [] as number[], offsets: [] as number[] };

  /** `pushOutside` loads a node that this function does not compute. */
  constructor(definitions: readonly Definition[], layout: Layout, pushOutside: (id: number, vector: number) => void) {
    this.#definitions = definitions;
    this.#layout = layout;
    this.#pushOutside = pushOutside;
  }

  localOf(id: number, vector: number): number {
    const local = this.#locals.get(keyFor(id, vector)) ?? this.#spare.vectors.pop() ?? this.code.local('v128');
    this.#locals.set(keyFor(id, vector), local);
    return local;
  }

  push(id: number, vector: number): void {
    const definition = this.#definitions[id];
    const local = this.#locals.get(keyFor(id, vector));
    if (local !== undefined) this.code.get(local);
    else if (definition.type === 'constant') this.#constant(definition.value);
    else if (definition.type === 'truth') this.#truth(definition.value === 1);
    else this.#pushOutside(id, vector);
  }

  /**
   * Computes the nodes in order, the vectors of each side by side. Those not `kept` give up their locals when no
   * later one reads them. What `isSame` in every lane is loaded once for all vectors.
   */
  computeAll(sequence: Sequence, allVectors: readonly number[], isSame: (id: number) => boolean): void {
    const { order, kept, blocks } = sequence;
    const own = new Set(order);
    const reads = (id: number): readonly number[] => readsIn(this.#definitions, blocks, id);
    const lastReader = new Map(order.flatMap((id) => reads(id).map((operand) => [operand, id])));
    // Offsets worked out in a block that may be skipped are of no use after it.
    const outerOffsets = this.#offsets;
    this.#offsets = new Map();
    const computeNode = (id: number, vectors: readonly number[]): void => {
      const operands = [...new Set(reads(id))];
      const block = blocks.get(id);
      const shared = vectors.length > 1 && !block ? operands.filter(isSame) : [];
      for (const operand of shared) {
        this.push(operand, vectors[0]);
        const local = this.localOf(operand, vectors[0]);
        this.code.set(local);
        for (const vector of vectors) this.#locals.set(keyFor(operand, vector), local);
      }
      if (block) this.#runBlock(block, vectors, isSame);
      for (const vector of block ? [] : vectors) {
        this.compute(id, vector);
        this.code.set(this.localOf(id, vector));
      }
      for (const operand of operands) {
        const isLast = lastReader.get(operand) === id;
        if (isLast) this.#release('offsets', operand, vectors);
        if (shared.includes(operand) || (isLast && own.has(operand) && !kept.has(operand)))
          this.#release('vectors', operand, vectors);
      }
    };
    for (const pass of interleave(this.#definitions, sequence, allVectors))
      for (const id of pass.nodes) computeNode(id, pass.vectors);
    this.#offsets = outerOffsets;
  }

  /** A lane that has stopped, or never entered, keeps its variables, so that no lane's result depends on another. */
  #runBlock(block: PlacedBlock, vectors: readonly number[], isSame: (id: number) => boolean): void {
    const { code } = this;
    const { enters, repeats, mostRounds, entry, round } = block;
    const variables = block.variables.flatMap((variable) =>
      vectors.map((vector) => ({ ...variable, vector, local: this.localOf(variable.id, vector) })),
    );
    const active = vectors.map(() => code.local('v128'));
    const pushAnyActive = (): void => {
      active.forEach((mask, index) => (index === 0 ? code.get(mask) : code.get(mask).vector('or')));
      code.vector('anyTrue');
    };
    const runRound = (): void => {
      this.computeAll(round, vectors, isSame);
      // All values are pushed before any is set, since one variable's next value may be another variable.
      for (const { next, vector, local } of variables) {
        this.push(next, vector);
        code.get(local).get(active[vector]).vector('bitSelect');
      }
      for (const vector of mostRounds > 1 ? vectors : []) {
        this.push(repeats, vector);
        code.get(active[vector]).vector('and').set(active[vector]);
      }
      for (const { local } of variables.toReversed()) code.set(local);
    };

    for (const { initial, vector, local } of variables) {
      this.push(initial, vector);
      code.set(local);
    }
    for (const vector of vectors) {
      this.push(enters, vector);
      code.set(active[vector]);
    }
    pushAnyActive();
    code.ifTrue(() => {
      this.computeAll(entry, vectors, isSame);
      if (mostRounds === 1) return runRound();
      code.doWhile(mostRounds, () => {
        runRound();
        pushAnyActive();
      });
    });
    for (const id of [...entry.order, ...round.order]) this.#release('vectors', id, vectors);
  }

  #release(kind: 'vectors' | 'offsets', id: number, vectors: readonly number[]): void {
    const locals = kind === 'vectors' ? this.#locals : this.#offsets;
    const spare = this.#spare[kind];
    for (const vector of vectors) {
      const local = locals.get(keyFor(id, vector));
      // Vectors that are the same share a local.
      if (local !== undefined && local !== spare.at(-1)) spare.push(local);
      locals.delete(keyFor(id, vector));
    }
  }

  /** Leaves the value of an operation or a gather on the stack. */
  compute(id: number, vector: number): void {
    const definition = this.#definitions[id];
    if (!('operands' in definition) || definition.type === 'block')
      throw new Error(`A ${definition.type} has no value to compute`);
    if (definition.type === 'result') return this.push(definition.operands[1], vector);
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

  #truth(holds: boolean): void {
    this.#constant(0);
    if (holds) this.code.vector('not');
  }

  #constant(value: number): FunctionWriter {
    return this.code.integer(0).access('load', this.#layout.constant(value));
  }

  /** Two locals with the index of each lane as a byte offset, shared by all gathers at that index. */
  #byteOffsets(index: number, vector: number): [number, number] {
    const key = keyFor(index, vector);
    let low = this.#offsets.get(key);
    if (low === undefined) {
      const { code } = this;
      const shifted = this.localOf(-1, 0);
      low = this.#spare.offsets.pop() ?? [code.local('i32'), code.local('i32')][0];
      this.#offsets.set(key, low);
      const high = low + 1;
      this.push(index, vector);
      this.#constant(OFFSET_BITS).vector('add').set(shifted);
      code.get(shifted).vector('extractLane32', 0).set(low).get(shifted).vector('extractLane32', 2).set(high);
    }
    return [low, low + 1];
  }
}
