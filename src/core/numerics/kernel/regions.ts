/** Places each node of a step in the innermost block that holds all its readers, so that it is skipped with them. */
import { required } from '../../base/errors.ts';
import type { Definition } from './definition.ts';
import { listOperands, sinkToReaders } from './schedule.ts';

/** Nodes that are computed one after another. */
export interface Sequence {
  readonly order: readonly number[];
  /** Those of them that are read after the last. */
  readonly kept: ReadonlySet<number>;
  /** The blocks among them, and those within these. */
  readonly blocks: ReadonlyMap<number, PlacedBlock>;
}

export interface PlacedBlock {
  readonly enters: number;
  readonly repeats: number;
  readonly mostRounds: number;
  /** Only those that an output needs. */
  readonly variables: readonly { readonly id: number; readonly initial: number; readonly next: number }[];
  /** What is computed once on entering, and what in every round. */
  readonly entry: Sequence;
  readonly round: Sequence;
  /** What it reads from outside itself. */
  readonly reads: readonly number[];
}

interface Region {
  readonly parent?: Region;
  readonly depth: number;
  readonly nodes: number[];
  /** Where it is a block's round, the block's variables. */
  readonly variables?: readonly number[];
}

function within(parent: Region, variables?: readonly number[]): Region {
  return { parent, depth: parent.depth + 1, nodes: [], variables };
}

function commonRegion(a: Region, b: Region): Region {
  if (a === b) return a;
  return a.depth > b.depth ? commonRegion(a.parent ?? b, b) : commonRegion(a, b.parent ?? a);
}

export function readsIn(definitions: readonly Definition[], blocks: Sequence['blocks'], id: number): readonly number[] {
  const definition = definitions[id];
  return definition.type === 'result' ? [definition.operands[0]] : (blocks.get(id)?.reads ?? listOperands(definition));
}

/** `nodes` are the live ones that change within a run, in rising order. `kept` are read at the end of the step. */
export function placeNodes(
  definitions: readonly Definition[],
  nodes: readonly number[],
  kept: ReadonlySet<number>,
): Sequence {
  const live = new Set(nodes);
  const liveVariables = (ids: readonly number[]): PlacedBlock['variables'] =>
    ids
      .filter((id) => live.has(id))
      .map((id) => ({ id, initial: listOperands(definitions[id])[0], next: listOperands(definitions[id])[1] }));

  // The variables of unfinished blocks on which each node depends.
  const depends = new Map<number, readonly number[]>();
  for (const id of nodes) {
    const definition = definitions[id];
    if (definition.type === 'variable') depends.set(id, [id]);
    if (!('operands' in definition)) continue;
    const own = definition.type === 'block' ? definition.variables : [];
    const sources = [
      ...readsIn(definitions, new Map(), id),
      ...liveVariables(own).flatMap(({ initial, next }) => [initial, next]),
    ];
    const found = sources.flatMap((source) => depends.get(source) ?? []).filter((each) => !own.includes(each));
    if (found.length > 0) depends.set(id, [...new Set(found)]);
  }

  const step: Region = { depth: 0, nodes: [] };
  const wanted = new Map([...kept].map((id) => [id, step]));
  const read = (id: number, region: Region): void =>
    void wanted.set(id, commonRegion(wanted.get(id) ?? region, region));
  const regions = new Map<number, { entry: Region; round: Region }>();
  const blocks = new Map<number, PlacedBlock>();
  for (const id of nodes.toReversed()) {
    const definition = definitions[id];
    if (!('operands' in definition)) continue;
    let region = required(wanted.get(id), 'reader');
    const { variables, parent } = region;
    if (parent && variables && !depends.get(id)?.some((each) => variables.includes(each))) region = parent;
    region.nodes.push(id);
    if (definition.type !== 'block') {
      for (const operand of readsIn(definitions, blocks, id)) read(operand, region);
      continue;
    }
    const entry = within(region);
    const round = within(entry, definition.variables);
    regions.set(id, { entry, round });
    read(definition.operands[0], region);
    read(definition.operands[1], round);
    for (const { initial, next } of liveVariables(definition.variables)) {
      read(initial, region);
      read(next, round);
    }
  }

  const reads = (id: number): readonly number[] => readsIn(definitions, blocks, id);
  function arrange(region: Region, readAfter: ReadonlySet<number>): Sequence {
    const rising = region.nodes.toReversed();
    for (const id of rising) {
      const definition = definitions[id];
      if (definition.type !== 'block') continue;
      const inner = required(regions.get(id), 'block');
      const [enters, repeats] = definition.operands;
      const variables = liveVariables(definition.variables);
      const round = arrange(inner.round, new Set([repeats, ...variables.map(({ next }) => next)]));
      const entry = arrange(inner.entry, new Set([...round.kept, ...round.order.flatMap(reads)]));
      const own = new Set([...definition.variables, ...round.order, ...entry.order]);
      const all = new Set([
        enters,
        ...variables.map(({ initial }) => initial),
        ...entry.kept,
        ...entry.order.flatMap(reads),
      ]);
      const { mostRounds } = definition;
      blocks.set(id, {
        enters,
        repeats,
        mostRounds,
        variables,
        entry,
        round,
        reads: [...all].filter((each) => !own.has(each)),
      });
    }
    return { order: sinkToReaders(rising, reads, readAfter), kept: readAfter, blocks };
  }
  return arrange(step, kept);
}
