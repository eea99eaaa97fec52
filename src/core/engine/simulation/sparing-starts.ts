/**
 * Keeps a plant's units as they are while changing to the best combination is not worth the starts. Nothing is known
 * of the flows to come, so the change is made once the energy forgone adds up to its cost. That holds at any step.
 */
import { range } from '../../base/arrays.ts';
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { Fleet, UnitShare } from '../physics/unit-fleet.ts';
import type { Plant } from '../schema/elements/plant.ts';
import { hasStartCosts, listsUnits } from '../schema/units.ts';
import type { Scope } from '../scope/scope.ts';

export interface StartSparing {
  /** Of a MWh. */
  readonly energyWorth: number;
  /** The worth of the energy forgone since the best combination last ran. */
  readonly forgoneSoFar: Node;
}

export interface SparedStarts {
  readonly shares: readonly UnitShare[];
  /** MW less than the best combination's. */
  readonly powerForgone: Node;
  readonly nextState: readonly [state: Node, next: Node];
}

export function createStartSparing({ memory }: Scope, plant: Plant): StartSparing | undefined {
  const { name, energyWorth } = plant;
  if (energyWorth === undefined || !listsUnits(plant) || !hasStartCosts(plant)) return undefined;
  return {
    energyWorth,
    forgoneSoFar: memory.carry(`worth of the energy that “${name}” has forgone to spare starts`, 0),
  };
}

/** The units that ran. Where they cannot take the flow, some start or stop, towards the best combination. */
function nearestFlows(graph: Graph, fleet: Fleet, flow: Node, before: readonly Node[], best: readonly Node[]): Node[] {
  const runs = (own: Node): Condition => graph.less(FLOW_TOLERANCE, own);
  const ran = before.map((own, unit) => graph.select(runs(fleet.inService[unit]), own, 0));
  const flows = ran.map((own, unit) => graph.select(graph.and(runs(own), runs(best[unit])), best[unit], own));
  const total = (end: 'least' | 'most'): Node => graph.sum(fleet.bandsAround(flows)[end]);
  const largestFirst = range(flows.length).sort(
    (a, b) => fleet.units[b].group.fullFlow - fleet.units[a].group.fullFlow,
  );
  let most = total('most');
  const ofBest = fleet.bandsAround(best);
  for (const unit of largestFirst) {
    const starts = graph.and(graph.less(graph.add(most, FLOW_TOLERANCE), flow), graph.not(runs(ran[unit])));
    flows[unit] = graph.select(starts, best[unit], flows[unit]);
    most = graph.add(most, graph.select(starts, ofBest.most[unit], 0));
  }
  let least = total('least');
  const ofRunning = fleet.bandsAround(flows);
  for (const unit of largestFirst) {
    const stops = graph.and(graph.less(graph.add(flow, FLOW_TOLERANCE), least), graph.not(runs(best[unit])));
    flows[unit] = graph.select(stops, 0, flows[unit]);
    least = graph.subtract(least, graph.select(stops, ofRunning.least[unit], 0));
  }
  const needsNoChange = fleet.canTake(ran, flow);
  return flows.map((own, unit) => graph.select(needsNoChange, ran[unit], own));
}

interface Loading {
  readonly flow: Node;
  readonly head: Node;
  /** Each unit's flow in the step before. */
  readonly before: readonly Node[];
  readonly best: readonly UnitShare[];
  /** False while a rule counts on a power or on certain units. */
  readonly isFree: Condition;
}

export function spareStarts(
  { graph, days }: Scope,
  fleet: Fleet,
  { energyWorth, forgoneSoFar }: StartSparing,
  { flow, head, before, best, isFree }: Loading,
): SparedStarts {
  const bestFlows = best.map((share) => share.flow);
  const flows = nearestFlows(graph, fleet, flow, before, bestFlows);
  const nearest = fleet.share(flow, head, { inForce: graph.truth(true), flows });
  const running = (own: Node): Node => graph.select(graph.less(FLOW_TOLERANCE, own), 1, 0);
  // A unit that stops has to start again some time, so a stop counts as a start.
  const costOfChange = (shares: readonly UnitShare[]): Node =>
    graph.sum(
      fleet.units.map(({ group }, unit) =>
        graph.multiply(
          group.startCost,
          graph.unary('abs', graph.subtract(running(shares[unit].flow), running(before[unit]))),
        ),
      ),
    );
  const totalPower = (shares: readonly UnitShare[]): Node => graph.sum(shares.map(({ power }) => power));
  const powerForgone = graph.excess(totalPower(best), totalPower(nearest));
  const forgone = graph.add(forgoneSoFar, graph.multiply(powerForgone, graph.multiply(days, 24 * energyWorth)));
  const keeps = graph.and(isFree, graph.less(forgone, graph.subtract(costOfChange(best), costOfChange(nearest))));
  return {
    shares: best.map((share, unit) => ({
      flow: graph.select(keeps, nearest[unit].flow, share.flow),
      power: graph.select(keeps, nearest[unit].power, share.power),
    })),
    powerForgone: graph.select(keeps, powerForgone, 0),
    nextState: [forgoneSoFar, graph.select(keeps, forgone, 0)],
  };
}
