/** Works back up the river from a point: what must leave a reservoir so that a flow arrives there. */
import { required } from '../../base/errors.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { UNLIMITED_FLOW } from '../physics/level-pool.ts';
import { createUnknowns, projectRiver, type Passage } from '../physics/projection.ts';
import { channelCapacity } from '../physics/river.ts';
import { foreseeLoss } from '../physics/river-tables.ts';
import type { Diversion, Element, Reservoir } from '../schema/elements/index.ts';
import { pathDown } from '../schema/network.ts';
import type { Limit, RuleScope } from '../scope/scope.ts';
import { whileInService } from '../physics/service.ts';
import { isFiniteFlow, searchFlow } from './flow-search.ts';

/** m³/s that are only rounding, and must not call for a whole diversion's demand on top. */
const NO_FLOW = 1e-9;

/** Where many inflows give the same outflow, a maximum wants the greatest of them, and any other limit the least. */
function isOver({ scope: { graph } }: Passage, limit: Limit, flow: Node, threshold: Node | number): Condition {
  return graph.less(graph.add(threshold, limit === 'atMost' ? -NO_FLOW : NO_FLOW), flow);
}

/** It leaves its minimum first, then takes its licensed demand, of which a share may come back just below. */
function intoDiversion(diversion: Diversion, passage: Passage, limit: Limit, outflow: Node, byReturn: boolean): Node {
  const { scope, flows } = passage;
  const { graph } = scope;
  const [demand, leaves] = [
    required(flows.allowed, 'demand'),
    whileInService(scope, graph.max(scope.amount(diversion.leaves, 'flow'), 0), diversion),
  ];
  if (byReturn) {
    const delivered = graph.divide(outflow, Math.max(diversion.returned, NO_FLOW));
    const enough = graph.add(leaves, graph.min(delivered, demand));
    const inflow = limit === 'atMost' ? graph.select(graph.less(delivered, demand), enough, UNLIMITED_FLOW) : enough;
    return graph.select(isOver(passage, limit, outflow, 0), inflow, 0);
  }
  const returned = diversion.returnTo === undefined ? diversion.returned : 0;
  const delivered =
    returned > 0
      ? graph.clamp(graph.divide(graph.subtract(outflow, leaves), returned), 0, demand)
      : graph.select(isOver(passage, limit, outflow, leaves), demand, 0);
  return graph.add(outflow, graph.multiply(delivered, 1 - returned));
}

/** It draws from its lake, so the river passes it whole, and no release changes what it returns. */
function pastIntake(intake: Diversion, { scope, flows }: Passage, outflow: Node, byReturn: boolean): Node {
  const { graph } = scope;
  if (byReturn) return graph.node(UNLIMITED_FLOW);
  const returned = intake.returnTo === undefined ? intake.returned : 0;
  return graph.subtract(outflow, graph.multiply(required(flows.delivered, 'delivery'), returned));
}

/** The inflow that gives an outflow, with the element's amounts as they are in the passage. */
function inflowFor(element: Element, passage: Passage, limit: Limit, outflow: Node, byReturn: boolean): Node {
  const { scope, flows } = passage;
  const { graph } = scope;
  if (element.kind === 'diversion')
    return element.reservoir === undefined
      ? intoDiversion(element, passage, limit, outflow, byReturn)
      : pastIntake(element, passage, outflow, byReturn);
  if (element.kind === 'channel') {
    const capacity = channelCapacity(scope, element);
    return limit === 'atMost'
      ? graph.select(graph.less(outflow, capacity), outflow, UNLIMITED_FLOW)
      : graph.min(outflow, capacity);
  }
  if (element.kind !== 'reach' || (element.lossShare ?? element.lossTable) === undefined) return outflow;
  const { share, tabled } = foreseeLoss(scope, element, required(flows.inflow, 'inflow'));
  const inflow = graph.divide(graph.add(graph.max(outflow, 0), tabled), graph.subtract(1, share));
  const possible = graph.select(graph.less(share, 1), inflow, UNLIMITED_FLOW);
  return graph.select(isOver(passage, limit, outflow, 0), possible, outflow);
}

/**
 * The outflow that makes the flow into `point` equal `target` some steps from now. Where none does, a maximum gets
 * about `UNLIMITED_FLOW`, and any other limit 0. Where what is lost or returned on the way follows the flow itself, it is found by trials.
 */
export function outflowForFlowAt(
  scope: RuleScope,
  reservoir: Reservoir,
  point: string,
  limit: Limit,
  target: Node,
  steps: number,
): Node {
  const { graph, network } = scope;
  const path = required(pathDown(network, reservoir, point), 'path downstream');

  function workBack(trial: Node): Node {
    const { passage } = projectRiver(scope, new Map([[reservoir, trial]]), point, steps);
    return path.reduceRight((inflow, element, index) => {
      const above = path[index - 1] ?? reservoir;
      const byReturn = above.kind === 'diversion' && above.to !== element.name;
      const others = passage(element).arrivals.filter(
        ({ from, isReturnFlow }) => from !== above || isReturnFlow !== byReturn,
      );
      const outflow = graph.subtract(inflow, graph.sum(others.map(({ flow }) => flow)));
      return inflowFor(above, passage(above), limit, outflow, byReturn);
    }, target);
  }

  // Equal expressions share a node, so two unrelated trials give the same one only if neither matters.
  const unknowns = createUnknowns(scope, reservoir);
  const [first, second] = [unknowns.next(), unknowns.next()].map(workBack);
  const shortfall = (trial: Node): Node => graph.subtract(graph.min(workBack(trial), UNLIMITED_FLOW), trial);
  const outflow = first.id === second.id ? first : searchFlow(graph, shortfall);
  if (limit === 'atMost') return outflow;
  // Where nothing is wanted, a negative inflow on the way is no reason to release.
  return graph.select(graph.and(graph.not(graph.lessOrEqual(target, 0)), isFiniteFlow(graph, outflow)), outflow, 0);
}
