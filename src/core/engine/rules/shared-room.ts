/** Shares the room under a limit downstream among reservoirs whose water takes different times to get there. */
import { range } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Node } from '../../numerics/kernel.ts';
import { UNLIMITED_FLOW } from '../physics/level-pool.ts';
import { projectRiver } from '../physics/projection.ts';
import { ofKind, type Reach } from '../schema/elements/index.ts';
import { pathDown } from '../schema/network.ts';
import { variableOf } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { RuleScope, Scope } from '../scope/scope.ts';
import type { Member } from './definition.ts';
import { journeyTo, releaseTowards, type AimedRelease } from './downstream.ts';
import { isFiniteFlow, searchFlow } from './flow-search.ts';
import { rampDownInTime } from './ramp-in-time.ts';

/** Of all the weights together. A reservoir with no weight still gets what the others leave. */
const LEAST_WEIGHT = 1e-5;

function reachesTo({ network }: Scope, { pool }: Member, point: string): Reach[] {
  return ofKind(required(pathDown(network, pool.reservoir, point), 'path downstream').slice(0, -1), 'reach');
}

/** Its outflows, from a step ago backwards. Before the run they are what its first reach has in transit. */
function pastOutflows(scope: RuleScope, member: Member, point: string, steps: number): Node[] {
  if (steps === 0) return [];
  const { reservoir } = member.pool;
  const [reach] = reachesTo(scope, member, point);
  const last = scope.signal(variableOf(reservoir.name, 'outflow'));
  const known = scope.graph.select(scope.isFirstStep, reach.initialFlow, last);
  return scope.history(`outflows of “${reservoir.name}” on their way to “${point}”`, known, steps - 1);
}

/**
 * For each step of arrival, one number λ fills the point to its limit. Water that has left already counts as it was.
 * A reservoir that has yet to release gets λ × its weight, but no less than it must let out and no more than it wants
 * to. Once all have what they want, the rest goes by weight too.
 */
export function shareRoom(
  scope: RuleScope,
  members: readonly Member[],
  givenWeights: readonly Node[],
  point: string,
  limit: (then: Scope) => Node,
): AimedRelease[] {
  const { graph } = scope;
  const total = graph.max(graph.sum(givenWeights), 1e-300);
  const sharers = members.map((member, index) => {
    const journey = journeyTo(scope, member.pool, point);
    const travel = journey.first === journey.last ? journey.first : journey.travel;
    const weight = graph.max(graph.divide(givenWeights[index], total), LEAST_WEIGHT);
    const past = pastOutflows(scope, member, point, journey.last);
    const isFlattened = reachesTo(scope, member, point).some(({ routing }) => routing !== 'lag');
    return { ...member, journey, isFlattened, travel, weight, past, least: member.leastOutflow() };
  });
  type Sharer = (typeof sharers)[number];
  const allSatisfied = sharers
    .map(({ wantedOutflow, weight }) => graph.divide(wantedOutflow, weight))
    .reduce((a, b) => graph.max(a, b));

  const portion = ({ weight, wantedOutflow }: Sharer, scale: Node): Node =>
    graph.add(
      graph.min(graph.multiply(scale, weight), wantedOutflow),
      graph.multiply(graph.excess(scale, allSatisfied), weight),
    );
  const outflowIn = (sharer: Sharer, steps: number, scale: Node): Node =>
    steps < 0 ? sharer.past[-steps - 1] : graph.max(portion(sharer, scale), sharer.least(steps));

  /** A lag between two steps brings a part of each one's water. A reach that flattens is taken at its worst step. */
  function arriving(sharer: Sharer, arrival: number, scale: Node): Node {
    const { first, last } = sharer.journey;
    if (sharer.isFlattened) {
      const outflows = range(last - first + 1).map((offset) => outflowIn(sharer, arrival - first - offset, scale));
      return outflows.reduce((a, b) => graph.max(a, b));
    }
    const [whole, part] = [Math.floor(sharer.travel), sharer.travel % 1];
    const later = graph.multiply(outflowIn(sharer, arrival - whole, scale), 1 - part);
    return part === 0 ? later : graph.add(later, graph.multiply(outflowIn(sharer, arrival - whole - 1, scale), part));
  }

  const scales = new Map<number, Node>();
  const scaleFor = (arrival: number): Node =>
    remember(scales, arrival, () => {
      const most = limit(scope.later(arrival));
      return searchFlow(graph, (scale) => {
        const outflows = new Map(sharers.map((sharer) => [sharer.pool.reservoir, arriving(sharer, arrival, scale)]));
        return graph.subtract(most, projectRiver(scope, outflows, point, arrival).atPoint);
      });
    });

  return sharers.map((sharer) => {
    const { pool, journey, foresight } = sharer;
    function room(arrival: number): Node {
      const scale = scaleFor(arrival);
      const own = arrival > journey.last ? outflowIn(sharer, arrival - journey.last, scale) : portion(sharer, scale);
      return graph.select(isFiniteFlow(graph, scale), own, UNLIMITED_FLOW);
    }
    return releaseTowards(
      scope,
      pool,
      point,
      rampDownInTime(scope, { point, limit: limit(scope) }, journey, foresight, room),
    );
  });
}
