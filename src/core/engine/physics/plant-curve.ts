/** The simulator's own plant as plain functions, for studies that work outside a run. */
import { required } from '../../base/errors.ts';
import { createTimeline, type Day } from '../../base/time.ts';
import { DAY_ENERGY, DAY_VOLUME } from '../../base/units.ts';
import { Graph, type Node } from '../../numerics/kernel.ts';
import type { Plant } from '../schema/elements/index.ts';
import type { Network } from '../schema/network.ts';
import { wholePlant, withoutOutages } from '../schema/units.ts';
import { fixedValue, type Value } from '../schema/values.ts';
import { createClock } from '../scope/clock.ts';
import { createTurbines } from './turbines.ts';

export interface PlantCurve {
  readonly mostPower: number;
  /** `other` is the outflow beside this plant's, which raises the tailwater. */
  powerAt(flow: number, level: number, other: number): number;
  intakeAt(level: number): number;
  /** The most of a flow that the units can take, given their least loads. */
  readonly usable: (flow: number) => number;
}

/** The plant with its totals, and with the lake below it held full, so that its tailwater needs no run. */
export function plantAtRest(given: Plant, network: Network): Plant {
  const { lakeBelow, tailwaterFrom, ...plant } = wholePlant(given);
  const lake = network.find(lakeBelow);
  if (lake?.kind !== 'reservoir' || lake.table.length === 0 || tailwaterFrom === 'rating') return plant;
  const full = typeof lake.fullLevel === 'number' ? lake.fullLevel : lake.table[lake.table.length - 1][0];
  const tailwater = plant.tailwater.map(([flow, level]) => [flow, tailwaterFrom ? Math.max(level, full) : full]);
  return { ...plant, tailwater };
}

function lacksLake(): never {
  throw new Error('A plant with a lake below needs plantAtRest outside a run.');
}

/** With the units in service from `first` to `last`. A graph of one step folds to constants, so nothing is compiled. */
export function plantCurve(plant: Plant, first: Day = 0, last: Day = first): PlantCurve {
  const step = { unit: 'day' as const, count: last - first + 1 };
  const clock = createClock(new Graph(1), createTimeline(first, last, step), step);
  const value = (given: Value): Node => clock.graph.node(fixedValue(given));
  const turbines = createTurbines({ ...clock, signal: lacksLake, value }, plant, [-Infinity, Infinity]);
  const numberOf = (node: Node): number => required(clock.graph.constantOf(node), 'constant');
  return {
    mostPower: numberOf(turbines.mostPower),
    powerAt: (flow, level, other) =>
      numberOf(turbines.powerOf(turbines.usable(clock.graph.node(flow)), turbines.headAt(level, flow, flow + other))),
    usable: (flow) => numberOf(turbines.usable(clock.graph.node(flow))),
    intakeAt: (level) => numberOf(turbines.intakeAt(level, turbines.plant.fullFlow)),
  };
}

/** The energy in stored water: the MWh that 1 hm³ makes at this level, with every unit in service and at full flow. */
export function energyPerVolume(plant: Plant, level: number): number {
  const curve = plantCurve(withoutOutages(plant));
  const flow = curve.intakeAt(level);
  return flow > 0 ? (curve.powerAt(flow, level, 0) * (1000 * DAY_ENERGY)) / (flow * DAY_VOLUME) : 0;
}
