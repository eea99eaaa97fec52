import type { OutputTable } from '../formats/write/table.ts';
import type { Model } from '../model/model.ts';
import { describeSignal, variableOf, type VariableSignal } from '../model/values.ts';
import { VARIABLES, variablesOf } from '../model/variables.ts';
import { withUnit } from '../units/format.ts';
import { toShown, unitOf, type UnitSystem } from '../units/quantities.ts';
import type { Simulation } from './simulate.ts';

/** Every variable of the system, and of each element. */
export function allSignals({ elements }: Model): VariableSignal[] {
  return [
    ...variablesOf('system').map((variable) => variableOf(undefined, variable)),
    ...elements.flatMap(({ name, kind }) => variablesOf(kind).map((variable) => variableOf(name, variable))),
  ];
}

/** A row for each step, dated by its first day, and for each member of an ensemble. */
export function stepTable(
  { timeline, runs }: Simulation,
  signals: readonly VariableSignal[],
  units: UnitSystem,
): OutputTable {
  const quantities = signals.map(({ variable }) => VARIABLES[variable].quantity);
  const shown = quantities.map((quantity) => unitOf(quantity, units));
  const isEnsemble = runs.length > 1;
  return {
    name: 'Run',
    headings: [
      'date',
      ...(isEnsemble ? ['member'] : []),
      ...signals.map((signal, at) => withUnit(describeSignal(signal), quantities[at], units)),
    ],
    rows: runs.flatMap(({ member, found }) =>
      Array.from(timeline.days, (_, step) => [
        { day: timeline.edges[step] },
        ...(isEnsemble ? [member + 1] : []),
        ...found.map((values, at) => toShown(values[step], shown[at])),
      ]),
    ),
  };
}
