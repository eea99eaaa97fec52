import type { Block } from './definition.ts';
import { listOperands } from './schedule.ts';
import type { Graph } from './graph.ts';
import { OPERATIONS } from './operations.ts';
import type { Output } from './outputs.ts';

/** Evaluates all that the outputs read at every step, one number at a time. It is the oracle that the compiler is tested against. */
export function interpret(
  graph: Graph,
  outputs: readonly Output[],
  parameters: readonly number[],
  member = 0,
): Float64Array[] {
  const { definitions, stepCount } = graph;
  const values = new Float64Array(definitions.length);
  const traces = outputs.map(() => new Float64Array(stepCount));

  const needed = new Set(outputs.map(({ node }) => node.id));
  for (const id of needed) for (const operand of listOperands(definitions[id])) needed.add(operand);
  const ids = [...needed].sort((a, b) => a - b);
  let step = 0;

  function evaluate(first: number, end: number): void {
    for (let place = first; place < end; place++) values[ids[place]] = meanings[place]();
  }

  /** All that depends on a block's variables lies between them and the block, and has been evaluated once. */
  function blockMeaning({ variables, operands: [enters, repeats], mostRounds }: Block, place: number): () => number {
    const last = Math.max(...variables);
    const first = ids.findIndex((id) => id > last);
    const nextIds = variables.map((variable) => listOperands(definitions[variable])[1]);
    return () => {
      for (let round = 1, goesOn = values[enters] !== 0; goesOn; round++) {
        goesOn = values[repeats] !== 0 && round < mostRounds;
        nextIds.map((id) => values[id]).forEach((next, index) => (values[variables[index]] = next));
        if (goesOn) evaluate(first, place);
      }
      return 0;
    };
  }

  const meanings = ids.map((id, place): (() => number) => {
    const definition = definitions[id];
    switch (definition.type) {
      case 'constant':
      case 'truth':
        return () => definition.value;
      case 'parameter':
        return () => parameters[definition.index];
      case 'input':
        return () => definition.members[member % definition.members.length][step];
      case 'state':
        return () => values[step === 0 ? definition.initial : id];
      case 'gather':
        return () => definition.values[values[definition.operands[0]]];
      case 'variable':
        return () => values[definition.initial];
      case 'block':
        return blockMeaning(definition, place);
      case 'result':
        return () => values[definition.operands[1]];
      default: {
        const [apply, [a, b = a, c = a]] = [OPERATIONS[definition.type], definition.operands];
        return () => apply(values[a], values[b], values[c]);
      }
    }
  });

  for (; step < stepCount; step++) {
    evaluate(0, ids.length);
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
