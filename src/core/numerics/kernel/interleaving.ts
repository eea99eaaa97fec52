/** In what order the vectors of a sequence are computed. It changes no result. */
import type { Definition } from './definition.ts';
import type { Sequence } from './regions.ts';
import { listOperands } from './schedule.ts';

/** Nodes that are computed one after another, with these vectors of each side by side. */
interface Pass {
  readonly nodes: readonly number[];
  readonly vectors: readonly number[];
}

/** Few enough that the processor still overlaps one pass with the next. */
const NODES_IN_A_PASS = 48;
/** Nodes are a chain if the longest way through them takes more than this share of the time of all in a row. */
const CHAIN_SHARE = 0.4;
/** In additions. */
const LATENCIES: Partial<Record<Definition['type'], number>> = { gather: 4, divide: 4, sqrt: 6 };

function isChain(definitions: readonly Definition[], nodes: readonly number[]): boolean {
  const readyAt = new Map<number, number>();
  for (const id of nodes) {
    const start = listOperands(definitions[id]).reduce((latest, each) => Math.max(latest, readyAt.get(each) ?? 0), 0);
    readyAt.set(id, start + (LATENCIES[definitions[id].type] ?? 1));
  }
  return Math.max(...readyAt.values()) >= CHAIN_SHARE * nodes.length;
}

/**
 * A chain takes all vectors at once, which hides its latency. Nodes that do not wait for each other hold many values
 * at a time, so they take two vectors and then the other two, and fewer values spill from registers.
 */
export function interleave(
  definitions: readonly Definition[],
  { order, blocks }: Sequence,
  vectors: readonly number[],
): Pass[] {
  if (vectors.length <= 2) return [{ nodes: order, vectors }];
  const groups: number[][] = [];
  for (const id of order) {
    const last = groups.at(-1);
    if (last && last.length < NODES_IN_A_PASS && !blocks.has(id) && !blocks.has(last[0])) last.push(id);
    else groups.push([id]);
  }
  return groups.flatMap((nodes) =>
    blocks.has(nodes[0]) || isChain(definitions, nodes)
      ? { nodes, vectors }
      : [vectors.slice(0, 2), vectors.slice(2)].map((half) => ({ nodes, vectors: half })),
  );
}
