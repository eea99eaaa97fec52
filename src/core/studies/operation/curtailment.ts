/** The simulator gives the turbines a release first. An operator who cannot sell their power opens the gates instead. */
import { required } from '../../base/errors.ts';
import { isUnderADay } from '../../base/time.ts';
import { ofKind, outletsElsewhere, variableOf, type Variable } from '../../engine/model.ts';
import type { Prepared } from '../../engine/runs.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Basin } from './basin.ts';
import { limitedElements } from './limit.ts';

/** The MW beyond what is `wanted` whose water can go past the turbines to the same place. A plan of the hours sets its units itself. */
export function curtailedPower(
  { stores, network, model, limits }: Basin,
  system: Prepared['system'],
  wanted: Node,
): Node {
  const { scope, decisions } = system;
  const { graph } = scope;
  if (isUnderADay(model.step) || graph.constantOf(wanted) === Infinity) return graph.node(0);
  const read = (element: string | undefined, variable: Variable): Node => scope.signal(variableOf(element, variable));
  const owesPower = (name: string): boolean =>
    limits.some((limit) => limit.variable === 'power' && limitedElements(limit).includes(name));
  const atDams = stores.flatMap(({ name, reservoir }) => {
    const goesOneWay =
      outletsElsewhere(reservoir).length === 0 &&
      network.plantsOn(name).every((plant) => network.destinationOf(plant) === reservoir.to);
    if (!goesOneWay || owesPower(name)) return [];
    const { pool } = required(decisions.get(name), name);
    const gated = graph.excess(read(name, 'outlet'), pool.bypass);
    const room = graph.excess(pool.gateFlowAt(graph.min(pool.storage, read(name, 'storage'))), gated);
    const share = graph.min(graph.divide(room, graph.max(read(name, 'turbine'), 1e-9)), 1);
    return graph.multiply(read(name, 'power'), share);
  });
  const onRivers = ofKind(model.elements, 'plant').flatMap(({ name, reservoir }) =>
    reservoir === undefined ? read(name, 'power') : [],
  );
  return graph.min(graph.sum([...atDams, ...onRivers]), graph.excess(read(undefined, 'power'), wanted));
}
