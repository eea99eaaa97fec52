import type { Graph } from './graph.ts';
import { applyOperation } from './operations.ts';
import type { Output } from './outputs.ts';

/** Evaluates every node at every step, one number at a time. It is the oracle that the compiler is tested against. */
export function interpret(
  graph: Graph,
  outputs: readonly Output[],
  parameters: readonly number[],
  member = 0,
): Float64Array[] {
  const { definitions, stepCount } = graph;
  const values = new Float64Array(definitions.length);
  const traces = outputs.map(() => new Float64Array(stepCount));

  for (let step = 0; step < stepCount; step++) {
    definitions.forEach((definition, id) => {
      if (definition.type === 'constant' || definition.type === 'truth') values[id] = definition.value;
      else if (definition.type === 'parameter') values[id] = parameters[definition.index];
      else if (definition.type === 'input') values[id] = definition.members[member % definition.members.length][step];
      else if (definition.type === 'state') values[id] = values[step === 0 ? definition.initial : id];
      else if (definition.type === 'gather') values[id] = definition.values[values[definition.operands[0]]];
      else {
        const [a, b = a, c = a] = definition.operands;
        values[id] = applyOperation(definition.type, values[a], values[b], values[c]);
      }
    });
    outputs.forEach(({ node }, index) => (traces[index][step] = values[node.id]));
    const before = values.slice();
    definitions.forEach((definition, id) => {
      if (definition.type === 'state') values[id] = before[definition.next];
    });
  }

  return outputs.map((output, index) => {
    if (output.keep === 'steps') return traces[index];
    if (output.keep === 'final') return Float64Array.of(values[output.node.id]);
    return Float64Array.from(
      output.groups.flatMap((steps) => steps.map((step) => traces[index][step]).sort((a, b) => a - b)),
    );
  });
}
