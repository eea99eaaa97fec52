/** What rules ask of a plant's units themselves: to pump, or to run at given loads. */
import { required } from '../../base/errors.ts';
import { isUnderADay } from '../../base/time.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { settleFlows } from '../physics/plant-tables.ts';
import type { FilledPool } from '../physics/pool.ts';
import { mostLifted, pumpingHead, type Lift } from '../physics/pumping.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { resolveStack, type Wanted } from '../physics/rule-stack.ts';
import type { Turbines } from '../physics/turbines.ts';
import type { Fleet, SetFlows } from '../physics/unit-fleet.ts';
import type { Scope } from '../scope/scope.ts';
import type { StackEntry } from './directives.ts';

export interface Pumping {
  /** Means over the step, for each unit. */
  readonly flows: readonly Node[];
  readonly total: Node;
  readonly head: Node;
  /** The share of the step in which the units are not free to generate. */
  readonly time: Node;
  /** What the highest rule in force asked for, and whether a higher rule's release kept the pumps off. */
  readonly asked: Node;
  readonly overruled: Node;
}

/** A rule about units is refused on a reservoir with several plants. */
const fleetAt = ({ turbines }: FilledPool): Fleet => required(turbines[0].fleet, 'listed units');

const pumpCapacities = ({ graph }: Scope, { units, inService }: Fleet): Node[] =>
  units.map(({ group }, unit) => graph.multiply(group.pumpFlow ?? 0, inService[unit]));

/** Units take a flow in the order listed. One that is not filled runs for a part of the step. */
function fillInOrder({ graph }: Scope, flow: Node, capacities: readonly Node[]): Node[] {
  let left = flow;
  return capacities.map((capacity) => {
    const own = graph.min(left, capacity);
    left = graph.subtract(left, own);
    return own;
  });
}

/** In a day or more, a flow to pump is a mean that leaves time to generate, unless the rule names its hours. */
const takesTheWholeTime = ({ step }: Scope, { hours }: StackEntry): boolean => isUnderADay(step) || hours !== undefined;

/** Each unit's flow for its load, at the head that all of them leave. A `given` flow above zero takes its place. */
function flowsForLoads({ graph }: Scope, pool: FilledPool, loads: readonly Node[], given?: readonly Node[]): Node[] {
  const [[turbines], fleet] = [pool.turbines, fleetAt(pool)];
  function improve(flows: readonly Node[]): Node[] {
    const total = graph.sum(flows);
    const { outflow, storage } = pool.foresee(graph.add(pool.bypass, total));
    const head = turbines.headAt(pool.headwater(turbines, storage), total, outflow);
    return fleet.flowsForLoads(loads, flows, head, given);
  }
  const atFullFlow = fleet.units.map(({ group }, unit) => graph.multiply(group.fullFlow, fleet.inService[unit]));
  return settleFlows(graph, fleet.flowsForLoads(loads, atFullFlow, turbines.headAt(pool.level, 0, 0), given), improve);
}

export interface OrderedEntry extends StackEntry {
  readonly unitFlows?: readonly Node[];
}

/** The entries, with those about units turned into the releases that they need. */
export function withUnitReleases(scope: Scope, pool: FilledPool, entries: readonly StackEntry[]): OrderedEntry[] {
  const { graph } = scope;
  return entries.map((entry) => {
    if (!entry.units) return entry;
    if (!entry.units.loads)
      return takesTheWholeTime(scope, entry) ? entry : { ...entry, limit: 'atLeast', aim: undefined };
    const pumps = graph.less(FLOW_TOLERANCE, graph.sum([entry.units.pumping ?? []].flat()));
    const isBusy = graph.and(pumps, graph.truth(takesTheWholeTime(scope, entry)));
    const { loads, flows: given, gates } = entry.units;
    const unitFlows = flowsForLoads(scope, pool, loads, given).map((flow) => graph.select(isBusy, 0, flow));
    const value = graph.add(pool.bypass, graph.min(graph.sum(unitFlows), pool.overMinimum));
    return { ...entry, unitFlows, value: gates ? graph.add(value, gates) : value };
  });
}

/** What the highest rule in force about the units sends through the gates, if any rule can. */
function gateFlowOrdered(
  { graph }: Scope,
  entries: readonly StackEntry[],
  inForce: readonly Condition[],
): Node | undefined {
  if (!entries.some(({ units }) => units?.gates)) return undefined;
  return entries.reduceRight(
    (lower, { units }, index) => (units ? graph.select(inForce[index], units.gates ?? 0, lower) : lower),
    graph.node(0),
  );
}

/** `pool` and `entries` are as they would be with no pumping. A higher rule that wants a release keeps the pumps off. */
export function decidePumping(scope: Scope, pool: FilledPool, entries: readonly StackEntry[], lift: Lift): Pumping {
  const { graph } = scope;
  const [[{ plant }], fleet] = [pool.turbines, fleetAt(pool)];
  const capacities = pumpCapacities(scope, fleet);
  const deciding = entries.slice(0, entries.findLastIndex(({ units }) => units?.pumping) + 1);
  const { parts } = resolveStack(scope, pool, deciding);
  const byPart = parts.map(({ weight, value, inForce }) => {
    const gates = gateFlowOrdered(scope, deciding, inForce);
    const beside = gates ? graph.add(pool.bypass, gates) : pool.bypass;
    const isReleasing = graph.less(graph.add(beside, FLOW_TOLERANCE), value);
    let [flows, isWholeTime] = [capacities.map(() => graph.node(0)), graph.truth(false)];
    for (const [index, entry] of [...deciding.entries()].toReversed()) {
      if (!entry.units) continue;
      const { pumping = graph.node(0) } = entry.units;
      const own = Array.isArray(pumping)
        ? pumping.map((flow, unit) => graph.clamp(flow, 0, capacities[unit]))
        : fillInOrder(scope, graph.max(pumping, 0), capacities);
      flows = own.map((flow, unit) => graph.select(inForce[index], flow, flows[unit]));
      isWholeTime = takesTheWholeTime(scope, entry)
        ? graph.or(inForce[index], isWholeTime)
        : graph.and(graph.not(inForce[index]), isWholeTime);
    }
    const share = graph.select(graph.and(isWholeTime, isReleasing), 0, weight);
    const asked = graph.sum(flows);
    const busy = graph.select(isWholeTime, 1, graph.divide(asked, graph.max(graph.sum(capacities), 1e-12)));
    return {
      flows: flows.map((flow) => graph.multiply(share, flow)),
      time: graph.select(graph.less(0, asked), graph.multiply(share, busy), 0),
      asked: graph.multiply(weight, asked),
      overruled: graph.multiply(graph.subtract(weight, share), asked),
    };
  });
  const wanted = capacities.map((_, unit) => graph.sum(byPart.map(({ flows }) => flows[unit])));
  const flows = fillInOrder(scope, mostLifted(scope, lift), wanted);
  const [time, asked, overruled] = (['time', 'asked', 'overruled'] as const).map((key) =>
    graph.sum(byPart.map((part) => part[key])),
  );
  const total = graph.sum(flows);
  const isPumping = graph.less(0, total);
  // The loss is that of the flow while the pumps run.
  const rate = graph.divide(total, graph.max(time, 1e-12));
  const headLoss = graph.multiply(
    graph.divide(scope.value(plant.headLoss), plant.fullFlow ** 2),
    graph.multiply(rate, rate),
  );
  return {
    flows,
    total,
    head: pumpingHead(graph, lift, headLoss),
    time: graph.select(isPumping, time, 0),
    asked,
    overruled,
  };
}

interface Orders extends SetFlows {
  /** The release that is wanted, less the flow that is to pass the gates. Infinite while none is. */
  readonly besideGates?: Node;
}

/** Those of the highest rule in force that sets any. */
export function findSetFlows(scope: Scope, entries: readonly OrderedEntry[], wanted: Wanted): Orders | undefined {
  const { graph } = scope;
  const set = entries.reduceRight<SetFlows | undefined>((lower, { unitFlows }, index) => {
    if (!unitFlows) return lower;
    const inForce: Condition = wanted.inForce[index];
    if (!lower) return { inForce, flows: unitFlows };
    const flows = unitFlows.map((flow, unit) => graph.select(inForce, flow, lower.flows[unit]));
    return { inForce: graph.or(inForce, lower.inForce), flows };
  }, undefined);
  const gates = gateFlowOrdered(scope, entries, wanted.inForce);
  if (!set || !gates) return set;
  return { ...set, besideGates: graph.select(graph.less(0, gates), graph.subtract(wanted.value, gates), Infinity) };
}

/** The pool, with turbines that run the units that a rule has chosen, and take nothing in the time that they pump. */
export function withOrders({ graph }: Scope, pool: FilledPool, set?: Orders, pumping?: Pumping): FilledPool {
  if (!set && !pumping) return pool;
  const [[turbines], fleet] = [pool.turbines, fleetAt(pool)];
  const free = graph.multiply(turbines.mostFlow, graph.excess(1, pumping?.time ?? 0));
  // A higher rule's cut comes off the gates first, and what it adds goes to the turbines.
  const most = set?.besideGates
    ? graph.min(free, graph.max(graph.sum(set.flows), graph.subtract(set.besideGates, pool.bypass)))
    : free;
  const ordered: Turbines = {
    ...turbines,
    powerOf: (flow, head) => fleet.powerOf(flow, head, set),
    usable: (flow) => turbines.usable(graph.min(flow, most)),
    intakeAt: (level, outflow) => graph.min(turbines.intakeAt(level, outflow), most),
  };
  return { ...pool, turbines: [ordered] };
}
