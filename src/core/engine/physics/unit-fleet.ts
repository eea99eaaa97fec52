/** A plant's listed units within a step: which run, and what each takes and gives. */
import { sum } from '../../base/arrays.ts';
import { POWER_TOLERANCE, WATER_POWER } from '../../base/units.ts';
import {
  lookUp,
  lookUpSurface,
  safeIndex,
  type Condition,
  type Graph,
  type Node,
  type Operand,
} from '../../numerics/kernel.ts';
import type { Plant, UnitGroup } from '../schema/elements/plant.ts';
import { tableSurface } from '../schema/two-way-table.ts';
import { allowedBands, hasLeastLoad, listUnits, type Unit } from '../schema/units.ts';
import type { Clock } from '../scope/scope.ts';
import { meanOverOutages } from './outages.ts';
import { ROUNDING, type Commitment } from './unit-commitment.ts';
import { unitCurve } from './unit-curves.ts';
import { flowAtCapacityCurve, TABLE_SPACING, unitTables } from './unit-tables.ts';

/** Each unit's flow as a rule has set it, in place of the combination that yields most. */
export interface SetFlows {
  readonly inForce: Condition;
  readonly flows: readonly Node[];
}

export type UnitShare = Record<'flow' | 'power', Node>;

export interface Fleet {
  readonly units: readonly Unit[];
  /** The share of the step for which each unit is in service. */
  readonly inService: readonly Node[];
  readonly mostFlow: Node;
  readonly mostPower: Node;
  /** Set flows choose the units that run, wherever those can take the plant's flow. */
  share(flow: Operand, head: Node, set?: SetFlows): UnitShare[];
  /** The band in which each unit runs at its flow, and (0, 0) at rest. */
  bandsAround(flows: readonly Node[]): Record<'least' | 'most', Node[]>;
  /** Whether the units can take a flow together, within the bands of their own flows. */
  canTake(flows: readonly Node[], flow: Node): Condition;
  powerOf(flow: Operand, head: Node, set?: SetFlows): Node;
  usable(flow: Node): Node;
  flowFor(power: Operand, head: Node): Node;
  /** The flow at which every unit is at its installed power or its full flow. */
  intakeAt(head: Node): Node;
  /** Improves `flows` towards the least that are allowed and give each unit its load, or its `given` flow if it has one. */
  flowsForLoads(loads: readonly Node[], flows: readonly Node[], head: Node, given?: readonly Node[]): Node[];
}

/** A share of a power within which a flow counts as giving it. */
const NEAR_ENOUGH = 5e-5;
const MOST_CORRECTIONS = 10;

/** Each unit's share of each step in service, and the distinct sets that those make. */
export function serviceByStep(
  { timeline }: Clock,
  units: readonly Unit[],
): { shares: Float64Array[]; sets: number[][]; setByStep: Float64Array } {
  const shares = units.map(({ group, place }) =>
    group.outages.length === 0
      ? new Float64Array(timeline.count).fill(1)
      : meanOverOutages(timeline, { outages: group.outages, units: group.count }, (count) => Number(place < count)),
  );
  // A table's place rounds its look-ups, so the whole fleet's is first however the run begins.
  const sets = [units.map(() => 1)];
  const places = new Map([[sets[0].join(), 0]]);
  const setByStep = new Float64Array(timeline.count);
  for (let step = 0; step < timeline.count; step++) {
    if (step > 0 && shares.every((own) => own[step] === own[step - 1])) setByStep[step] = setByStep[step - 1];
    else {
      const set = shares.map((own) => own[step]);
      if (!places.has(set.join())) places.set(set.join(), sets.push(set) - 1);
      setByStep[step] = places.get(set.join()) ?? 0;
    }
  }
  return { shares, sets, setByStep };
}

/** A unit's flow as a share of its full flow, or `atRest` while it stands still. */
export function runningLoad(graph: Graph, { fullFlow }: UnitGroup, flow: Node, inService: Node, atRest: number): Node {
  return graph.select(
    graph.less(ROUNDING * fullFlow, flow),
    graph.divide(flow, graph.multiply(fullFlow, inService)),
    atRest,
  );
}

export function createFleet(clock: Clock, plant: Plant, highestHead: number): Fleet {
  const { graph } = clock;
  const units = listUnits(plant);
  const { shares, sets, setByStep } = serviceByStep(clock, units);
  const tables = unitTables(units, sets, highestHead);
  const [inService, setInService] = [shares.map((own) => graph.input(own)), graph.input(setByStep)];
  const fullFlow = sum(units.map(({ group }) => group.fullFlow));
  const slack = 4 * ROUNDING * fullFlow;
  const bands = units.map(({ group }, unit) =>
    allowedBands(group).map((band) => band.map((flow) => graph.multiply(flow, inService[unit]))),
  );
  const mostFlow = graph.sum(bands.map((own) => own[own.length - 1][1]));

  const within = (table: Node, share: Node): Node =>
    graph.add(graph.multiply(table, TABLE_SPACING), graph.clamp(share, 0, TABLE_SPACING - 1));
  const tableAt = (head: Node): Node =>
    graph.add(graph.multiply(setInService, tables.heads.length), lookUp(graph, tables.nearestHead, head));

  function efficiencyAt(unit: number, flow: Node, head: Node): Node {
    const { efficiency, efficiencyByHead, fullFlow: own } = units[unit].group;
    const load = graph.per(flow, graph.max(graph.multiply(own, inService[unit]), 1e-12));
    if (efficiencyByHead) return lookUpSurface(graph, tableSurface(efficiencyByHead), head, load);
    return lookUp(graph, { x: efficiency.map(([at]) => at), y: efficiency.map(([, value]) => value) }, load);
  }

  function flowAtCapacity(unit: number, head: Node): Node {
    const { group } = units[unit];
    const { ratedHead } = unitCurve(group);
    const ratio = graph.divide(ratedHead, graph.max(head, ratedHead));
    const flow = ratedHead >= highestHead ? group.fullFlow : lookUp(graph, flowAtCapacityCurve(group), ratio);
    return graph.multiply(flow, inService[unit]);
  }

  /** The highest band that begins at or under a flow, or else the first. */
  const bandAt = (unit: number, flow: Node): Node[] =>
    bands[unit].reduce((lower, band) =>
      band.map((edge, end) => graph.select(graph.lessOrEqual(band[0], graph.add(flow, slack)), edge, lower[end])),
    );

  function unitIntake(unit: number, head: Node): Node {
    const flow = flowAtCapacity(unit, head);
    const [least, most] = bandAt(unit, flow);
    return graph.clamp(flow, least, most);
  }

  const bandsAround: Fleet['bandsAround'] = (flows) => {
    const [least, most] = [0, 1].map((end) =>
      flows.map((own, unit) => graph.select(graph.less(slack, own), bandAt(unit, own)[end], 0)),
    );
    return { least, most };
  };

  const canTake: Fleet['canTake'] = (flows, flow) => {
    const { least, most } = bandsAround(flows);
    return graph.and(
      graph.lessOrEqual(graph.sum(least), graph.add(flow, slack)),
      graph.lessOrEqual(flow, graph.add(graph.sum(most), slack)),
    );
  };

  function commitmentFor(flow: Node, head: Node, set?: SetFlows): Record<keyof Commitment, Node[]> {
    const found = lookUp(graph, tables.rowByFlow, within(tableAt(head), graph.multiply(flow, 1 / fullFlow)));
    const row = safeIndex(graph, found, tables.commitments.most[0].length - 1);
    const read = (key: keyof Commitment): Node[] => tables.commitments[key].map((column) => graph.gather(column, row));
    const best = { least: read('least'), target: read('target'), most: read('most') };
    if (!set) return best;
    const { least, most } = bandsAround(set.flows);
    const fits = canTake(set.flows, flow);
    const choose = (given: readonly Node[], otherwise: Node[]): Node[] =>
      given.map((node, unit) => graph.select(graph.and(set.inForce, fits), node, otherwise[unit]));
    return { least: choose(least, best.least), target: choose(set.flows, best.target), most: choose(most, best.most) };
  }

  const share: Fleet['share'] = (given, head, set) => {
    const flow = graph.node(given);
    const { least, target, most } = commitmentFor(flow, head, set);
    const capped = units.map((_, unit) => graph.clamp(flowAtCapacity(unit, head), least[unit], most[unit]));
    // The same rungs as those on which the table was made.
    const rungs = [least, target.map((own, unit) => graph.min(own, capped[unit])), capped, most];
    const totals = rungs.map((flows) => graph.sum(flows));
    const climbed = totals
      .slice(1)
      .map((total, rung) =>
        graph.clamp(
          graph.divide(graph.subtract(flow, totals[rung]), graph.max(graph.subtract(total, totals[rung]), 1e-12)),
          0,
          1,
        ),
      );
    // A mean flow that no combination takes is that of the next one, running for a part of the step.
    const running = graph.clamp(graph.divide(graph.add(flow, 1e-12), graph.add(totals[0], 1e-12)), 0, 1);
    const time = graph.select(graph.less(0, flow), running, 0);
    return units.map(({ group }, unit) => {
      const rises = climbed.map((part, rung) =>
        graph.multiply(part, graph.subtract(rungs[rung + 1][unit], rungs[rung][unit])),
      );
      const own = graph.sum([least[unit], ...rises]);
      const power = graph.multiply(
        graph.multiply(own, graph.multiply(head, WATER_POWER)),
        efficiencyAt(unit, own, head),
      );
      const capacity = graph.multiply(group.capacity, inService[unit]);
      return { flow: graph.multiply(time, own), power: graph.multiply(time, graph.min(power, capacity)) };
    });
  };

  const powerOf: Fleet['powerOf'] = (flow, head, set) => graph.sum(share(flow, head, set).map(({ power }) => power));
  const intakeAt: Fleet['intakeAt'] = (head) => graph.sum(units.map((_, unit) => unitIntake(unit, head)));

  function usable(flow: Node): Node {
    if (!hasLeastLoad(plant)) return graph.min(flow, mostFlow);
    const most = lookUp(graph, tables.usableFlow, within(setInService, graph.multiply(flow, 1 / fullFlow)));
    return graph.min(flow, most);
  }

  /** The table is of the nearest head, so what is asked of it is corrected until the power at this head is right. */
  function flowFor(power: Operand, head: Node): Node {
    const [table, intake] = [tableAt(head), intakeAt(head)];
    const { enough } = graph.repeat<'asked' | 'last' | 'enough'>({
      enters: graph.and(graph.less(0, power), graph.less(0, head)),
      mostRounds: MOST_CORRECTIONS,
      initial: {
        asked: graph.divide(power, graph.multiply(graph.max(head, 1e-9), WATER_POWER * fullFlow)),
        last: -1,
        enough: intake,
      },
      round({ asked, last, enough: before }) {
        const flow = usable(graph.min(lookUp(graph, tables.flowByYield, within(table, asked)), intake));
        const ratio = graph.divide(power, graph.max(powerOf(flow, head), 1e-12));
        const isEnough = graph.less(ratio, 1 + NEAR_ENOUGH);
        const hasMoved = graph.less(slack, graph.unary('abs', graph.subtract(flow, last)));
        const couldBeLess = graph.and(graph.less(ratio, 1 - NEAR_ENOUGH), hasMoved);
        const couldBeMore = graph.and(graph.not(isEnough), graph.less(graph.add(flow, slack), before));
        return {
          next: {
            asked: graph.multiply(asked, graph.min(ratio, 2)),
            last: flow,
            enough: graph.select(isEnough, graph.min(flow, before), before),
          },
          repeats: graph.or(couldBeLess, couldBeMore),
        };
      },
    });
    return graph.select(graph.and(graph.less(0, power), graph.less(0, head)), enough, 0);
  }

  const flowsForLoads: Fleet['flowsForLoads'] = (loads, flows, head, given) =>
    loads.map((load, unit) => {
      const perFlow = graph.multiply(graph.multiply(head, WATER_POWER), efficiencyAt(unit, flows[unit], head));
      const forLoad = graph.divide(load, graph.max(perFlow, 1e-12));
      const needed = given ? graph.select(graph.less(0, given[unit]), given[unit], forLoad) : forLoad;
      // A load at the very top of a band must not be pushed over the rough zone by the tables' rounding.
      const allowed = bands[unit].reduceRight(
        (higher, [least, most]) =>
          graph.select(
            graph.lessOrEqual(needed, graph.multiply(most, 1 + POWER_TOLERANCE)),
            graph.clamp(needed, least, most),
            higher,
          ),
        graph.node(Infinity),
      );
      return graph.select(
        graph.and(graph.less(1e-9, given ? graph.max(load, given[unit]) : load), graph.less(0, head)),
        graph.min(allowed, unitIntake(unit, head)),
        0,
      );
    });

  const mostPower = graph.sum(units.map(({ group }, unit) => graph.multiply(group.capacity, inService[unit])));
  return {
    units,
    inService,
    mostFlow,
    mostPower,
    share,
    bandsAround,
    canTake,
    powerOf,
    usable,
    flowFor,
    intakeAt,
    flowsForLoads,
  };
}
