/** What the rules about a plant's units share. */
import { sum } from '../../base/arrays.ts';
import type { Operand } from '../../numerics/kernel.ts';
import { field, optional } from '../schema/fields.ts';
import type { Network } from '../schema/network.ts';
import { isReversible, listUnits, type Unit } from '../schema/units.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import type { Directive, Pool, Scope } from '../scope/scope.ts';

export const unitsOn = (network: Network, reservoir: string): Unit[] => network.plantsOn(reservoir).flatMap(listUnits);

export function checkUnitsOn(network: Network, reservoir: string, mustPump: boolean): string | undefined {
  const plants = network.plantsOn(reservoir);
  if (mustPump && !plants.some(isReversible))
    return `${reservoir} has no reversible units. Give its plant’s units a pump flow, under “More settings”.`;
  if (unitsOn(network, reservoir).length === 0)
    return `The plant of ${reservoir} does not list its units. List them under its “More settings”.`;
  return plants.length > 1 ? `${reservoir} has several plants. List all their units in one.` : undefined;
}

export const pumpFlowField = optional(field.amount('Flow', 'flow', { min: 0 }), 'all that the units can');

/** Pumps a share of a flow, and meanwhile releases nothing. With nothing to pump, it is not in force. */
export function directPumping(scope: Scope, pool: Pool, flow: Amount | undefined, share: Operand): Directive {
  const { graph, network } = scope;
  const { name } = pool.reservoir;
  const all = sum(unitsOn(network, name).map(({ group }) => group.pumpFlow ?? 0));
  const pumping = graph.multiply(flow === undefined ? all : graph.min(scope.amount(flow, 'flow'), all), share);
  return {
    limit: 'exactly',
    measure: 'flow',
    value: pool.bypass,
    units: { pumping },
    // Put this way round, a formula with no value leaves the rule in force, and so is reported.
    holds: graph.not(graph.lessOrEqual(pumping, 0)),
    aim: { of: variableOf(name, 'turbine'), limit: 'atMost', target: graph.node(0) },
  };
}
