import { interpolate, type Curve } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from './elements/index.ts';

/** A reservoir's table as curves. Past the last row, storage and level keep their last slope. */
export interface Geometry {
  readonly levelByStorage: Curve;
  readonly storageByLevel: Curve;
  readonly areaByStorage: Curve;
  readonly bedLevel: number;
  readonly topLevel: number;
  readonly deadLevel: number;
  readonly minimumLevel: number;
  storageAt(level: number): number;
  levelAt(storage: number): number;
}

export function lakeGeometry({ table, deadLevel, minimumLevel }: Reservoir): Geometry {
  const [levels, storages] = [0, 1].map((column) => table.map((row) => row[column]));
  const last = table.length - 1;
  // hm³ for each metre is km².
  const areas = table.map((row, index) => {
    const [low, high] = [Math.max(0, index - 1), Math.min(last, index + 1)];
    return row[2] ?? (storages[high] - storages[low]) / (levels[high] - levels[low]);
  });
  const levelByStorage = { x: storages, y: levels };
  const storageByLevel = { x: levels, y: storages };
  return {
    levelByStorage,
    storageByLevel,
    areaByStorage: { x: storages, y: areas },
    bedLevel: levels[0],
    topLevel: levels[last],
    deadLevel: deadLevel ?? levels[0],
    minimumLevel: minimumLevel ?? deadLevel ?? levels[0],
    storageAt: (level) => interpolate(storageByLevel, level, 'extend'),
    levelAt: (storage) => interpolate(levelByStorage, storage, 'extend'),
  };
}

/** The level below which an outlet passes nothing. Undefined where it would rest on a tunable or missing level. */
export function sillLevel(outlet: Outlet, reservoir: Reservoir): number | undefined {
  if (outlet.law === 'table') return outlet.table[0]?.[0];
  if (outlet.law === 'gateTable') return outlet.gateTable?.rows[0];
  if (outlet.type === 'overtopping') return reservoir.crestLevel;
  if (outlet.sill !== undefined) return outlet.sill;
  if (outlet.type === 'gated') return reservoir.deadLevel ?? reservoir.table[0]?.[0];
  const full = reservoir.fullLevel ?? reservoir.table.at(-1)?.[0];
  return typeof full === 'number' ? full : undefined;
}

/** Whether an outlet passes the same flow at every level above the dead one, as only a gate can. */
export function isSteadyGate(outlet: Outlet, reservoir: Reservoir): boolean {
  const deadLevel = reservoir.deadLevel ?? reservoir.table[0][0];
  return outlet.type === 'gated' && outlet.law === 'constant' && (outlet.sill ?? deadLevel) <= deadLevel;
}

/** Whether any of a lake's outflow follows its level within a step. */
export function isRouted(reservoir: Reservoir): boolean {
  const followsLevel = (outlet: Outlet): boolean => reservoir.capacityAt === 'step' && !isSteadyGate(outlet, reservoir);
  return reservoir.outlets.some((outlet) => outlet.type !== 'gated' || followsLevel(outlet));
}
