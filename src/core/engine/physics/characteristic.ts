import { extent } from '../../base/arrays.ts';
import { WATER_POWER } from '../../base/units.ts';
import {
  interpolate,
  lookUp,
  lookUpCells,
  type Curve,
  type Graph,
  type Node,
  type Operand,
} from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import { fixedValue, type Value } from '../schema/values.ts';
import { efficiencyTables, YIELD_CELLS } from './efficiency.ts';

/** A plant's physics: P = ρ g · flow · efficiency(flow) · head, capped at the power of the units in service. */
export interface Characteristic {
  /** Of the units in service. */
  readonly mostPower: Node;
  readonly mostFlow: Node;
  /** The tailwater's level with no outflow. */
  readonly restingTailwater: number;
  grossHead(level: Operand, totalOutflow: Operand): Node;
  netHead(grossHead: Node, flow: Operand): Node;
  headAt(level: Operand, flow: Operand, totalOutflow: Operand): Node;
  powerOf(flow: Operand, head: Node): Node;
  /** The least flow that gives a power, or the most that is of use if none does. */
  flowFor(power: Operand, head: Node): Node;
  /** The part of a flow that the units can take without one running under its minimum load. */
  usable(flow: Node): Node;
  /** The load of each running unit, at which its efficiency is read. */
  unitLoadAt(flow: Node): Node;
  /** The number of units that run. */
  runningAt(flow: Node): Node;
}

export interface Service {
  /** The numbers of units that run at all, and which of them each step has. */
  readonly counts: readonly number[];
  readonly family: Operand;
  /** The share of the time for which those units run, and the share of the plant that this makes. */
  readonly timeShare: Operand;
  readonly share: Operand;
}

/** A lake that backs up to the plant. */
export interface TailLake {
  level(): Node;
  /** Whether the rating holds where it is the higher. */
  readonly withRating: boolean;
}

export function tailwaterRating({ tailwater }: Plant): Curve {
  return { x: tailwater.map(([flow]) => flow), y: tailwater.map(([, level]) => level) };
}

export function characterise(
  graph: Graph,
  plant: Plant,
  service: Service,
  headIsPositive: boolean,
  lake?: TailLake,
  value: (given: Value) => Operand = fixedValue,
): Characteristic {
  const { fullFlow, units, capacity, minimumLoad } = plant;
  const lossFactor = graph.divide(value(plant.headLoss), fullFlow ** 2);
  /** Scaling the efficiency is the same as scaling the head that drives the turbines. */
  const driving = (head: Node): Node => graph.multiply(head, value(plant.efficiencyFactor ?? 1));
  const tailwater = tailwaterRating(plant);
  const [leastEfficiency, bestEfficiency] = extent(plant.efficiency.map(([, efficiency]) => efficiency));
  const { counts, family, timeShare, share } = service;
  const rating = graph.multiply(fullFlow, timeShare);
  const [mostFlow, mostPower] = [graph.multiply(fullFlow, share), graph.multiply(capacity, share)];
  const tables = leastEfficiency === bestEfficiency ? undefined : efficiencyTables(plant, counts);
  const leastFlow = graph.multiply(rating, minimumLoad / units);
  const unitFlow = graph.multiply(rating, 1 / units);

  function tailwaterAt(totalOutflow: Operand): Node {
    const rated = lookUp(graph, tailwater, totalOutflow);
    if (!lake) return rated;
    return lake.withRating ? graph.max(lake.level(), rated) : lake.level();
  }

  const grossHead: Characteristic['grossHead'] = (level, totalOutflow) =>
    graph.subtract(level, tailwaterAt(totalOutflow));
  const headAt: Characteristic['headAt'] = (level, flow, totalOutflow) => netHead(grossHead(level, totalOutflow), flow);

  function netHead(gross: Node, flow: Operand): Node {
    const head = graph.subtract(gross, graph.multiply(lossFactor, graph.multiply(flow, flow)));
    return headIsPositive ? head : graph.max(head, 0);
  }

  function powerOf(flow: Operand, head: Node): Node {
    const position = tables && graph.multiply(flow, graph.divide(tables.flowCells, rating));
    const efficiency =
      tables && position
        ? lookUpCells(graph, tables.efficiencyByFlow, tables.flowCells, family, position)
        : bestEfficiency;
    return graph.min(
      graph.multiply(graph.multiply(flow, graph.multiply(driving(head), WATER_POWER)), efficiency),
      mostPower,
    );
  }

  function flowAtSteadyEfficiency(power: Operand, head: Node): Node {
    const flow = graph.divide(power, graph.multiply(head, WATER_POWER * Math.max(bestEfficiency, 1e-9)));
    if (minimumLoad === 0) return flow;
    const running = graph.subtract(0, graph.unary('floor', graph.subtract(1e-9, graph.per(flow, unitFlow))));
    return graph.max(flow, graph.multiply(running, leastFlow));
  }

  function flowFor(power: Operand, head: Node): Node {
    const divisor = driving(headIsPositive ? head : graph.max(head, 1e-9));
    let flow: Node;
    if (tables) {
      const perCell = graph.multiply(rating, (WATER_POWER * tables.topYield) / YIELD_CELLS);
      const position = graph.min(graph.divide(power, graph.multiply(divisor, perCell)), YIELD_CELLS);
      flow = graph.multiply(rating, lookUpCells(graph, tables.flowByYield, YIELD_CELLS, family, position));
      if (minimumLoad > 0) flow = graph.select(graph.less(0, power), flow, 0);
    } else flow = flowAtSteadyEfficiency(power, divisor);
    flow = graph.min(flow, mostFlow);
    return headIsPositive ? flow : graph.select(graph.less(0, head), flow, 0);
  }

  function usable(flow: Node): Node {
    if (minimumLoad === 0) return flow;
    const running = graph.unary('floor', graph.add(graph.per(flow, leastFlow), 1e-9));
    return graph.min(flow, graph.multiply(running, unitFlow));
  }

  function runningIn(flow: Node): Node {
    const { runningByFlow, flowCells } = tables ?? efficiencyTables(plant, counts);
    const position = graph.multiply(flow, graph.divide(flowCells, rating));
    return lookUpCells(graph, runningByFlow, flowCells, family, position);
  }

  const unitLoadAt = (flow: Node): Node => graph.divide(flow, graph.multiply(unitFlow, runningIn(flow)));
  // A flow that just fills some units lies on the border of a cell, and must not start another.
  const runningAt = (flow: Node): Node =>
    graph.select(graph.less(1e-9 * fullFlow, flow), runningIn(graph.multiply(flow, 1 - 1e-9)), 0);

  const restingTailwater = interpolate(tailwater, 0);
  return {
    mostPower,
    mostFlow,
    restingTailwater,
    grossHead,
    netHead,
    headAt,
    powerOf,
    flowFor,
    usable,
    unitLoadAt,
    runningAt,
  };
}
