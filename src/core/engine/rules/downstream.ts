/** For rules that aim at a point down the river. */
import { range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { stepLengths } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { flowOfInflow } from '../physics/river.ts';
import { ofKind, type Element } from '../schema/elements/index.ts';
import { pathDown, type Network } from '../schema/network.ts';
import type { Directive, Limit, Pool, RuleScope, Scope } from '../scope/scope.ts';
import type { Site } from './definition.ts';

export function notDownstream(network: Network, reservoir: string, point: string): string | undefined {
  return network.below(reservoir).has(point) ? undefined : `“${point}” is not downstream of “${reservoir}”.`;
}

/** Turbines take the release first, so a plant that discharges past the point leaves it dry. */
export function cannotSupply(network: Network, reservoir: string, point: string): string | undefined {
  const past = network.plantsOn(reservoir).find(({ name }) => !network.below(name).has(point));
  const message =
    past &&
    `“${past.name}” takes the release first, and its water does not pass “${point}”. Give the reservoir a bypass instead.`;
  return notDownstream(network, reservoir, point) ?? message;
}

/** The nearest reservoir downstream, or else any other. */
export function anotherReservoir({ network, reservoir }: Site): string {
  const others = ofKind(network.order, 'reservoir').filter(({ name }) => name !== reservoir.name);
  return (others.find(({ name }) => network.below(reservoir.name).has(name)) ?? others[0])?.name ?? '';
}

const travelTime = (element: Element): number => (element.kind === 'reach' ? element.travelTime : 0);

const daysPerStep = ({ step }: Scope): number => (step.unit === 'month' ? 30.4 : stepLengths(step)[0]);

/** The steps after which most of a release has reached a point. */
export function stepsToReach(scope: Scope, { reservoir }: Pool, point: string): number {
  const path = required(pathDown(scope.network, reservoir, point), 'path downstream');
  return Math.round(sum(path.slice(0, -1).map(travelTime)) / daysPerStep(scope));
}

/**
 * The release that makes the flow into `point` equal `target`, at the time when it arrives there. Inflows that
 * join on the way are known ahead. Other reservoirs are taken to go on releasing what they last did.
 */
export function releaseForFlowAt(
  scope: RuleScope,
  pool: Pool,
  point: string,
  limit: Limit,
  target: (then: Scope) => Node,
): Pick<Directive, 'value' | 'setting'> {
  const { graph, network } = scope;
  const path = required(pathDown(network, pool.reservoir, point), 'path downstream');
  const stepDays = daysPerStep(scope);
  const own = [pool.reservoir, ...network.plantsOn(pool.reservoir.name)];
  const tributaries = (to: Element): Element[] =>
    network.elements.filter(
      (each) => each.kind !== 'pump' && network.destinationOf(each) === to.name && ![...own, ...path].includes(each),
    );

  /** What leaves an element some days from now. */
  function flowFrom(element: Element, days: number): Node {
    if (element.kind === 'inflow') return flowOfInflow(scope.later(Math.round(days / stepDays)), element);
    if (element.kind === 'reservoir') {
      const elsewhere = network.plantsOn(element.name).filter((plant) => network.destinationOf(plant) !== element.to);
      return graph.subtract(
        scope.latestOutflow(element.name),
        graph.sum(elsewhere.map(({ name }) => scope.latestOutflow(name))),
      );
    }
    // A reservoir's outflow counts that of its plants, unless a plant sends it elsewhere.
    if (element.kind === 'plant' && element.reservoir !== undefined) {
      const isCounted = network.destinationOf(element) === network.find(element.reservoir)?.to;
      return isCounted ? graph.node(0) : scope.latestOutflow(element.name);
    }
    const inflow = joining(element, days - travelTime(element));
    if (element.kind === 'channel') return graph.min(inflow, scope.amount(element.capacity, 'flow'));
    return element.kind === 'diversion' ? graph.excess(inflow, takenBy(element, days)) : inflow;
  }

  /** What reaches an element some days from now, but for this release. A diversion is taken to get its demand. */
  function joining(element: Element, days: number): Node {
    const returns = ofKind(network.elements, 'diversion').filter(({ returnTo }) => returnTo === element.name);
    return graph.sum([
      ...tributaries(element).map((each) => flowFrom(each, days)),
      ...returns.map((each) => graph.multiply(takenBy(each, days), each.returned)),
    ]);
  }

  function takenBy(element: Element, days: number): Node {
    if (element.kind !== 'diversion') return graph.node(0);
    const demand = graph.max(scope.later(Math.round(days / stepDays)).amount(element.demand, 'flow'), 0);
    return graph.multiply(demand, element.returnTo === undefined ? 1 - element.returned : 1);
  }

  /** The release that meets the target if it reaches the point so many steps from now. */
  function releaseArriving(steps: number): Node {
    const others = path.map((element, index) => {
      const days = steps * stepDays - sum(path.slice(index, -1).map(travelTime));
      return graph.subtract(joining(element, days), element.name === point ? 0 : takenBy(element, days));
    });
    return graph.subtract(target(scope.later(steps)), graph.sum(others));
  }

  // A release reaches the point over several steps: between two for a lag, and over about twice K for Muskingum.
  const before = path.slice(0, -1);
  const travel = sum(before.map(travelTime)) / stepDays;
  const spread = sum(
    before.map((each) => (each.kind === 'reach' && each.routing === 'muskingum' ? each.travelTime : 0)),
  );
  // A long step is not run for the sake of the few days of its water that arrive in the next.
  const slack = stepDays > 1 ? 0.25 : 1e-9;
  const [first, last] = [Math.floor(travel - spread / stepDays + slack), Math.ceil(travel + spread / stepDays - slack)];
  const arrivals = limit === 'exactly' ? [Math.round(travel)] : range(last - first + 1).map((offset) => first + offset);
  const release = arrivals
    .map(releaseArriving)
    .reduce((a, b) => (limit === 'atMost' ? graph.min(a, b) : graph.max(a, b)));
  const { to } = pool.reservoir;
  const spillPasses = to !== undefined && (to === point || network.below(to).has(point));
  const spills = pool.reservoir.outlets.some(({ type }) => type !== 'gated');
  return spills && spillPasses ? pool.releaseForOutflow(release) : { value: release };
}
