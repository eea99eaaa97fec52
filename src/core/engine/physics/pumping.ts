/** Lifts water from one reservoir to another: the one mechanism of pumps and of reversible units. */
import { WATER_POWER } from '../../base/units.ts';
import type { Graph, Node, Operand } from '../../numerics/kernel.ts';
import type { Clock } from '../scope/scope.ts';
import type { Dam } from './dam.ts';

export interface Lift {
  readonly from: Dam;
  readonly to: Dam;
  /** The flows of the pumps before this one, from its source and to its target. */
  readonly taken: Node;
  readonly given: Node;
  /** Where pumping stops. By default, at the source's minimum operating level and the target's full level. */
  readonly downTo?: number;
  readonly upTo?: number;
}

/** The most that the one lake can spare and the other has room for, as they stand at the start of the step. */
export function mostLifted({ graph, flowOf }: Clock, { from, to, taken, given, downTo, upTo }: Lift): Node {
  const { storageAt, minimumLevel } = from.geometry;
  const lowest = storageAt(Math.max(minimumLevel, downTo ?? minimumLevel));
  const highest = upTo === undefined ? to.fullStorage : graph.min(to.fullStorage, to.geometry.storageAt(upTo));
  const spare = graph.excess(flowOf(graph.subtract(from.storage, lowest)), taken);
  const room = graph.excess(flowOf(graph.subtract(highest, to.storage)), given);
  return graph.select(graph.and(from.isInService, to.isInService), graph.min(spare, room), 0);
}

export function pumpingHead(graph: Graph, { from, to }: Lift, headLoss: Operand): Node {
  return graph.max(graph.add(graph.subtract(to.level, from.level), headLoss), 0);
}

export function pumpingPower(graph: Graph, flow: Node, head: Node, efficiency: number): Node {
  return graph.multiply(graph.multiply(flow, head), WATER_POWER / efficiency);
}
