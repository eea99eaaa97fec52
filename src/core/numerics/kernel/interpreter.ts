import type { Block } from './definition.ts';
import { listOperands } from './schedule.ts';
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

  /** All that depends on a block's variables lies between them and the block, and has been evaluated once. */
  function runBlock({ variables, operands, mostRounds }: Block, id: number, step: number): void {
    const [enters, repeats] = operands;
    if (!values[enters]) return;
    for (let round = 1; ; round++) {
      const goesOn = values[repeats] && round < mostRounds;
      const next = variables.map((variable) => values[listOperands(definitions[variable])[1]]);
      variables.forEach((variable, index) => (values[variable] = next[index]));
      if (!goesOn) return;
      evaluate(Math.max(...variables) + 1, id, step);
    }
  }

  function evaluate(first: number, end: number, step: number): void {
    for (let id = first; id < end; id++) {
      const definition = definitions[id];
      if (definition.type === 'constant' || definition.type === 'truth') values[id] = definition.value;
      else if (definition.type === 'parameter') values[id] = parameters[definition.index];
      else if (definition.type === 'input') values[id] = definition.members[member % definition.members.length][step];
      else if (definition.type === 'state') values[id] = values[step === 0 ? definition.initial : id];
      else if (definition.type === 'gather') values[id] = definition.values[values[definition.operands[0]]];
      else if (definition.type === 'variable') values[id] = values[definition.initial];
      else if (definition.type === 'block') runBlock(definition, id, step);
      else if (definition.type === 'result') values[id] = values[definition.operands[1]];
      else {
        const [a, b = a, c = a] = definition.operands;
        values[id] = applyOperation(definition.type, values[a], values[b], values[c]);
      }
    }
  }

  for (let step = 0; step < stepCount; step++) {
    evaluate(0, definitions.length, step);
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
