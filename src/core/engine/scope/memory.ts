/** What a run remembers from step to step, by name, so that another run can take it up. */
import { InputError } from '../../base/errors.ts';
import type { Graph, Node, Operand } from '../../numerics/kernel.ts';

/**
 * By name, in words that a message can show. A formula or a zone is built once for each pass over a step, so a name
 * has a list of numbers for each time that it was asked for, or one list where all are the same.
 */
export type Remembered = Readonly<Record<string, readonly (readonly number[])[]>>;

/** A past with this name in it is not refused for what it lacks. That starts afresh. */
export const AS_FAR_AS_KNOWN = 'as far as it is known';

export interface Memory {
  /** Whether the run carries on from a saved state. */
  readonly isResumed: boolean;
  /** What the run before left under a name, or nothing in a run that starts afresh. Each `keep` has one of these. */
  recall(name: string, length?: number): readonly number[] | undefined;
  /** Leaves the values that these have in the last step. They are only computed where a state is saved. */
  keep(name: string, values: () => readonly Operand[]): void;
  /** A state that a rule or an element sets itself, such as a running total. */
  carry(name: string, initial: Operand): Node;
  readonly kept: ReadonlyMap<string, readonly (() => readonly Operand[])[]>;
}

/** What a state will be in the next step. */
export function nextValue({ definitions }: Graph, state: Node): Node {
  const definition = definitions[state.id];
  return definition.type === 'state' ? { id: definition.next } : state;
}

export function createMemory(graph: Graph, past?: Remembered): Memory {
  const kept = new Map<string, (() => readonly Operand[])[]>();

  function recall(name: string, length?: number): readonly number[] | undefined {
    if (!past) return undefined;
    const lists = Object.hasOwn(past, name) ? past[name] : [];
    const found = lists[kept.get(name)?.length ?? 0] ?? lists.at(-1);
    if (!found && Object.hasOwn(past, AS_FAR_AS_KNOWN)) return undefined;
    if (!found) throw new InputError(`The saved state lacks the ${name}. It was saved from other rules or elements.`);
    if (length !== undefined && found.length !== length) {
      throw new InputError(
        `The saved state holds the ${name} for ${found.length} steps, and this run needs ${length}. Use the step at which it was saved.`,
      );
    }
    return found;
  }

  function keep(name: string, values: () => readonly Operand[]): void {
    kept.set(name, [...(kept.get(name) ?? []), values]);
  }

  function carry(name: string, initial: Operand): Node {
    const state = graph.state(recall(name, 1)?.[0] ?? initial);
    keep(name, () => [nextValue(graph, state)]);
    return state;
  }

  return { isResumed: past !== undefined, recall, keep, carry, kept };
}
