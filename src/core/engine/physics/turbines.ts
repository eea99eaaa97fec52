import { extent } from '../../base/arrays.ts';
import { WATER_POWER } from '../../base/units.ts';
import { interpolate, type Graph, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import { listsUnits, wholePlant } from '../schema/units.ts';
import { variableOf } from '../schema/values.ts';
import type { Clock, Scope } from '../scope/scope.ts';
import { characterise, tailwaterRating, type Characteristic, type Service, type TailLake } from './characteristic.ts';
import { meanOverOutages } from './outages.ts';
import { lookUpFlow, lookUpIntake, settleFlows } from './plant-tables.ts';
import { createFleet, type Fleet } from './unit-fleet.ts';

export interface Turbines extends Characteristic {
  /** With its totals filled in: see `wholePlant`. */
  readonly plant: Plant;
  /** Where its units are listed. */
  readonly fleet?: Fleet;
  /** Whether the head changes with the release. */
  readonly headFollowsFlow: boolean;
  /** The flow that gives a power at a level, if the lake stays there and nothing else flows out. */
  estimateFlow(power: Operand, level: Operand): Node;
  /** The most that the turbines take at a level: their full flow, or less where that would pass the installed power. */
  intakeAt(level: Operand, totalOutflow: Operand): Node;
}

const fullService = (units: number): Service => ({ counts: [units], family: 0, timeShare: 1, share: 1 });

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

/** What a plant needs of a run. A scope's signals give the lake below as it stood when the step began. */
type PlantScope = Clock & Pick<Scope, 'signal' | 'value'>;

/** The lake is read when a head is asked for, since its dam may be made after this plant. */
function lakeBelow(scope: PlantScope, { lakeBelow: name, tailwaterFrom }: Plant): TailLake | undefined {
  if (name === undefined || tailwaterFrom === 'rating') return undefined;
  return { level: () => scope.signal(variableOf(name, 'level')), withRating: tailwaterFrom === 'higher' };
}

/** The head is that of the plant as a whole, and the rest is its units'. */
function createListedTurbines(scope: PlantScope, listed: Plant, highestLevel: number): Turbines {
  const { graph } = scope;
  const plant = wholePlant(listed);
  const lake = lakeBelow(scope, plant);
  const whole = characterise(graph, plant, fullService(plant.units), false, lake, scope.value);
  const lowestTail = lake && !lake.withRating ? -Infinity : extent(tailwaterRating(plant).y)[0];
  const fleet = createFleet(scope, listed, highestLevel - lowestTail);
  const { mostFlow, mostPower, powerOf, flowFor, usable } = fleet;

  function intakeAt(level: Operand, totalOutflow: Operand): Node {
    const gross = whole.grossHead(level, totalOutflow);
    const improve = (flow: Node): Node => fleet.intakeAt(whole.netHead(gross, flow));
    return plant.headLoss === 0 ? improve(mostFlow) : settleFlows(graph, [mostFlow], (flows) => flows.map(improve))[0];
  }

  const estimateFlow: Turbines['estimateFlow'] = (power, level) =>
    graph.min(whole.flowFor(power, whole.headAt(level, 0, 0)), mostFlow);
  const ofUnits = { fleet, mostFlow, mostPower, powerOf, flowFor, usable };
  return { ...whole, ...ofUnits, plant, headFollowsFlow: true, estimateFlow, intakeAt };
}

/** `levels` bound the headwater, so that guards which can never act are left out. */
export function createTurbines(clock: PlantScope, given: Plant, levels: readonly [number, number]): Turbines {
  if (listsUnits(given)) return createListedTurbines(clock, given, levels[1]);
  const { graph } = clock;
  const plant = wholePlant(given);
  const lake = lakeBelow(clock, plant);
  const { fullFlow, capacity } = plant;
  // Tables made before the run, and guards left out, hold for one loss and the plant's own efficiency.
  const isTabulated = typeof plant.headLoss === 'number' && plant.efficiencyFactor === undefined;
  const headLoss = typeof plant.headLoss === 'number' ? plant.headLoss : Infinity;
  const tailwater = tailwaterRating(plant);
  const [lowestTail, highestTail] = extent(tailwater.y);
  const [, bestEfficiency] = extent(plant.efficiency.map(([, efficiency]) => efficiency));
  const capacityCanBind =
    lake !== undefined || !isTabulated || WATER_POWER * fullFlow * bestEfficiency * (levels[1] - lowestTail) > capacity;
  const headIsPositive = !lake && levels[0] - highestTail - headLoss > 0;
  const characteristic = characterise(graph, plant, serviceOf(clock, plant), headIsPositive, lake, clock.value);
  const { mostFlow, mostPower, restingTailwater, grossHead, netHead, powerOf, flowFor } = characteristic;
  const whole = (own: Graph): Characteristic => characterise(own, plant, fullService(plant.units), false);
  const fullDrop = headLoss + interpolate(tailwater, fullFlow) - restingTailwater;

  function estimateFlow(power: Operand, level: Operand): Node {
    const head = lake ? grossHead(level, 0) : graph.subtract(level, restingTailwater);
    if (fullDrop <= 0 || !isTabulated) return flowFor(power, netHead(head, 0));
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
    if (plant.outages.length === 0 && isTabulated) return lookUpIntake(graph, plant, whole, gross);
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
export function runOfRiverSpells(clock: PlantScope, plant: Plant): Spell[] {
  const { graph, timeline } = clock;
  if (listsUnits(plant))
    return [{ share: graph.node(1), turbines: createListedTurbines(clock, plant, plant.headwater) }];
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
      headLoss: typeof plant.headLoss === 'number' ? part ** 2 * plant.headLoss : { ...plant.headLoss },
    };
    // A tunable loss is that at the whole plant's full flow too.
    const value: Scope['value'] = (given) =>
      graph.multiply(clock.value(given), typeof given !== 'number' && given === smaller.headLoss ? part ** 2 : 1);
    return {
      share: graph.input(meanOverOutages(timeline, plant, (count) => Number(count === units))),
      turbines: createTurbines({ ...clock, value }, smaller, [plant.headwater, plant.headwater]),
    };
  });
}
