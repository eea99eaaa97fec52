/** A plant's power as hyperplanes in turbine flow, storage and other outflow, fitted to the simulator's own curve. */
import type { Day } from '../calendar/dates.ts';
import { createTimeline } from '../calendar/timeline.ts';
import { required } from '../errors.ts';
import { Graph, type Node } from '../kernel/graph.ts';
import type { Plant } from '../model/elements/index.ts';
import { createClock } from '../simulation/clock.ts';
import { createTurbines } from '../simulation/turbines.ts';
import { extent, mean } from '../statistics/summary.ts';
import { evenly, fitEnvelope, gridOf, lowestPlane, type Plane } from './envelope.ts';
import type { Solver } from './solver.ts';

export interface PlantCurve {
  readonly mostPower: number;
  /** `other` is the outflow beside this plant's, which raises the tailwater. */
  powerAt(flow: number, level: number, other: number): number;
  intakeAt(level: number): number;
}

/** With the units in service from `first` to `last`. A graph of one step folds to constants, so nothing is compiled. */
export function curveOf(plant: Plant, first: Day = 0, last: Day = first): PlantCurve {
  const step = { unit: 'day' as const, count: last - first + 1 };
  const clock = createClock(new Graph(1), createTimeline(first, last, step), step);
  const turbines = createTurbines(clock, plant, [-Infinity, Infinity]);
  const numberOf = (node: Node): number => required(clock.graph.constantOf(node), 'constant');
  return {
    mostPower: numberOf(turbines.mostPower),
    powerAt: (flow, level, other) =>
      numberOf(turbines.powerOf(turbines.usable(clock.graph.node(flow)), turbines.headAt(level, flow, flow + other))),
    intakeAt: (level) => numberOf(turbines.intakeAt(level, plant.fullFlow)),
  };
}

export interface PlantSite {
  readonly plant: Plant;
  readonly days: readonly [first: Day, last: Day];
  /** The storages that the fit must hold between. */
  readonly storages: readonly [lowest: number, highest: number];
  levelAt(storage: number): number;
}

export interface PlantFit {
  readonly planes: readonly Plane[];
  readonly mostFlow: number;
  readonly mostPower: number;
  /** The most MW by which the planes promise too much, with nothing spilled. */
  readonly overestimate: number;
}

const ACCURACY = { tolerance: 0.002, most: 10 };

function othersOf({ tailwater }: Plant): number[] {
  const [lowest, highest] = extent(tailwater.map(([, level]) => level));
  return evenly(0, highest > lowest ? tailwater[tailwater.length - 1][0] : 0, 3);
}

export function fitPlant(solver: Solver, site: PlantSite): PlantFit {
  const { plant, days, storages } = site;
  const { mostPower, ...curve } = curveOf(plant, ...days);
  const mostFlow = curve.intakeAt(site.levelAt(storages[0]));
  // The installed power is a bound of its own, so the planes need not round its corner.
  const uncapped = curveOf({ ...plant, capacity: 1e9 }, ...days);
  const isHumped = plant.efficiency.length > 1 || plant.minimumLoad > 0;
  const isCurved = plant.headLoss > 0 || plant.tailwater.length > 1;
  const axes = [evenly(0, mostFlow, isHumped ? 25 : isCurved ? 7 : 2), evenly(...storages, 3), othersOf(plant)];
  const powers = gridOf(axes).map(([flow, storage, other]) => uncapped.powerAt(flow, site.levelAt(storage), other));
  const planes = fitEnvelope(solver, axes, powers, ACCURACY);
  const errors = gridOf([evenly(0, mostFlow, 9), evenly(...storages, 5), [0]]).map(
    (point) => Math.min(mostPower, lowestPlane(planes, point)) - curve.powerAt(point[0], site.levelAt(point[1]), 0),
  );
  return { planes, mostFlow, mostPower, overestimate: Math.max(0, ...errors) };
}

export interface FitReport {
  readonly planes: number;
  /** As shares of the installed power, over all flows and levels of the fit with nothing spilled. */
  readonly meanError: number;
  readonly worstError: number;
  /** At the lowest, the middle and the highest storage. */
  readonly flows: readonly number[];
  readonly curves: readonly { readonly level: number; readonly real: number[]; readonly fitted: number[] }[];
}

export function reportFit(site: PlantSite, { planes, mostFlow, mostPower }: PlantFit): FitReport {
  const curve = curveOf(site.plant, ...site.days);
  const flows = evenly(0, mostFlow, 41);
  const curves = evenly(...site.storages, 9).map((storage) => ({
    level: site.levelAt(storage),
    real: flows.map((flow) => curve.powerAt(flow, site.levelAt(storage), 0)),
    fitted: flows.map((flow) => Math.min(mostPower, lowestPlane(planes, [flow, storage, 0]))),
  }));
  const errors = curves.flatMap(({ real, fitted }) =>
    real.map((power, at) => Math.abs(fitted[at] - power) / site.plant.capacity),
  );
  return {
    planes: planes.length,
    meanError: mean(errors),
    worstError: Math.max(...errors),
    flows,
    curves: curves.filter((_, index) => index % 4 === 0),
  };
}
