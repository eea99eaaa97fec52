/** What would reach another user if the one whose turn it is took some flow. */
import { required } from '../../base/errors.ts';
import type { Node, Operand } from '../../numerics/kernel.ts';
import { daysPerStep } from '../physics/projection.ts';
import { travelTimeThrough } from '../physics/reach.ts';
import { foreseeLoss } from '../physics/river-tables.ts';
import { flowOfInflow, passChannel } from '../physics/river.ts';
import { inService } from '../physics/service.ts';
import type { Diversion, Element, Outlet, Reach, Reservoir } from '../schema/elements/index.ts';
import { outletName, outletsElsewhere } from '../schema/gates.ts';
import { pathDown, type Network } from '../schema/network.ts';
import { hasServiceDates } from '../schema/service.ts';
import { intakeLevel, intakesOn, shareDrawn, standing } from '../schema/users.ts';
import { variableOf, type VariableSignal } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { RuleScope } from '../scope/scope.ts';

/** The step as far as it is settled when a user's turn comes. */
export interface Turn {
  readonly scope: RuleScope;
  /** What an element has sent to another in this step, if it has had its turn. */
  sent(from: string, to: string): Node | undefined;
  /** What a user takes in this step, if it has had its turn. */
  delivered(user: string): Node | undefined;
  atStart(signal: VariableSignal): Node;
  /** A lake's storage after an inflow, its losses and its pumps. */
  waterIn(reservoir: Reservoir, inflow: Node): Node;
  /** Whether a lake has a rule that releases for a user. */
  supplies(reservoir: string, user: string): boolean;
}

export interface Trial {
  readonly user: Diversion;
  readonly takes: Operand;
  /** The share of their demands that its equals take. Its seniors take all of theirs, and its juniors nothing. */
  readonly share: Operand;
}

export function lakeOfIntake(network: Network, { reservoir }: Diversion): Reservoir | undefined {
  const found = network.find(reservoir);
  return found?.kind === 'reservoir' ? found : undefined;
}

/**
 * What an intake can deliver from a flow that its lake can spare above a storage. One that returns it all needs only to
 * be under water. With no dam, the step's inflow does not pile up to reach it.
 */
export function deliverable(
  scope: RuleScope,
  intake: Diversion,
  lake: Reservoir,
  spareAbove: (floor: Node) => Node,
): Node {
  const { graph } = scope;
  const { storage, storageAt } = scope.lake(lake.name);
  const floor = storageAt(intakeLevel(intake, lake));
  const canBeReached = graph.or(inService(scope, lake), graph.lessOrEqual(floor, storage));
  return graph.select(canBeReached, graph.divide(spareAbove(floor), Math.max(shareDrawn(intake), 1e-9)), 0);
}

/** What a reservoir, or a plant on one, sent to an element in the step before. */
function sentBefore({ graph, network, latestOutflow }: RuleScope, from: Element, to: string): Node {
  if (from.kind !== 'reservoir') return latestOutflow(from.name);
  const through = (outlets: readonly Outlet[]): Node[] =>
    outlets.map((outlet) => latestOutflow(from.name, outletName(from, outlet)));
  const elsewhere = outletsElsewhere(from);
  if (from.to !== to) return graph.sum(through(elsewhere.filter((outlet) => outlet.to === to)));
  const turbined = network.plantsOn(from.name).map(({ name }) => latestOutflow(name));
  return graph.subtract(latestOutflow(from.name), graph.sum([...turbined, ...through(elsewhere)]));
}

/**
 * The flow that `other` could take some steps from now, negative where even what it must leave is lacking. The water is
 * followed as a parcel: whatever joins it is read at the time when it passes.
 */
export function flowOpenTo(turn: Turn, { user, takes, share }: Trial, other: Diversion, steps: number): Node {
  const { scope } = turn;
  const { graph, network, flowOf } = scope;
  const stepDays = daysPerStep(scope);
  const source = user.reservoir ?? user.name;
  const isOnTheWay = (name: string): boolean => name === source || network.below(source).has(name);
  const stepAt = (days: number): number => Math.round(days / stepDays);
  const inflows = new Map<string, Node>();

  function inflowTo(element: Element, days: number): Node {
    const feeds = (each: Element): boolean =>
      each.kind === 'pump' ? each.to === element.name : network.next(each).includes(element);
    return remember(inflows, `${days.toFixed(6)} ${element.name}`, () =>
      graph.sum(network.elements.filter(feeds).map((each) => flowBetween(each, element.name, days))),
    );
  }

  function flowBetween(from: Element, to: string, days: number): Node {
    const sent = turn.sent(from.name, to);
    if (sent && stepAt(days) === 0) return sent;
    const then = scope.later(stepAt(days));
    switch (from.kind) {
      case 'inflow':
        return flowOfInflow(then, from);
      case 'pump':
        return sent ?? graph.node(0);
      case 'reservoir':
        return fromLake(from, from, to, days);
      case 'plant': {
        const lake = network.find(from.reservoir);
        return lake?.kind === 'reservoir' ? fromLake(lake, from, to, days) : inflowTo(from, days);
      }
      case 'reach':
        return foreseeLoss(then, from, entering(from, days - travelTimeThrough(scope, from))).outflow;
      case 'channel':
        return passChannel(then, from, inflowTo(from, days)).outflow;
      case 'junction':
        return inflowTo(from, days);
      case 'diversion': {
        const [taken, onward] = [takenBy(from, days), network.destinationOf(from)];
        const passing = graph.subtract(inflowTo(from, days), from.reservoir === undefined ? taken : 0);
        const returned = (from.returnTo ?? onward) === to ? graph.multiply(taken, from.returned) : 0;
        return graph.add(onward === to ? passing : 0, returned);
      }
    }
  }

  /** What is in transit on a tributary is known. */
  function entering(reach: Reach, days: number): Node {
    const back = -stepAt(days);
    if (back <= 0 || isOnTheWay(reach.name)) return inflowTo(reach, days);
    const last = turn.atStart(variableOf(reach.name, 'inflow'));
    const name = `last ${back} flows into “${reach.name}”`;
    return scope.history(name, last, back - 1, reach.initialFlow)[back - 1];
  }

  /**
   * `way` is the lake itself or a plant on it. A lake that releases for the other user can pass on all that it holds,
   * and one with no dam passes what it gets. Any other goes on as it last did.
   */
  function fromLake(lake: Reservoir, way: Element, to: string, days: number): Node {
    const lastSent = (): Node => turn.sent(way.name, to) ?? sentBefore(scope, way, to);
    if (!isOnTheWay(lake.name)) return lastSent();
    const { storage, deadStorage } = scope.lake(lake.name);
    const allAbove = (floor: Operand, isThisWay: boolean): Node =>
      graph.max(isThisWay ? spareAbove(lake, floor, intakesOn(network.elements, lake), days) : 0, 0);
    const carrier = network.plantsOn(lake.name).at(0) ?? lake;
    const regulated = turn.supplies(lake.name, other.name)
      ? allAbove(deadStorage, way.name === carrier.name && pathDown(network, way, other.name)?.[0].name === to)
      : lastSent();
    if (!hasServiceDates(lake)) return regulated;
    const stands = inService(scope.later(stepAt(days)), lake);
    return graph.select(stands, regulated, allAbove(storage, way === lake && lake.to === to));
  }

  /** What a lake holds now must last until the parcel arrives. */
  function spareAbove(lake: Reservoir, floor: Operand, drawing: readonly Diversion[], arrival: number): Node {
    const days = lake.name === source ? 0 : arrival;
    const { storage } = scope.lake(lake.name);
    const gained = flowOf(graph.subtract(turn.waterIn(lake, inflowTo(lake, days)), storage));
    const held = graph.divide(flowOf(graph.subtract(storage, floor)), Math.max(stepAt(days), 0) + 1);
    const drawn = drawing.map((each) => graph.multiply(takenBy(each, days), shareDrawn(each)));
    return graph.subtract(graph.add(gained, held), graph.sum(drawn));
  }

  function openTo(each: Diversion, days: number): Node {
    if (each.reservoir === undefined) {
      const leaves = graph.max(scope.later(stepAt(days)).amount(each.leaves, 'flow'), 0);
      return graph.subtract(inflowTo(each, days), leaves);
    }
    const lake = required(lakeOfIntake(network, each), `lake of ${each.name}`);
    const intakes = intakesOn(network.elements, lake);
    return deliverable(scope, each, lake, (floor) =>
      spareAbove(lake, floor, intakes.slice(0, intakes.indexOf(each)), days),
    );
  }

  const takings = new Map<string, Node>();
  function takenBy(each: Diversion, days: number): Node {
    if (each === user) return graph.node(takes);
    const delivered = turn.delivered(each.name);
    if (delivered && (stepAt(days) === 0 || each.reservoir === source)) return delivered;
    const asked = { senior: 1, equal: share, junior: 0 }[standing(each, user)];
    if (asked === 0) return graph.node(0);
    return remember(takings, `${days.toFixed(6)} ${each.name}`, () =>
      graph.min(graph.multiply(asked, scope.allowedDemand(each, stepAt(days))), graph.max(openTo(each, days), 0)),
    );
  }

  return openTo(other, steps * stepDays);
}
