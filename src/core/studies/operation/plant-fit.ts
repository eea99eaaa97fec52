/** A plant's power at one level, as planes in turbine flow and other outflow, fitted to the simulator's own curve. */
import { extent } from '../../base/arrays.ts';
import type { Day } from '../../base/time.ts';
import { listsUnits, type Plant } from '../../engine/model.ts';
import { plantCurve } from '../../engine/simulation.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import { evenly, fitEnvelope, gridPoints, lowestPlane, type Plane } from './envelope.ts';

export interface PlantFit {
  readonly planes: readonly Plane[];
  readonly level: number;
  /** The share by which the power grows with each metre above that level: 1 / head. */
  readonly perMetre: number;
  readonly mostFlow: number;
  readonly mostPower: number;
  /** The most MW by which the planes promise too much, with nothing spilled. */
  readonly overestimate: number;
}

const ACCURACY = { tolerance: 0.002, most: 10 };

function otherOutflowSamples({ tailwater }: Plant): number[] {
  const [lowest, highest] = extent(tailwater.map(([, level]) => level));
  return evenly(0, highest > lowest ? tailwater[tailwater.length - 1][0] : 0, 3);
}

export function fitPlant(solver: Solver, plant: Plant, level: number, days: readonly [Day, Day] = [0, 0]): PlantFit {
  const { mostPower, ...curve } = plantCurve(plant, ...days);
  const mostFlow = curve.intakeAt(level);
  // The installed power is a bound of its own, so the planes need not round its corner.
  const uncapped = listsUnits(plant) ? curve : plantCurve({ ...plant, capacity: 1e9 }, ...days);
  const isHumped = listsUnits(plant) || plant.efficiency.length > 1 || plant.minimumLoad > 0;
  const isCurved = plant.headLoss !== 0 || plant.tailwater.length > 1;
  const axes = [evenly(0, mostFlow, isHumped ? 25 : isCurved ? 7 : 2), otherOutflowSamples(plant)];
  const powers = gridPoints(axes).map(([flow, other]) => uncapped.powerAt(flow, level, other));
  const planes = fitEnvelope(solver, axes, powers, ACCURACY);
  const errors = evenly(0, mostFlow, 9).map(
    (flow) => Math.min(mostPower, lowestPlane(planes, [flow, 0])) - curve.powerAt(flow, level, 0),
  );
  // Listed units keep their installed powers, which must not hide what the head does.
  const probed = listsUnits(plant) ? [level - 1, level] : [level, level + 1];
  const [here, higher] = probed.map((each) => uncapped.powerAt(mostFlow, each, 0));
  const perMetre = here > 0 ? higher / here - 1 : 0;
  return { planes, level, perMetre, mostFlow, mostPower, overestimate: Math.max(0, ...errors) };
}
