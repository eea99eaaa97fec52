import { inferBounds, type Bounds } from './bounds.ts';
import type { Definition } from './definition.ts';
import { OPERATIONS, type Operation } from './operations.ts';

declare const brand: unique symbol;
/** A number that the graph computes at each step. */
export interface Node {
  readonly id: number;
  readonly [brand]?: 'number';
}
/** A truth value that the graph computes at each step. */
export interface Condition {
  readonly id: number;
  readonly [brand]?: 'condition';
}
export type Operand = Node | number;

type Nodes<Name extends string> = Record<Name, Node>;

/** A list as the variables of a loop or a block, each named by its place. */
export const byPlace = (nodes: readonly Node[]): Nodes<string> => Object.fromEntries(nodes.entries());

/** Rounds of the same work within one step. Each lane stops on its own, and the loop ends when all have. */
export interface Loop<Name extends string> {
  /** Where this is false, the variables keep their initial values. */
  readonly enters?: Condition;
  readonly mostRounds: number;
  readonly initial: Record<Name, Operand>;
  /**
   * What is built on the variables must not be used outside. A lane that has stopped is still computed, and its
   * result dropped, so an index must be in range for any values that the variables take.
   */
  round(variables: Nodes<NoInfer<Name>>): {
    readonly next: Record<NoInfer<Name>, Operand>;
    readonly repeats: Condition;
  };
}

function mapValues<Name extends string, From, To>(
  record: Record<Name, From>,
  convert: (value: From) => To,
): Record<Name, To> {
  return Object.fromEntries(Object.entries<From>(record).map(([name, value]) => [name, convert(value)])) as Record<
    Name,
    To
  >;
}

/**
 * One time step as a directed graph of arithmetic. Equal expressions share a node and constants
 * fold, so callers may build the same thing twice, or a feature that is switched off, at no cost.
 */
export class Graph {
  readonly definitions: Definition[] = [];
  readonly stepCount: number;
  readonly #nodes = new Map<string, { id: number }>();
  readonly #constants = new Map<number, Node>();
  readonly #bounds: Bounds[] = [];
  readonly #inputsByHash = new Map<number, Float64Array>();
  readonly #arrayIds = new Map<object, number>();

  constructor(stepCount: number) {
    this.stepCount = stepCount;
  }

  node(operand: Operand): Node {
    if (typeof operand !== 'number') return operand;
    // Constants are asked for most, and writing a number as a key is slow.
    let node = this.#constants.get(operand);
    if (!node) this.#constants.set(operand, (node = this.#define({ type: 'constant', value: operand + 0 })));
    return node;
  }

  truth(value: boolean): Condition {
    return this.#intern(`?${value}`, { type: 'truth', value: Number(value) });
  }

  parameter(index: number): Node {
    return this.#intern(`p${index}`, { type: 'parameter', index });
  }

  /** A value for each step: one array, or one for each member of an ensemble. */
  input(...members: Float64Array[]): Node {
    const first = members[0][0];
    if (members.every((values) => values.every((value) => value === first))) return this.node(first);
    return this.#intern(`i${members.map((values) => this.#inputId(values)).join()}`, { type: 'input', members });
  }

  /** A value carried from step to step. `initial` may depend on parameters only. */
  state(initial: Operand): Node {
    const { id } = this.node(initial);
    return this.#define({ type: 'state', initial: id, next: id });
  }

  setNext(state: Node, next: Operand): void {
    const definition = this.definitions[state.id];
    if (definition.type !== 'state') throw new Error('Only a state has a next value');
    definition.next = this.node(next).id;
  }

  /** The variables after a loop. Two loops are never shared, however alike. */
  repeat<Name extends string>(loop: Loop<Name>): Nodes<Name> {
    const { enters = this.truth(true), mostRounds } = loop;
    const initial = mapValues(loop.initial, (value) => this.node(value));
    if (this.constantOf(enters) === 0) return initial;
    const folded = this.constantOf(enters) === 1 ? this.#foldLoop(loop, initial) : undefined;
    if (folded) return folded;

    const variables = mapValues(initial, ({ id }) => this.#define({ type: 'variable', initial: id, next: id }));
    const { next, repeats } = loop.round(variables);
    const ids = (Object.keys(variables) as Name[]).map((name) => {
      Object.assign(this.definitions[variables[name].id], { next: this.node(next[name]).id });
      return variables[name].id;
    });
    const block = this.#define({ type: 'block', mostRounds, variables: ids, operands: [enters.id, repeats.id] });
    return mapValues(variables, ({ id }) => this.#define({ type: 'result', operands: [block.id, id] }));
  }

  /** As `select`, but whatever only `build` needs is skipped in a step in which the condition holds in no lane. */
  when<Name extends string>(
    condition: Condition,
    build: () => Record<NoInfer<Name>, Operand>,
    otherwise: Record<Name, Operand>,
  ): Nodes<Name> {
    if (this.constantOf(condition) === 1) return mapValues(build(), (value) => this.node(value));
    const round: Loop<Name>['round'] = () => ({ next: build(), repeats: this.truth(false) });
    return this.repeat({ enters: condition, mostRounds: 1, initial: otherwise, round });
  }

  /** `values[index]`. The caller keeps the index whole and in range: see `tables.ts`. */
  gather(values: Float64Array, index: Node): Node {
    const known = this.constantOf(index);
    if (known !== undefined) return this.node(values[known]);
    return this.#intern(`g${this.#arrayId(values)},${index.id}`, { type: 'gather', values, operands: [index.id] });
  }

  constantOf(operand: Operand | Condition): number | undefined {
    if (typeof operand === 'number') return operand;
    const definition = this.definitions[operand.id];
    return definition.type === 'constant' || definition.type === 'truth' ? definition.value : undefined;
  }

  boundsOf(operand: Operand): Bounds {
    return this.#bounds[this.node(operand).id];
  }

  add(a: Operand, b: Operand): Node {
    if (this.constantOf(a) === 0) return this.node(b);
    return this.constantOf(b) === 0 ? this.node(a) : this.#arithmetic('add', a, b);
  }

  sum(terms: readonly Operand[]): Node {
    return terms.reduce<Node>((total, term) => this.add(total, term), this.node(0));
  }

  subtract(a: Operand, b: Operand): Node {
    if (this.node(a).id === this.node(b).id) return this.node(0);
    return this.constantOf(b) === 0 ? this.node(a) : this.#arithmetic('subtract', a, b);
  }

  multiply(a: Operand, b: Operand): Node {
    const [left, right] = [this.constantOf(a), this.constantOf(b)];
    if (left === 0 || right === 0) return this.node(0);
    if (left === 1) return this.node(b);
    return right === 1 ? this.node(a) : this.#arithmetic('multiply', a, b);
  }

  divide(a: Operand, b: Operand): Node {
    return this.constantOf(b) === 1 ? this.node(a) : this.#arithmetic('divide', a, b);
  }

  /** Division by a value that rarely changes: its reciprocal is then lifted out of the loop. */
  per(a: Operand, b: Operand): Node {
    return this.multiply(a, this.divide(1, b));
  }

  min(a: Operand, b: Operand): Node {
    return this.#extreme('min', a, b, Infinity);
  }

  max(a: Operand, b: Operand): Node {
    return this.#extreme('max', a, b, -Infinity);
  }

  clamp(value: Operand, lowest: Operand, highest: Operand): Node {
    return this.min(this.max(value, lowest), highest);
  }

  /** `a − b`, or 0 where that is negative. */
  excess(a: Operand, b: Operand): Node {
    return this.constantOf(b) === Infinity ? this.node(0) : this.max(this.subtract(a, b), 0);
  }

  unary(operation: 'abs' | 'sqrt' | 'floor' | 'powerOfTwo' | 'binaryExponent', a: Operand): Node {
    return this.#arithmetic(operation, a);
  }

  less(a: Operand, b: Operand): Condition {
    return this.#comparison('less', a, b);
  }

  lessOrEqual(a: Operand, b: Operand): Condition {
    return this.#comparison('lessOrEqual', a, b);
  }

  and(a: Condition, b: Condition): Condition {
    if (this.constantOf(a) !== undefined) return this.constantOf(a) ? b : a;
    if (this.constantOf(b) !== undefined) return this.constantOf(b) ? a : b;
    return this.#operation('and', [a.id, b.id]);
  }

  or(a: Condition, b: Condition): Condition {
    if (this.constantOf(a) !== undefined) return this.constantOf(a) ? a : b;
    if (this.constantOf(b) !== undefined) return this.constantOf(b) ? b : a;
    return this.#operation('or', [a.id, b.id]);
  }

  not(a: Condition): Condition {
    return this.constantOf(a) === undefined ? this.#operation('not', [a.id]) : this.truth(!this.constantOf(a));
  }

  select(condition: Condition, whenTrue: Operand, whenFalse: Operand): Node {
    const [yes, no] = [this.node(whenTrue), this.node(whenFalse)];
    const known = this.constantOf(condition);
    if (known !== undefined || yes.id === no.id) return known ? yes : no;
    const definition = this.definitions[condition.id];
    if (definition.type === 'not' && this.constantOf(no) !== 0)
      return this.select({ id: definition.operands[0] }, no, yes);
    if (this.constantOf(no) === 0) return this.#operation('keepIf', [condition.id, yes.id]);
    return this.#operation('select', [condition.id, yes.id, no.id]);
  }

  /** The result of a loop on constants alone. */
  #foldLoop<Name extends string>(loop: Loop<Name>, initial: Nodes<Name>): Nodes<Name> | undefined {
    let values = initial;
    for (let round = 0; round < loop.mostRounds; round++) {
      if (Object.values<Node>(values).some((value) => this.constantOf(value) === undefined)) return undefined;
      const { next, repeats } = loop.round(values);
      values = mapValues(next, (value) => this.node(value));
      if (this.constantOf(repeats) === undefined) return undefined;
      if (this.constantOf(repeats) === 0) break;
    }
    return values;
  }

  #define(definition: Definition): { id: number } {
    this.#bounds.push(inferBounds(definition, this.definitions, this.#bounds));
    return { id: this.definitions.push(definition) - 1 };
  }

  #extreme(operation: 'min' | 'max', a: Operand, b: Operand, neutral: number): Node {
    if (this.constantOf(a) === neutral) return this.node(b);
    if (this.constantOf(b) === neutral || this.node(a).id === this.node(b).id) return this.node(a);
    const [own, limit] = [this.boundsOf(a), this.boundsOf(b)];
    if (operation === 'min' ? own[1] <= limit[0] : own[0] >= limit[1]) return this.node(a);
    const inner = this.definitions[this.node(a).id];
    if (inner.type === operation && inner.operands[1] === this.node(b).id) return this.node(a);
    return this.#arithmetic(operation, a, b);
  }

  #fold(operation: Operation, operands: readonly Operand[]): number | undefined {
    const [a, b] = [this.constantOf(operands[0]), this.constantOf(operands[1] ?? 0)];
    return a === undefined || b === undefined ? undefined : OPERATIONS[operation](a, b, 0);
  }

  #arithmetic(operation: Operation, ...operands: Operand[]): Node {
    const folded = this.#fold(operation, operands);
    if (folded !== undefined) return this.node(folded);
    const ids = operands.map((operand) => this.node(operand).id);
    return this.#operation(operation, ids);
  }

  #comparison(operation: Operation, a: Operand, b: Operand): Condition {
    const folded = this.#fold(operation, [a, b]);
    if (folded !== undefined) return this.truth(folded === 1);
    return this.#operation(operation, [this.node(a).id, this.node(b).id]);
  }

  #operation(type: Operation, operands: number[]): { id: number } {
    return this.#intern(`${type}${operands.join()}`, { type, operands });
  }

  #intern(key: string, definition: Definition): { id: number } {
    let node = this.#nodes.get(key);
    if (!node) this.#nodes.set(key, (node = this.#define(definition)));
    return node;
  }

  /** Arrays with the same values share an id, so that what is built on them twice is computed once. */
  #inputId(values: Float64Array): number {
    if (this.#arrayIds.has(values)) return this.#arrayId(values);
    let hash = 0;
    for (let step = 0, { length } = values; step < length; step++) hash += values[step] * ((step & 127) + 1);
    const earlier = this.#inputsByHash.get(hash) ?? values;
    this.#inputsByHash.set(hash, earlier);
    const isSame = earlier === values || earlier.every((value, step) => Object.is(value, values[step]));
    const id = this.#arrayId(isSame ? earlier : values);
    this.#arrayIds.set(values, id);
    return id;
  }

  #arrayId(array: object): number {
    let id = this.#arrayIds.get(array);
    if (id === undefined) this.#arrayIds.set(array, (id = this.#arrayIds.size));
    return id;
  }
}
