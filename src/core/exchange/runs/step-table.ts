import { range } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { plainColumns, type StreamedTable } from '../../base/tables.ts';
import {
  describeSignal,
  isRouted,
  ofKind,
  PEAK_WITHIN_STEP,
  variableOf,
  VARIABLES,
  variablesOf,
  type Model,
  type VariableSignal,
} from '../../engine/model.ts';
import { compileProbe, currentParameters, type Prepared } from '../../engine/runs.ts';
import { allProbes, stepsProbe } from '../../engine/simulation.ts';

/** Few enough that a batch's text is collected while it is young, which keeps the heap small. */
const CELLS_IN_BATCH = 4000;

export const STEP_CONVENTION =
  'A row is dated by the first day of its step. Levels and storages are those at its end; flows and power are its means.';

/** Every variable of the system, and of each element. Last come the peaks within a step, of the lakes that are routed. */
export function allSignals({ elements }: Model): VariableSignal[] {
  const peaks = Object.values(PEAK_WITHIN_STEP);
  const routed = ofKind(elements, 'reservoir').filter(isRouted);
  return [
    ...variablesOf('system').map((variable) => variableOf(undefined, variable)),
    ...elements.flatMap(({ name, kind }) =>
      variablesOf(kind).flatMap((variable) => (peaks.includes(variable) ? [] : variableOf(name, variable))),
    ),
    ...routed.flatMap(({ name }) => peaks.map((variable) => variableOf(name, variable))),
  ];
}

/** A row for each step, and for each member of an ensemble. A member is run when its rows are asked for. */
export function stepTable({ model, members, system: { scope } }: Prepared, onProgress?: OnProgress): StreamedTable {
  const signals = allSignals(model);
  const { edges, count } = scope.timeline;
  const isEnsemble = members.length > 1;
  const rowCount = members.length * count;

  function* batches(): StreamedTable['batches'] {
    const run = compileProbe(scope.graph, allProbes(signals.map((signal) => stepsProbe(scope.signal(signal)))), 1);
    const batchSize = Math.ceil(CELLS_IN_BATCH / signals.length);
    let rowsDone = 0;
    for (const member of members) {
      const [columns] = run([{ parameters: currentParameters(model), member }]);
      for (let first = 0; first < count; first += batchSize) {
        const steps = range(Math.min(batchSize, count - first)).map((offset) => first + offset);
        yield steps.map((step) => [
          { day: edges[step] },
          ...(isEnsemble ? [member + 1] : []),
          ...columns.map((values) => values[step]),
        ]);
        onProgress?.((rowsDone += steps.length) / rowCount);
      }
    }
  }

  return {
    name: 'Run',
    columns: [
      ...plainColumns('date', ...(isEnsemble ? ['member'] : [])),
      ...signals.map((signal) => ({ label: describeSignal(signal), quantity: VARIABLES[signal.variable].quantity })),
    ],
    rowCount,
    batches: batches(),
  };
}
