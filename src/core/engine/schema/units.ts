/** A plant's units, one by one, and the plant that they add up to. */
import { range, sum } from '../../base/arrays.ts';
import { interpolate, interpolateSurface } from '../../numerics/kernel.ts';
import type { Plant, UnitGroup } from './elements/plant.ts';
import { LIMITS } from './limits.ts';
import { tableSurface } from './two-way-table.ts';

export interface Unit {
  /** That of its group, with a number where the group has several. */
  readonly name: string;
  readonly group: UnitGroup;
  /** Within its group, from 0. Outages take a group's last units. */
  readonly place: number;
}

/** Flows at which a unit may run, ends included. */
export type Band = readonly [least: number, most: number];

/** None for a plant that is given as a whole. */
export function listUnits({ unitGroups = [] }: Plant): Unit[] {
  return unitGroups.flatMap((group) =>
    range(Math.max(0, Math.min(Math.floor(group.count), LIMITS.units))).map((place) => ({
      name: group.count === 1 ? group.name : `${group.name} ${place + 1}`,
      group,
      place,
    })),
  );
}

export const listsUnits = (plant: { readonly unitGroups?: unknown }): boolean =>
  Array.isArray(plant.unitGroups) && plant.unitGroups.length > 0;

export const isReversible = ({ unitGroups = [] }: Plant): boolean =>
  unitGroups.some(({ pumpFlow }) => pumpFlow !== undefined);

export const hasStartCosts = (plant: Plant): boolean =>
  (listsUnits(plant) ? (plant.unitGroups ?? []) : [plant]).some(({ startCost = 0 }) => startCost > 0);

/** From the least flow to the full flow, without the insides of the rough zones. They rise. */
export function allowedBands({ leastFlow, fullFlow, roughZones = [] }: UnitGroup): Band[] {
  const bands: Band[] = [];
  let from = leastFlow;
  for (const [low, high] of roughZones) {
    if (low >= from && low > 0 && from <= fullFlow) bands.push([from, Math.min(low, fullFlow)]);
    from = Math.max(from, high);
  }
  return from <= fullFlow ? [...bands, [from, fullFlow]] : bands;
}

/** `load` is a share of the unit's full flow. */
export function unitEfficiency({ efficiency, efficiencyByHead }: UnitGroup): (load: number, head: number) => number {
  const curve = { x: efficiency.map(([load]) => load), y: efficiency.map(([, value]) => value) };
  const surface = efficiencyByHead && tableSurface(efficiencyByHead);
  return (load, head) => (surface ? interpolateSurface(surface, head, load) : interpolate(curve, load));
}

export function bestEfficiency({ efficiency, efficiencyByHead }: UnitGroup): number {
  const values = efficiencyByHead?.cells.flat() ?? efficiency.map(([, value]) => value);
  return values.reduce<number>((best, value) => Math.max(best, value ?? 0), 0);
}

/**
 * The plant with the fields that do not apply to it filled in: the totals of its units, and a level rating where the
 * lake below is the whole tailwater. Whatever wants a plant's size asks here.
 */
export function wholePlant(plant: Plant): Plant {
  const followsLakeAlone = plant.lakeBelow !== undefined && plant.tailwaterFrom === undefined;
  const rated = followsLakeAlone ? { ...plant, tailwater: [[0, 0]] } : plant;
  if (!listsUnits(plant)) return rated;
  const groups = listUnits(plant).map(({ group }) => group);
  const fullFlow = sum(groups.map((group) => group.fullFlow));
  return {
    ...rated,
    capacity: sum(groups.map(({ capacity }) => capacity)),
    fullFlow,
    units: groups.length,
    efficiency: [[1, sum(groups.map((group) => group.fullFlow * bestEfficiency(group))) / fullFlow]],
    efficiencyFactor: undefined,
    minimumLoad: 0,
    outages: [],
  };
}

export function withoutOutages(plant: Plant): Plant {
  const unitGroups = plant.unitGroups?.map((group) => ({ ...group, outages: [] }));
  return { ...plant, outages: [], ...(unitGroups && { unitGroups }) };
}

export const installedPower = (plants: readonly Plant[]): number =>
  sum(plants.map((plant) => wholePlant(plant).capacity));

export const totalFullFlow = (plants: readonly Plant[]): number =>
  sum(plants.map((plant) => wholePlant(plant).fullFlow));

/** Whether some flows under the full flow are closed to the plant's units. */
export function hasLeastLoad(plant: Plant): boolean {
  if (!listsUnits(plant)) return plant.minimumLoad > 0;
  return listUnits(plant).some(({ group }) => group.leastFlow > 0 || group.roughZones !== undefined);
}
