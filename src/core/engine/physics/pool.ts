/** A reservoir's water in one step, before its rules are asked. */
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import type { Zone } from '../schema/zones.ts';
import { remember } from '../scope/clock.ts';
import type { Pool, Scope, SteadyRelease } from '../scope/scope.ts';
import type { Dam } from './dam.ts';
import { holdingLaw, stancesOf } from './held-gates.ts';
import { createLevelPool, UNLIMITED_FLOW, type LevelPool } from './level-pool.ts';
import { FREE_TYPES } from './outlets.ts';
import { findRelease } from './level-target.ts';
import { settleFlows } from './plant-tables.ts';
import type { Turbines } from './turbines.ts';

export interface FilledPool extends Pool, Dam, Pick<LevelPool, 'route' | 'meansAlong' | 'releaseAt'> {
  readonly losses: Record<'evaporation' | 'rain' | 'seepage' | 'pumped' | 'unmet', Node>;
  /** The most that can be released without going below the dead level. */
  readonly releasable: Node;
  /** The most that the turbines can take without going below the minimum operating level. */
  readonly overMinimum: Node;
  /** The storage that each zone's top stands at, at the end of the step. */
  readonly zoneTops: readonly { readonly zone: Zone; readonly top: Node }[];
  isInZone(name: string): Condition;
  /** What the gates pass whatever the level does within the step, beside another release. */
  steadyGateCapacity(otherRelease: Node): Node;
  /** The level that drives a plant, if the step ends at a storage. */
  headwater(turbines: Turbines, endStorage: Node): Node;
  /** The total outflow and the end storage that a release would lead to, near enough for the head. */
  foresee(release: Operand): { readonly outflow: Node; readonly storage: Node };
}

/** Within a litre of a zone's top is still in that zone, so that following the curve does not flicker. */
const ON_THE_LINE = 1e-9;

export interface Arrivals {
  readonly inflow: Node;
  readonly pumped: Node;
  readonly expectedFilling?: Node;
}

export function fillPool(scope: Scope, dam: Dam, zones: readonly Zone[], arrivals: Arrivals): FilledPool {
  const { graph, volumeOf, flowOf } = scope;
  const { reservoir, storage, emptyStorage, deadStorage } = dam;
  const { inflow, pumped } = arrivals;

  // With no dam and no water left there is no lake, and so nothing for it to gain or lose.
  const ofLake = (volume: Node): Node =>
    graph.select(graph.or(dam.isInService, graph.less(emptyStorage, storage)), volume, 0);
  // 1 mm on 1 km² is 0.001 hm³.
  const onLake = (depthRate: Node): Node =>
    graph.multiply(ofLake(dam.area), graph.multiply(depthRate, graph.multiply(scope.days, 0.001)));
  const rain = onLake(graph.max(scope.amount(reservoir.rain, 'depthRate'), 0));
  const evaporation = graph.add(
    onLake(scope.amount(reservoir.evaporation, 'depthRate')),
    ofLake(volumeOf(scope.amount(reservoir.evaporationFlow, 'flow'))),
  );
  const seepage = ofLake(volumeOf(graph.max(scope.amount(reservoir.seepage, 'flow'), 0)));
  const before = graph.subtract(graph.add(storage, rain), volumeOf(pumped));
  const net = graph.subtract(graph.subtract(before, evaporation), seepage);
  // The inflow comes last, since it waits on the reservoirs upstream.
  const water = graph.max(graph.add(net, volumeOf(inflow)), emptyStorage);

  // What an empty lake cannot lose: first a negative inflow, then evaporation, then seepage.
  const gross = graph.subtract(graph.add(before, volumeOf(inflow)), emptyStorage);
  const held = graph.max(gross, graph.min(evaporation, 0));
  const evaporated = graph.min(evaporation, graph.max(gross, 0));
  const losses = {
    rain: flowOf(rain),
    pumped,
    unmet: flowOf(graph.subtract(held, gross)),
    evaporation: flowOf(evaporated),
    seepage: flowOf(graph.min(seepage, graph.excess(held, evaporated))),
  };

  const releasable = flowOf(deadStorage === 0 ? water : graph.excess(water, deadStorage));
  const wantedBypass = graph.select(dam.isInService, graph.max(scope.amount(reservoir.bypass, 'flow'), 0), 0);
  const bypass = graph.constantOf(wantedBypass) === 0 ? wantedBypass : graph.min(wantedBypass, releasable);
  const afterBypass = graph.subtract(water, volumeOf(bypass));

  const zoneTops = zones.map((zone) => {
    const top = scope.amount(zone.top, zone.measure === 'level' ? 'level' : 'volume');
    return { zone, top: zone.measure === 'level' ? dam.storageAt(top) : top };
  });
  function isInZone(name: string): Condition {
    const index = zones.findIndex((zone) => zone.name === name);
    if (index < 0) return graph.truth(false);
    const isAbove = ({ zone, top }: (typeof zoneTops)[number]): Condition => {
      const before = scope.previous(top, `top of the zone “${zone.name}” of “${zone.reservoir}”`);
      return graph.less(graph.add(before, ON_THE_LINE), storage);
    };
    const underTop = index === 0 ? graph.truth(true) : graph.not(isAbove(zoneTops[index]));
    return zoneTops.slice(index + 1).reduce((inside, below) => graph.and(inside, isAbove(below)), underTop);
  }

  const headwater: FilledPool['headwater'] = ({ plant }, endStorage) => {
    const mean = graph.multiply(graph.add(storage, plant.headAt === 'mean' ? endStorage : afterBypass), 0.5);
    return dam.levelAt(graph.min(mean, dam.ceiling));
  };

  const beyondBypass = graph.subtract(releasable, bypass);
  const levelPool = createLevelPool(scope, dam, afterBypass, beyondBypass);
  const { route, meansAlong, releaseAt } = levelPool;

  function spillBeside(release: Operand): Node {
    if (!dam.outlets.has(...FREE_TYPES)) return graph.node(0);
    const setting = graph.excess(release, bypass);
    const { spillway, overtopping } = route({ setting, steadyCapacity: setting });
    return graph.add(spillway, overtopping);
  }

  const foresee: FilledPool['foresee'] = (release) => {
    const possible = graph.min(release, releasable);
    const kept = graph.subtract(water, volumeOf(possible));
    const end = graph.min(graph.subtract(kept, volumeOf(spillBeside(possible))), dam.ceiling);
    return { outflow: flowOf(graph.subtract(water, end)), storage: end };
  };

  function steadyGateCapacity(otherRelease: Node): Node {
    const { outlets } = dam;
    if (!outlets.has('gated')) return graph.node(dam.turbines.length > 0 ? 0 : Infinity);
    if (dam.routesGates) return graph.node(0);
    // No gate draws the lake below its sill, so each shares the water above it with those higher up.
    const gates = outlets.ratings.filter(({ type }) => type === 'gated').sort((a, b) => b.sillStorage - a.sillStorage);
    return gates.reduce((higher, gate) => {
      const flow = graph.add(higher, gate.flowAt(storage));
      if (gate.sillStorage <= deadStorage) return flow;
      return graph.min(flow, graph.excess(flowOf(graph.subtract(water, gate.sillStorage)), otherRelease));
    }, graph.node(0));
  }

  const { minimumLevel, deadLevel, storageAt } = dam.geometry;
  const overMinimum =
    minimumLevel > deadLevel ? flowOf(graph.excess(afterBypass, storageAt(minimumLevel))) : graph.node(Infinity);

  function releaseFor(outflow: Node, end: Node): SteadyRelease {
    if (!dam.isRouted) return { value: outflow, setting: outflow };
    const isInLine = reservoir.turbinesInOutlets && dam.outlets.has('gated');
    const intakes = isInLine ? [] : dam.turbines.map((each) => each.intakeAt(headwater(each, end), outflow));
    const turbined = graph.min(graph.sum(intakes), overMinimum);
    const steadyCapacity = graph.add(turbined, steadyGateCapacity(graph.add(bypass, turbined)));
    const found = findRelease(scope, levelPool, {
      outflow: graph.subtract(outflow, bypass),
      storage: end,
      steadyCapacity,
    });
    return { value: graph.add(bypass, found.value), setting: graph.add(bypass, found.setting) };
  }

  const releaseUnder: Pool['releaseUnder'] = (law, least, most) => {
    const setting = most ? graph.excess(most, bypass) : graph.node(UNLIMITED_FLOW);
    const held = { ...law, inForce: graph.truth(true), least: graph.excess(least ?? 0, bypass) };
    return graph.add(bypass, route({ setting, law: held, steadyCapacity: setting }).release);
  };

  const availablePower = graph.sum(dam.turbines.map(({ mostPower }) => mostPower));

  /** Plants are loaded in order, each at the head that some flows of them all would leave it. */
  function loadPlants(power: Operand, flows: readonly Node[], leastRelease: Operand): Node[] {
    const { outflow, storage: end } = foresee(graph.max(graph.add(bypass, graph.sum(flows)), leastRelease));
    let rest = graph.node(power);
    return dam.turbines.map((turbines, index) => {
      const head = turbines.headAt(headwater(turbines, end), flows[index], outflow);
      const flow = turbines.flowFor(graph.min(rest, turbines.mostPower), head);
      // What the tables' rounding leaves over must not start the next plant.
      const left = graph.subtract(rest, turbines.powerOf(flow, head));
      rest = graph.select(graph.less(graph.multiply(rest, 1e-4), left), left, 0);
      return flow;
    });
  }

  /** Each plant's table gives its flow at the starting level. What the lake and other outflows do to the head corrects it. */
  function turbineFlowFor(power: Operand, leastRelease: Operand): Node {
    const { turbines } = dam;
    const atRest = turbines.map(() => graph.node(0));
    if (!turbines.some(({ headFollowsFlow }) => headFollowsFlow))
      return graph.sum(loadPlants(power, atRest, -Infinity));
    const estimates = turbines.map((each, index) => {
      const before = graph.sum(turbines.slice(0, index).map(({ mostPower }) => mostPower));
      return each.estimateFlow(graph.min(graph.excess(power, before), each.mostPower), dam.level);
    });
    const isCovered = (flows: Node[]): Condition =>
      graph.less(graph.add(bypass, graph.multiply(graph.sum(flows), 1.01)), leastRelease);
    return graph.sum(settleFlows(graph, estimates, (flows) => loadPlants(power, flows, leastRelease), isCovered));
  }
  const flowsByPower = new Map<string, Node>();

  return {
    ...dam,
    inflow,
    water,
    bypass,
    losses,
    releasable,
    zoneTops,
    availablePower,
    expectedFilling: arrivals.expectedFilling ?? dam.fillingAt(afterBypass),
    guideStorage: zoneTops.find(({ zone }) => zone.guide)?.top ?? dam.fullStorage,
    releaseToReach: (target) => releaseFor(flowOf(graph.subtract(water, target)), graph.node(target)),
    releaseForOutflow: (outflow) => releaseFor(outflow, graph.subtract(water, volumeOf(outflow))),
    releaseUnder,
    holdGates: (outlet, opening, count) =>
      holdingLaw({
        stances: stancesOf(graph, dam.outlets, outlet, opening, count),
        turbines: graph.node(0),
        outlets: graph.node(0),
      }),
    route,
    meansAlong,
    releaseAt,
    steadyGateCapacity,
    overMinimum,
    isInZone,
    headwater,
    foresee,
    turbineFlowFor: (power, leastRelease = -Infinity) =>
      remember(flowsByPower, `${graph.node(power).id} ${graph.node(leastRelease).id}`, () =>
        turbineFlowFor(power, leastRelease),
      ),
  };
}
