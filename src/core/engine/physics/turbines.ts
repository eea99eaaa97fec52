import { extent, sum } from '../../base/arrays.ts';
import { meanOverSteps, toDay, type Day } from '../../base/time.ts';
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
import type { Clock } from '../scope/scope.ts';
import { efficiencyTables, YIELD_CELLS } from './efficiency.ts';
import { lookUpFlow, lookUpIntake, settleFlows } from './plant-tables.ts';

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
}

export interface Turbines extends Characteristic {
  readonly plant: Plant;
  /** Whether the head changes with the release. */
  readonly headFollowsFlow: boolean;
  /** The flow that gives a power at a level, if the lake stays there and nothing else flows out. */
  estimateFlow(power: Operand, level: Operand): Node;
  /** The most that the turbines take at a level: their full flow, or less where that would pass the installed power. */
  intakeAt(level: Operand, totalOutflow: Operand): Node;
}

interface Service {
  /** The numbers of units that run at all, and which of them each step has. */
  readonly counts: readonly number[];
  readonly family: Operand;
  /** The share of the time for which those units run, and the share of the plant that this makes. */
  readonly timeShare: Operand;
  readonly share: Operand;
}

const fullService = (units: number): Service => ({ counts: [units], family: 0, timeShare: 1, share: 1 });

function unitsByDay({ outages, units }: Pick<Plant, 'outages' | 'units'>): (day: Day) => number {
  const spells = outages.map((outage) => ({ from: toDay(outage.from), to: toDay(outage.to), out: outage.units }));
  return (day) => Math.max(0, units - sum(spells.map(({ from, to, out }) => (from <= day && day <= to ? out : 0))));
}

/** An outage for part of a step counts as the whole units that run at all, each for a share of the time. */
function serviceOf({ graph, timeline }: Clock, { outages, units }: Plant): Service {
  if (outages.length === 0) return fullService(units);
  const available = meanOverSteps(timeline, unitsByDay({ outages, units }));
  const whole = available.map((count) => Math.ceil(count - 1e-9));
  const counts = [...new Set(whole)];
  return {
    counts,
    family: graph.input(whole.map((count) => counts.indexOf(count))),
    timeShare: graph.input(available.map((count, step) => count / whole[step] || 1)),
    share: graph.input(available.map((count) => count / units)),
  };
}

function tailwaterRating({ tailwater }: Plant): Curve {
  return { x: tailwater.map(([flow]) => flow), y: tailwater.map(([, level]) => level) };
}

function characterise(graph: Graph, plant: Plant, service: Service, headIsPositive: boolean): Characteristic {
  const { fullFlow, units, capacity, headLoss, minimumLoad } = plant;
  const tailwater = tailwaterRating(plant);
  const [leastEfficiency, bestEfficiency] = extent(plant.efficiency.map(([, efficiency]) => efficiency));
  const { counts, family, timeShare, share } = service;
  const rating = graph.multiply(fullFlow, timeShare);
  const [mostFlow, mostPower] = [graph.multiply(fullFlow, share), graph.multiply(capacity, share)];
  const tables = leastEfficiency === bestEfficiency ? undefined : efficiencyTables(plant, counts);
  const leastFlow = graph.multiply(rating, minimumLoad / units);
  const unitFlow = graph.multiply(rating, 1 / units);

  const grossHead: Characteristic['grossHead'] = (level, totalOutflow) =>
    graph.subtract(level, lookUp(graph, tailwater, totalOutflow));
  const headAt: Characteristic['headAt'] = (level, flow, totalOutflow) => netHead(grossHead(level, totalOutflow), flow);

  function netHead(gross: Node, flow: Operand): Node {
    const head = graph.subtract(gross, graph.multiply(headLoss / fullFlow ** 2, graph.multiply(flow, flow)));
    return headIsPositive ? head : graph.max(head, 0);
  }

  function powerOf(flow: Operand, head: Node): Node {
    const position = tables && graph.multiply(flow, graph.divide(tables.flowCells, rating));
    const efficiency =
      tables && position
        ? lookUpCells(graph, tables.efficiencyByFlow, tables.flowCells, family, position)
        : bestEfficiency;
    return graph.min(graph.multiply(graph.multiply(flow, graph.multiply(head, WATER_POWER)), efficiency), mostPower);
  }

  function flowAtSteadyEfficiency(power: Operand, head: Node): Node {
    const flow = graph.divide(power, graph.multiply(head, WATER_POWER * Math.max(bestEfficiency, 1e-9)));
    if (minimumLoad === 0) return flow;
    const running = graph.subtract(0, graph.unary('floor', graph.subtract(1e-9, graph.per(flow, unitFlow))));
    return graph.max(flow, graph.multiply(running, leastFlow));
  }

  function flowFor(power: Operand, head: Node): Node {
    const divisor = headIsPositive ? head : graph.max(head, 1e-9);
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

  function unitLoadAt(flow: Node): Node {
    const { runningByFlow, flowCells } = tables ?? efficiencyTables(plant, counts);
    const position = graph.multiply(flow, graph.divide(flowCells, rating));
    return graph.divide(flow, graph.multiply(unitFlow, lookUpCells(graph, runningByFlow, flowCells, family, position)));
  }

  const restingTailwater = interpolate(tailwater, 0);
  return { mostPower, mostFlow, restingTailwater, grossHead, netHead, headAt, powerOf, flowFor, usable, unitLoadAt };
}

/** `levels` bound the headwater, so that guards which can never act are left out. */
export function createTurbines(clock: Clock, plant: Plant, levels: readonly [number, number]): Turbines {
  const { graph } = clock;
  const { fullFlow, capacity, headLoss } = plant;
  const tailwater = tailwaterRating(plant);
  const [lowestTail, highestTail] = extent(tailwater.y);
  const [, bestEfficiency] = extent(plant.efficiency.map(([, efficiency]) => efficiency));
  const capacityCanBind = WATER_POWER * fullFlow * bestEfficiency * (levels[1] - lowestTail) > capacity;
  const characteristic = characterise(graph, plant, serviceOf(clock, plant), levels[0] - highestTail - headLoss > 0);
  const { mostFlow, mostPower, restingTailwater, grossHead, netHead, powerOf, flowFor } = characteristic;
  const whole = (own: Graph): Characteristic => characterise(own, plant, fullService(plant.units), false);
  const fullDrop = headLoss + interpolate(tailwater, fullFlow) - restingTailwater;

  function estimateFlow(power: Operand, level: Operand): Node {
    const head = graph.subtract(level, restingTailwater);
    if (fullDrop <= 0) return flowFor(power, netHead(head, 0));
    return graph.min(lookUpFlow(graph, plant, whole, fullDrop, power, head), mostFlow);
  }

  function intakeAt(level: Operand, totalOutflow: Operand): Node {
    if (!capacityCanBind) return mostFlow;
    const gross = grossHead(level, totalOutflow);
    const improve = (flow: Node): Node => {
      const head = netHead(gross, flow);
      return graph.select(graph.less(powerOf(mostFlow, head), mostPower), mostFlow, flowFor(mostPower, head));
    };
    if (headLoss === 0) return improve(mostFlow);
    if (plant.outages.length === 0) return lookUpIntake(graph, plant, whole, gross);
    return settleFlows(graph, [mostFlow], (flows) => flows.map(improve))[0];
  }

  const headFollowsFlow = plant.headAt === 'mean' || headLoss > 0 || highestTail > lowestTail;
  return { ...characteristic, plant, headFollowsFlow, estimateFlow, intakeAt };
}

/** The share of a step in which a plant has a certain number of units, and the plant that those make. */
export interface Spell {
  readonly share: Node;
  readonly turbines: Turbines;
}

/** With no storage, water that comes during an outage is lost, so each number of units is worked out apart. */
export function runOfRiverSpells(clock: Clock, plant: Plant): Spell[] {
  const { graph, timeline } = clock;
  const unitsOn = unitsByDay(plant);
  const counts = new Set(
    plant.outages.length > 0 ? timeline.dates.map((_, offset) => unitsOn(timeline.first + offset)) : [],
  );
  return [...counts.add(plant.units)].filter(Boolean).map((units) => {
    const part = units / plant.units;
    const smaller = {
      ...plant,
      units,
      outages: [],
      fullFlow: part * plant.fullFlow,
      capacity: part * plant.capacity,
      headLoss: part ** 2 * plant.headLoss,
    };
    return {
      share: graph.input(meanOverSteps(timeline, (day) => Number(unitsOn(day) === units))),
      turbines: createTurbines(clock, smaller, [plant.headwater, plant.headwater]),
    };
  });
}
