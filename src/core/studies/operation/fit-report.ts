/** How far the programme's planes are from a plant's real curve. */
import { mean } from '../../base/arrays.ts';
import { plantAtRest, plantCurve } from '../../engine/simulation.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { evenly, lowestPlane } from './envelope.ts';
import { findStore, firstPlanes, laterPlanes, pointAt, type PlantStep, type PowerPlanes } from './power-planes.ts';

/** Errors are shares of the installed power, over all flows with nothing spilled. */
export interface PlantFits {
  readonly plant: string;
  readonly planes: number;
  /** At the level that each flow leads to. */
  readonly firstStepError: number;
  /** If the level strayed anywhere in the reservoir from the one that a later step was fitted at. */
  readonly meanError: number;
  readonly worstError: number;
  /** At the lowest, the middle and the highest storage. */
  readonly flows: readonly number[];
  readonly curves: readonly { readonly level: number; readonly real: number[]; readonly fitted: number[] }[];
}

export function reportFit(solver: Solver, basin: Basin, step: PlantStep): PlantFits {
  const plant = plantAtRest(step.plant, basin.network);
  const [store, curve] = [findStore(basin, plant), plantCurve(plant, ...step.days)];
  const [first, later] = [firstPlanes(solver, basin, step), laterPlanes(solver, basin, step)];
  const levelAt = (storage: number): number => (store ? store.geometry.levelAt(storage) : plant.headwater);
  const fittedAt = ({ planes, mostPower }: PowerPlanes, flow: number, storage: number): number =>
    Math.min(mostPower, lowestPlane(planes, [flow, storage, 0]));
  const flows = evenly(0, first.mostFlow, 41);
  const firstErrors = flows.map((flow) => {
    const { storage } = pointAt(store, step, flow);
    return Math.abs(fittedAt(first, flow, storage) - curve.powerAt(flow, levelAt(storage), 0));
  });
  const curves = (store ? evenly(store.floor, store.full, 9) : [0]).map((storage) => ({
    level: levelAt(storage),
    real: flows.map((flow) => curve.powerAt(flow, levelAt(storage), 0)),
    fitted: flows.map((flow) => fittedAt(later, flow, storage)),
  }));
  const errors = curves.flatMap(({ real, fitted }) => real.map((power, at) => Math.abs(fitted[at] - power)));
  return {
    plant: plant.name,
    planes: later.planes.length,
    firstStepError: Math.max(...firstErrors) / plant.capacity,
    meanError: mean(errors) / plant.capacity,
    worstError: Math.max(...errors) / plant.capacity,
    flows,
    curves: curves.filter((_, index) => index % 4 === 0),
  };
}
