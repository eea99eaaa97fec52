import { extent, sum } from '../../base/arrays.ts';
import { clockSpan, cutsOfSpans, meanOverSteps, spanHolds, type Day, type Timeline } from '../../base/time.ts';
import { WATER_POWER } from '../../base/units.ts';
import { interpolate, type Graph, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import type { Clock } from '../scope/scope.ts';
import { characterise, tailwaterRating, type Characteristic, type Service } from './characteristic.ts';
import { lookUpFlow, lookUpIntake, settleFlows } from './plant-tables.ts';

export interface Turbines extends Characteristic {
  readonly plant: Plant;
  /** Whether the head changes with the release. */
  readonly headFollowsFlow: boolean;
  /** The flow that gives a power at a level, if the lake stays there and nothing else flows out. */
  estimateFlow(power: Operand, level: Operand): Node;
  /** The most that the turbines take at a level: their full flow, or less where that would pass the installed power. */
  intakeAt(level: Operand, totalOutflow: Operand): Node;
}

const fullService = (units: number): Service => ({ counts: [units], family: 0, timeShare: 1, share: 1 });

/** The mean over each step of something that follows from the number of units in service. */
function meanOverOutages(
  timeline: Timeline,
  { outages, units }: Plant,
  valueFor: (units: number) => number,
): Float64Array {
  const spans = outages.map(({ from, to, fromTime, toTime }) => clockSpan(from, to, fromTime, toTime));
  const unitsOut = (day: Day, minute: number): number =>
    sum(spans.map((span, index) => (spanHolds(span, day, minute) ? outages[index].units : 0)));
  return meanOverSteps(
    timeline,
    (day, minute) => valueFor(Math.max(0, units - unitsOut(day, minute))),
    cutsOfSpans(spans),
  );
}

/** An outage for part of a step counts as the whole units that run at all, each for a share of the time. */
function serviceOf({ graph, timeline }: Clock, plant: Plant): Service {
  const { outages, units } = plant;
  if (outages.length === 0) return fullService(units);
  const available = meanOverOutages(timeline, plant, (count) => count);
  const whole = available.map((count) => Math.ceil(count - 1e-9));
  const counts = [...new Set(whole)];
  return {
    counts,
    family: graph.input(whole.map((count) => counts.indexOf(count))),
    timeShare: graph.input(available.map((count, step) => count / whole[step] || 1)),
    share: graph.input(available.map((count) => count / units)),
  };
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
  const counts = new Set<number>();
  if (plant.outages.length > 0) meanOverOutages(timeline, plant, (count) => counts.add(count).size);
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
      share: graph.input(meanOverOutages(timeline, plant, (count) => Number(count === units))),
      turbines: createTurbines(clock, smaller, [plant.headwater, plant.headwater]),
    };
  });
}
