/** For rules that aim at a point down the river. */
import { range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Node } from '../../numerics/kernel.ts';
import { daysPerStep } from '../physics/projection.ts';
import { travelTimeThrough } from '../physics/reach.ts';
import { ofKind, type Reach } from '../schema/elements/index.ts';
import { outletsElsewhere } from '../schema/gates.ts';
import { pathDown, type Network } from '../schema/network.ts';
import type { Directive, Foresight, Limit, Pool, RuleScope, Scope } from '../scope/scope.ts';
import type { Site } from './definition.ts';
import { isFiniteFlow } from './flow-search.ts';
import { outflowForFlowAt } from './needed-outflow.ts';
import { countsSpill, findOutletInTheWay, leadsTo } from './outlets-to-point.ts';
import { rampDownInTime, type Ceiling } from './ramp-in-time.ts';

export function notDownstream(network: Network, reservoir: string, point: string): string | undefined {
  return network.below(reservoir).has(point) ? undefined : `“${point}” is not downstream of “${reservoir}”.`;
}

/** Turbines take the release first, so a plant that discharges past the point leaves it dry. */
export function cannotSupply(network: Network, reservoir: string, point: string): string | undefined {
  const past = network.plantsOn(reservoir).find(({ name }) => !network.below(name).has(point));
  const message =
    past &&
    `“${past.name}” takes the release first, and its water does not pass “${point}”. Give the reservoir a bypass instead.`;
  return notDownstream(network, reservoir, point) ?? message ?? findOutletInTheWay(network, reservoir, point);
}

/** The nearest reservoir downstream, or else any other. */
export function anotherReservoir({ network, reservoir }: Site): string {
  const others = ofKind(network.order, 'reservoir').filter(({ name }) => name !== reservoir.name);
  return (others.find(({ name }) => network.below(reservoir.name).has(name)) ?? others[0])?.name ?? '';
}

/** In steps, how long a release takes to reach a point: on average, and the first and the last in which some does. */
export interface Journey {
  readonly travel: number;
  readonly first: number;
  readonly last: number;
}

/** A release reaches the point over several steps: between two for a lag, and over about twice K where it is flattened. */
export function journeyTo(scope: Scope, { reservoir }: Pool, point: string): Journey {
  const stepDays = daysPerStep(scope);
  const reaches = ofKind(required(pathDown(scope.network, reservoir, point), 'path downstream').slice(0, -1), 'reach');
  const travelDays = (reach: Reach): number => travelTimeThrough(scope, reach);
  const travel = sum(reaches.map(travelDays)) / stepDays;
  const spread = sum(reaches.filter(({ routing }) => routing !== 'lag').map(travelDays)) / stepDays;
  // A long step is not run for the sake of the few days of its water that arrive in the next.
  const slack = stepDays > 1 ? 0.25 : 1e-9;
  return { travel, first: Math.floor(travel - spread + slack), last: Math.ceil(travel + spread - slack) };
}

/** The steps after which most of a release has reached a point. */
export function stepsToReach(scope: Scope, pool: Pool, point: string): number {
  return Math.round(journeyTo(scope, pool, point).travel);
}

export const OUT_OF_REACH = 'no release could bring the flow at the point to that figure';

export type AimedRelease = Pick<Directive, 'value' | 'setting' | 'holds' | 'reason' | 'foreseenFall'>;

/** The release that lets out a flow towards a point, with the spill where that passes it too. */
export function releaseTowards(
  { graph, network }: Scope,
  pool: Pool,
  point: string,
  ceiling: Ceiling,
  limit: Limit = 'atMost',
): AimedRelease {
  const { outflow: given, ...more } = ceiling;
  const { reservoir, bypass } = pool;
  const holds = isFiniteFlow(graph, given);
  // The bypass is part of the release, though only an outlet may lead to the point.
  const bypassMisses = outletsElsewhere(reservoir).length > 0 && !leadsTo(network, reservoir, point);
  const outflow = graph.add(graph.select(holds, given, 0), bypassMisses ? bypass : 0);
  const spillCounts = countsSpill(network, reservoir, point, limit);
  return { ...more, holds, ...(spillCounts ? pool.releaseForOutflow(outflow) : { value: outflow }) };
}

/**
 * The release that makes the flow into `point` equal `target`, at the time when it arrives there. With foresight, a
 * maximum also starts to ramp down in time for a later step's.
 */
export function releaseForFlowAt(
  scope: RuleScope,
  pool: Pool,
  point: string,
  limit: Limit,
  target: (then: Scope, stepsLater: number) => Node,
  foresight?: Foresight,
): AimedRelease {
  const { graph } = scope;
  const journey = journeyTo(scope, pool, point);
  const { travel, first, last } = journey;
  const outflowArriving = (steps: number): Node =>
    outflowForFlowAt(scope, pool.reservoir, point, limit, target(scope.later(steps), steps), steps);
  if (limit === 'atMost')
    return releaseTowards(
      scope,
      pool,
      point,
      rampDownInTime(scope, { point, limit: target(scope, 0) }, journey, foresight, outflowArriving),
    );
  const arrivals = limit === 'exactly' ? [Math.round(travel)] : range(last - first + 1).map((offset) => first + offset);
  const outflow = arrivals.map(outflowArriving).reduce((a, b) => graph.max(a, b));
  return releaseTowards(scope, pool, point, { outflow }, limit);
}
