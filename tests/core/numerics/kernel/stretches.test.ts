import { expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { STRETCH } from '../../../../src/core/numerics/kernel/compiler.ts';
import { Graph } from '../../../../src/core/numerics/kernel/graph.ts';
import { createKernel } from '../../../../src/core/numerics/kernel/kernel.ts';

it.each([
  ['are all kept', 2 * STRETCH + 5, 2],
  ['are prepared again for each stretch', 70 * STRETCH + 1, 8],
] as const)('a run goes on across stretches whose rows %s', (_, steps, lanes) => {
  const column = (period: number) => Float64Array.from({ length: steps }, (_, step) => step % period);
  const [shared, members] = [column(7), [3, 5, 11].map(column)];
  const graph = new Graph(steps);
  const total = graph.state(graph.parameter(0));
  const next = graph.sum([total, graph.multiply(graph.input(shared), 2), graph.input(...members)]);
  graph.setNext(total, next);
  const outputs = [
    { keep: 'steps', node: next },
    { keep: 'final', node: total },
  ] as const;
  // The last batch has spare lanes, and a lane's member changes from batch to batch.
  const runs = range(lanes + 3).map((place) => ({ parameters: [1000 * place], member: place % 3 }));

  const wrong = createKernel(graph, outputs, lanes).evaluate(runs, ([trace, [final]], { parameters, member }) => {
    let expected = parameters[0];
    const firstWrongStep = trace.findIndex(
      (value, step) => value !== (expected += 2 * shared[step] + members[member][step]),
    );
    return [firstWrongStep, final - expected];
  });
  expect(wrong).toEqual(runs.map(() => [-1, 0]));
});
