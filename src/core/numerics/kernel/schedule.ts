import type { Definition } from './definition.ts';
import type { Graph } from './graph.ts';
import type { Output } from './outputs.ts';

/**
 * When a node is computed. `constant`: never. `policy`: once before a run. `time`: once for each step,
 * shared by all runs. `loop`: at every step of every run.
 */
type Stage = 'constant' | 'policy' | 'time' | 'loop';

export interface Schedule {
  readonly stages: readonly Stage[];
  /** The nodes that some output needs, each after its operands. */
  readonly live: readonly number[];
  /** The nodes of the `time` stage that the loop reads. */
  readonly handedOver: readonly number[];
}

export function listOperands(definition: Definition): readonly number[] {
  if (definition.type === 'state' || definition.type === 'variable') return [definition.initial, definition.next];
  return 'operands' in definition ? definition.operands : [];
}

function stageOf(definition: Definition, stages: readonly Stage[]): Stage {
  if (definition.type === 'constant' || definition.type === 'truth') return 'constant';
  if (definition.type === 'parameter') return 'policy';
  if (definition.type === 'input') return definition.members.length > 1 ? 'loop' : 'time';
  if (definition.type === 'state' || definition.type === 'variable' || definition.type === 'block') return 'loop';
  const varying = new Set(definition.operands.map((id) => stages[id]).filter((stage) => stage !== 'constant'));
  return varying.size === 1 ? [...varying][0] : 'loop';
}

export function schedule({ definitions }: Graph, outputs: readonly Output[]): Schedule {
  const stages: Stage[] = [];
  for (const definition of definitions) stages.push(stageOf(definition, stages));

  // A set visits what is added while it is walked.
  const needed = new Set(outputs.map(({ node }) => node.id));
  for (const id of needed) for (const operand of listOperands(definitions[id])) needed.add(operand);
  const live = [...needed].sort((a, b) => a - b);

  const readByLoop = new Set([
    ...outputs.map(({ node }) => node.id),
    ...live.filter((id) => stages[id] === 'loop').flatMap((id) => listOperands(definitions[id])),
  ]);
  return { stages, live, handedOver: live.filter((id) => stages[id] === 'time' && readByLoop.has(id)) };
}

/**
 * The nodes again, with each that has one reader moved to just before that reader, the deeper operand first.
 * Fewer values are then alive at once, and fewer spill from the processor's registers.
 */
export function sinkToReaders(
  nodes: readonly number[],
  reads: (id: number) => readonly number[],
  kept: ReadonlySet<number>,
): number[] {
  const [readers, depths] = [new Map<number, number>(), new Map<number, number>()];
  const depth = (id: number): number => depths.get(id) ?? 0;
  for (const id of nodes) {
    for (const operand of reads(id)) {
      readers.set(operand, (readers.get(operand) ?? 0) + 1);
      depths.set(id, Math.max(depth(id), depth(operand) + 1));
    }
  }
  const [waiting, order] = [new Set(nodes), [] as number[]];
  for (const root of nodes.filter((id) => readers.get(id) !== 1 || kept.has(id))) {
    // A stack of its own, since a chain of nodes can be longer than the call stack is deep.
    for (const stack = [root]; stack.length > 0;) {
      const id = stack[stack.length - 1];
      const [next] = reads(id)
        .filter((operand) => waiting.has(operand))
        .sort((a, b) => depth(b) - depth(a));
      if (next !== undefined) stack.push(next);
      else if (waiting.delete(stack.splice(-1)[0])) order.push(id);
    }
  }
  return order;
}
