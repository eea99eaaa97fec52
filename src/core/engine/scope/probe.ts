import type { Graph, Node, Operand, Output } from '../../numerics/kernel.ts';
import type { Clock } from './scope.ts';

/** Something to learn from a run: the outputs that it needs, and how to read them. The arrays are reused. */
export interface Probe<Result> {
  readonly outputs: readonly Output[];
  read(arrays: readonly Float64Array[], member: number): Result;
}

export function mapProbe<From, To>(probe: Probe<From>, convert: (value: From, member: number) => To): Probe<To> {
  return { outputs: probe.outputs, read: (arrays, member) => convert(probe.read(arrays, member), member) };
}

export function allProbes<Result>(probes: readonly Probe<Result>[]): Probe<Result[]> {
  return {
    outputs: probes.flatMap(({ outputs }) => outputs),
    read(arrays, member) {
      let end = 0;
      return probes.map((probe) => probe.read(arrays.slice(end, (end += probe.outputs.length)), member));
    },
  };
}

export function namedProbes<Results extends object>(probes: {
  [Key in keyof Results]: Probe<Results[Key]>;
}): Probe<Results> {
  const keys = Object.keys(probes);
  const all = allProbes(Object.values<Probe<unknown>>(probes));
  return mapProbe(all, (values) => Object.fromEntries(keys.map((key, index) => [key, values[index]])) as Results);
}

export function knownProbe<Result>(result: Result): Probe<Result> {
  return { outputs: [], read: () => result };
}

/** The node at every step. The array is only good until the next run. */
export function stepsProbe(node: Node): Probe<Float64Array> {
  return { outputs: [{ keep: 'steps', node }], read: ([values]) => values };
}

/** A copy of the node at every step. */
export function traceProbe(node: Node): Probe<Float64Array> {
  return mapProbe(stepsProbe(node), (values) => values.slice());
}

export function finalProbe(state: Node): Probe<number> {
  return { outputs: [{ keep: 'final', node: state }], read: ([[value]]) => value };
}

/** Σ rate × days. */
export function totalProbe(clock: Clock, rate: Operand): Probe<number> {
  return clock.graph.constantOf(rate) === 0 ? knownProbe(0) : finalProbe(clock.total(rate));
}

/** Folds a node over the steps. */
export function foldProbe(graph: Graph, initial: number, next: (sofar: Node) => Node): Probe<number> {
  const state = graph.state(initial);
  graph.setNext(state, next(state));
  return finalProbe(state);
}
