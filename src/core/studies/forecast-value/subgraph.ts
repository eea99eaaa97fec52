/** Reads and copies parts of the simulator's graph, so that a study needs no physics of its own. */
import { listOperands, type Definition, type Graph, type Node, type Operation } from '../../numerics/kernel.ts';

/** Every node that `roots` depend on, in this step or an earlier one. The walk does not go past `stop`. */
export function reachableNodes({ definitions }: Graph, roots: readonly { id: number }[], stop?: Node): Set<number> {
  // A set visits what is added while it is walked.
  const found = new Set(roots.map(({ id }) => id));
  for (const id of found) {
    const definition = definitions[id];
    if (id === stop?.id) continue;
    for (const operand of [...listOperands(definition), ...(definition.type === 'block' ? definition.variables : [])])
      found.add(operand);
  }
  return found;
}

export function statesAmong({ definitions }: Graph, ids: Iterable<number>): Node[] {
  return [...ids].filter((id) => definitions[id].type === 'state').map((id) => ({ id }));
}

/** The variables of a block, and the nodes before it that depend on them. */
function builtOn({ definitions }: Graph, variables: readonly number[], block: number): Set<number> {
  const found = new Set(variables);
  for (let id = variables[0]; id < block; id++) {
    const definition = definitions[id];
    const inner =
      definition.type === 'block' ? definition.variables.flatMap((each) => listOperands(definitions[each])) : [];
    if ([...listOperands(definition), ...inner].some((operand) => found.has(operand))) found.add(id);
  }
  return found;
}

function apply(graph: Graph, operation: Operation, [a, b, c]: readonly { id: number }[]): { id: number } {
  switch (operation) {
    case 'abs':
    case 'sqrt':
    case 'floor':
    case 'powerOfTwo':
    case 'binaryExponent':
      return graph.unary(operation, a);
    case 'not':
      return graph.not(a);
    case 'keepIf':
      return graph.select(a, b, 0);
    case 'select':
      return graph.select(a, b, c);
    default:
      return graph[operation](a, b);
  }
}

export type Copy = (node: Node) => Node;

/** Copies nodes into another graph on demand. `substitute` may give a node of that graph to stand for one. */
export function copier(
  from: Graph,
  to: Graph,
  substitute: (definition: Definition, node: Node, copy: Copy) => Node | undefined,
): Copy {
  const copies = new Map<number, Node>();
  const unfinished: { state: Node; next: number }[] = [];
  let depth = 0;

  const results = new Map<number, Record<string, Node>>();
  /** The results of a block's copy, by the ids of its own variables. */
  function copyBlock(id: number): Record<string, Node> {
    const block = from.definitions[id];
    if (block.type !== 'block') throw new Error('Only a block has results');
    const [enters, repeats] = block.operands;
    const copyEach = (operand: number): Record<string, Node> =>
      Object.fromEntries(
        block.variables.map((each) => [each, copy({ id: listOperands(from.definitions[each])[operand] })]),
      );
    return to.repeat({
      enters: { id: copy({ id: enters }).id },
      mostRounds: block.mostRounds,
      initial: copyEach(0),
      round(variables) {
        // A round may be built more than once, each time on other variables.
        for (const inner of builtOn(from, block.variables, id)) {
          copies.delete(inner);
          results.delete(inner);
        }
        for (const each of block.variables) copies.set(each, variables[each]);
        return { next: copyEach(1), repeats: { id: copy({ id: repeats }).id } };
      },
    });
  }

  function duplicate(definition: Definition): { id: number } {
    switch (definition.type) {
      case 'constant':
        return to.node(definition.value);
      case 'truth':
        return to.truth(definition.value === 1);
      case 'parameter':
        return to.parameter(definition.index);
      case 'input':
        return to.input(...definition.members);
      case 'gather':
        return to.gather(definition.values, copy({ id: definition.operands[0] }));
      case 'result': {
        const [block, variable] = definition.operands;
        const copied = results.get(block) ?? copyBlock(block);
        results.set(block, copied);
        return copied[variable];
      }
      case 'variable':
      case 'block':
        throw new Error(`A ${definition.type} is copied through its results`);
      case 'state': {
        const state = to.state(copy({ id: definition.initial }));
        unfinished.push({ state, next: definition.next });
        return state;
      }
      default:
        return apply(
          to,
          definition.type,
          definition.operands.map((id) => copy({ id })),
        );
    }
  }

  const copy: Copy = (node) => {
    const known = copies.get(node.id);
    if (known) return known;
    const definition = from.definitions[node.id];
    depth++;
    const made = substitute(definition, node, copy) ?? duplicate(definition);
    copies.set(node.id, made);
    // A state's next value may depend on any node on the way here, so it waits until all of them exist.
    if (depth === 1) for (const { state, next } of drain(unfinished)) to.setNext(state, copy({ id: next }));
    depth--;
    return made;
  };
  return copy;
}

function* drain<Item>(items: Item[]): Generator<Item> {
  for (let item = items.pop(); item; item = items.pop()) yield item;
}
