/** A reservoir's water in one step, before its rules are asked. */
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import type { Zone } from '../schema/zones.ts';
import type { Pool, Scope } from '../scope/scope.ts';
import type { Dam } from './dam.ts';
import { HEAD_ROUNDS, type Turbines } from './turbines.ts';

export interface FilledPool extends Pool, Dam {
  readonly losses: Record<'evaporation' | 'rain' | 'seepage' | 'pumped' | 'unmet', Node>;
  /** The most that can be released without going below the dead level. */
  readonly releasable: Node;
  /** The most that the turbines can take without going below the minimum operating level. */
  readonly overMinimum: Node;
  /** The storage that each zone's top stands at, at the end of the step. */
  readonly zoneTops: readonly { readonly zone: Zone; readonly top: Node }[];
  isInZone(name: string): Condition;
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

  // 1 mm on 1 km² is 0.001 hm³.
  const onLake = (depthRate: Node): Node =>
    graph.multiply(dam.area, graph.multiply(depthRate, graph.multiply(scope.days, 0.001)));
  const rain = onLake(graph.max(scope.amount(reservoir.rain, 'depthRate'), 0));
  const evaporation = graph.add(
    onLake(scope.amount(reservoir.evaporation, 'depthRate')),
    volumeOf(scope.amount(reservoir.evaporationFlow, 'flow')),
  );
  const seepage = volumeOf(graph.max(scope.amount(reservoir.seepage, 'flow'), 0));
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
  const wantedBypass = graph.max(scope.amount(reservoir.bypass, 'flow'), 0);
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

  const foresee: FilledPool['foresee'] = (release) => {
    const kept = graph.subtract(water, volumeOf(graph.min(release, releasable)));
    const end = graph.min(graph.subtract(kept, volumeOf(dam.outlets.freeFlowFrom(kept))), dam.ceiling);
    return { outflow: flowOf(graph.subtract(water, end)), storage: end };
  };

  const { minimumLevel, deadLevel, storageAt } = dam.geometry;
  const overMinimum =
    minimumLevel > deadLevel ? flowOf(graph.excess(afterBypass, storageAt(minimumLevel))) : graph.node(Infinity);

  /** Free spill does part of the work: its mean on the way to the target, by Simpson's rule. */
  function releaseToReach(target: Operand): Node {
    const [start, middle, end] = [storage, graph.multiply(graph.add(storage, target), 0.5), target].map(dam.freeFlowAt);
    const free = graph.multiply(graph.sum([start, graph.multiply(middle, 4), end]), 1 / 6);
    return graph.subtract(flowOf(graph.subtract(water, target)), free);
  }

  const availablePower = graph.sum(dam.turbines.map(({ mostPower }) => mostPower));

  function turbineFlowFor(power: Operand): Node {
    let flows = dam.turbines.map(() => graph.node(0));
    for (let round = 0; round < HEAD_ROUNDS; round++) {
      const { outflow, storage: end } = foresee(graph.add(bypass, graph.sum(flows)));
      let rest = graph.node(power);
      const next = dam.turbines.map((turbines, index) => {
        const head = turbines.headAt(headwater(turbines, end), flows[index], outflow);
        const flow = turbines.flowFor(graph.min(rest, turbines.mostPower), head);
        // What the tables' rounding leaves over must not start the next plant.
        const left = graph.subtract(rest, turbines.powerOf(flow, head));
        rest = graph.select(graph.less(graph.multiply(rest, 1e-4), left), left, 0);
        return flow;
      });
      // Where the head does not depend on the flow, the second round builds the first one's nodes again.
      if (next.every(({ id }, index) => id === flows[index].id)) break;
      flows = next;
    }
    return graph.sum(flows);
  }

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
    releaseToReach,
    overMinimum,
    isInZone,
    headwater,
    foresee,
    turbineFlowFor,
  };
}
