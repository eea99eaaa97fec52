/** One step of each element that has no rules. */
import type { Node } from '../../numerics/kernel.ts';
import type { Diversion, ElementOf, Inflow, Pump } from '../schema/elements/index.ts';
import { returnsToOwnLake } from '../schema/users.ts';
import type { Scope } from '../scope/scope.ts';
import { mostLifted, pumpingHead, pumpingPower, type Lift } from './pumping.ts';
import type { Variables } from './release.ts';
import type { Spell } from './turbines.ts';
import { whileInService } from './service.ts';

export type Passed = Variables & { readonly outflow: Node };

export function flowOfInflow(scope: Scope, inflow: Inflow): Node {
  const { graph } = scope;
  const { flow, factor, monthlyFactors } = inflow;
  const byMonth = monthlyFactors ? scope.amount({ kind: 'monthly', values: monthlyFactors }, 'fraction') : 1;
  return whileInService(
    scope,
    graph.multiply(scope.amount(flow, 'flow'), graph.multiply(scope.value(factor), byMonth)),
    inflow,
  );
}

export function demandIn(scope: Scope, user: Diversion): Node {
  return whileInService(scope, scope.graph.max(scope.amount(user.demand, 'flow'), 0), user);
}

export function channelCapacity(scope: Scope, channel: ElementOf<'channel'>): Node {
  return whileInService(scope, scope.graph.max(scope.amount(channel.capacity, 'flow'), 0), channel);
}

export function passChannel(scope: Scope, channel: ElementOf<'channel'>, inflow: Node): Passed & { spill: Node } {
  const { graph } = scope;
  const capacity = channelCapacity(scope, channel);
  return { outflow: graph.min(inflow, capacity), spill: graph.excess(inflow, capacity) };
}

export function passRunOfRiver({ graph }: Scope, spells: readonly Spell[], inflow: Node): Passed {
  const { turbines: whole } = spells.reduce((most, each) =>
    each.turbines.plant.units > most.turbines.plant.units ? each : most,
  );
  const { headwater } = whole.plant;
  const offered = graph.max(inflow, 0);
  const parts = spells.map(({ share, turbines }) => {
    const flow = turbines.usable(graph.min(offered, turbines.intakeAt(headwater, inflow)));
    return [flow, turbines.powerOf(flow, turbines.headAt(headwater, flow, inflow))].map((value) =>
      graph.multiply(share, value),
    );
  });
  const [turbine, power] = [0, 1].map((at) => graph.sum(parts.map((part) => part[at])));
  return {
    outflow: inflow,
    turbine,
    power,
    head: whole.headAt(headwater, turbine, inflow),
    spill: graph.subtract(offered, turbine),
  };
}

/** What a diversion on the river can take from it. */
export function flowOpenInRiver(scope: Scope, { leaves }: Diversion, inflow: Node): Node {
  return scope.graph.excess(inflow, scope.graph.max(scope.amount(leaves, 'flow'), 0));
}

/** An intake's delivery comes from its lake, and whatever else flows into it passes on. */
export function passDiversion(
  { graph }: Scope,
  diversion: Diversion,
  inflow: Node,
  { demand, delivered }: Record<'demand' | 'delivered', Node>,
): Passed & Record<'returned' | 'consumed', Node> {
  const isIntake = diversion.reservoir !== undefined;
  const returned = graph.multiply(delivered, diversion.returned);
  const left = isIntake ? inflow : graph.subtract(inflow, delivered);
  return {
    inflow: isIntake ? graph.add(inflow, delivered) : inflow,
    demand,
    delivered,
    shortage: graph.subtract(demand, delivered),
    consumed: graph.multiply(delivered, 1 - diversion.returned),
    outflow: diversion.returnTo === undefined ? graph.add(left, returned) : left,
    returned: diversion.returnTo === undefined || returnsToOwnLake(diversion) ? graph.node(0) : returned,
  };
}

export function runPump(scope: Scope, pump: Pump, lift: Lift): Passed {
  const { graph } = scope;
  const wanted = whileInService(scope, graph.clamp(scope.amount(pump.flow, 'flow'), 0, pump.capacity), pump);
  const outflow = graph.min(wanted, mostLifted(scope, lift));
  const head = pumpingHead(graph, lift, pump.headLoss);
  return { outflow, head, power: pumpingPower(graph, outflow, head, pump.efficiency) };
}
