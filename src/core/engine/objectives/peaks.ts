import type { Graph, Node } from '../../numerics/kernel.ts';
import { isRouted } from '../schema/geometry.ts';
import type { VariableSignal } from '../schema/values.ts';
import { PEAK_WITHIN_STEP } from '../schema/variables.ts';
import type { Scope } from '../scope/scope.ts';

/** A variable's greatest value in each step: at any instant for a routed lake's level or outflow, and else its one value. */
export function peakWithinStep(scope: Scope, of: VariableSignal): Node {
  const element = scope.network.find(of.element);
  const peak = element?.kind === 'reservoir' && isRouted(element) ? PEAK_WITHIN_STEP[of.variable] : undefined;
  return scope.signal({ ...of, variable: peak ?? of.variable });
}

/** The greater or the lesser of what is kept and a new value. A NaN replaces what is kept and, as the first operand, then stays. */
export function keepExtreme(graph: Graph, extreme: 'max' | 'min', kept: Node, value: Node): Node {
  return graph.select(graph.lessOrEqual(value, Infinity), graph[extreme](kept, value), value);
}
