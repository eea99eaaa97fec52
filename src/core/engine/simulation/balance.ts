import type { Node } from '../../numerics/kernel.ts';
import { variableOf } from '../schema/values.ts';
import type { Variable } from '../schema/variables.ts';
import { isOpeningStep } from '../scope/clock.ts';
import { allProbes, mapProbe, totalProbe, type Probe } from '../scope/probe.ts';
import type { System } from './system.ts';

/**
 * How far each step's change in storage is from the flows that the run reports, added up without sign. It is
 * relative to the total inflow or, with no inflow to speak of, to the starting storage.
 */
export function balanceProbe({ scope, storageAtStart }: System): Probe<number> {
  const { graph } = scope;
  const of = (...variables: Variable[]): Node =>
    graph.sum(variables.map((variable) => scope.signal(variableOf(undefined, variable))));
  const net = graph.subtract(of('inflow', 'rain', 'unmet'), of('outflow', 'evaporation', 'seepage', 'consumed'));
  const rates = [
    graph.unary('abs', graph.subtract(scope.flowOf(graph.subtract(of('storage'), storageAtStart)), net)),
    graph.unary('abs', of('inflow')),
    graph.select(isOpeningStep(graph), scope.flowOf(storageAtStart), 0),
  ];
  return mapProbe(
    allProbes(rates.map((rate) => totalProbe(scope, rate))),
    ([residual, inflow, starting]) => residual / (inflow > 1e-3 * starting ? inflow : starting || 1),
  );
}
