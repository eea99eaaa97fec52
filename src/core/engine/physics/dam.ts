/** What a reservoir is before any water moves: its curves, outlets, turbines and state. */
import { lookUp, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Reservoir } from '../schema/elements/index.ts';
import { isSpillway } from '../schema/gates.ts';
import { lakeGeometry, isRouted, type Geometry } from '../schema/geometry.ts';
import { remember } from '../scope/clock.ts';
import type { Lake, Scope } from '../scope/scope.ts';
import { createOutlets, type Outlets } from './outlets.ts';
import { createStorageOutflow, type StorageOutflow } from './storage-outflow.ts';
import { createTurbines, type Turbines } from './turbines.ts';

export interface Dam extends Lake {
  readonly geometry: Geometry;
  readonly outlets: Outlets;
  /** Whether the gates' capacity follows the level within a step. */
  readonly routesGates: boolean;
  /** Whether any flow does. */
  readonly isRouted: boolean;
  storageOutflow(forOpenings: boolean): StorageOutflow;
  readonly turbines: readonly Turbines[];
  readonly area: Node;
  areaAt(storage: Node): Node;
  /** The storage of the table's first row. */
  readonly emptyStorage: number;
  /** All water above this storage leaves within the step. Infinite where an outlet's law takes it instead. */
  readonly ceiling: Node;
}

export function createDam(scope: Scope, reservoir: Reservoir, startingStorage: Operand | undefined): Dam {
  const { graph } = scope;
  const geometry = lakeGeometry(reservoir);
  const outlets = createOutlets(scope, reservoir, geometry);
  const routesGates = outlets.gatesFollowLevel && reservoir.capacityAt === 'step';
  const tables = new Map<boolean, StorageOutflow>();
  const levelAt: Lake['levelAt'] = (storage) => lookUp(graph, geometry.levelByStorage, storage, 'extend');
  const storageAt: Lake['storageAt'] = (level) => lookUp(graph, geometry.storageByLevel, level, 'extend');
  const areaAt: Dam['areaAt'] = (storage) => lookUp(graph, geometry.areaByStorage, storage);
  const deadStorage = geometry.storageAt(geometry.deadLevel);
  const fullStorage = storageAt(scope.value(reservoir.fullLevel ?? geometry.topLevel));
  const usefulStorage = graph.max(graph.subtract(fullStorage, deadStorage), 1e-9);

  let ceiling = reservoir.outlets.some(isSpillway) ? graph.node(Infinity) : fullStorage;
  if (reservoir.crestLevel !== undefined) {
    ceiling = outlets.has('overtopping') ? graph.node(Infinity) : storageAt(reservoir.crestLevel);
  }
  const highestLevel = graph.constantOf(levelAt(ceiling)) ?? Infinity;

  const given = startingStorage ?? reservoir.initialStorage;
  // A search that lowers the dam starts with no more water than that dam holds.
  const isTuned = graph.constantOf(ceiling) === undefined;
  const storage = graph.state(given === undefined ? fullStorage : isTuned ? graph.min(given, ceiling) : given);
  const fillingAt: Lake['fillingAt'] = (at) =>
    graph.per(deadStorage === 0 ? at : graph.excess(at, deadStorage), usefulStorage);

  return {
    reservoir,
    geometry,
    outlets,
    routesGates,
    isRouted: isRouted(reservoir),
    storageOutflow: (forOpenings) =>
      remember(tables, forOpenings, () => createStorageOutflow(graph, outlets.ratings, geometry, forOpenings)),
    turbines: scope.network
      .plantsOn(reservoir.name)
      .map((plant) => createTurbines(scope, plant, [geometry.bedLevel, highestLevel])),
    storage,
    level: levelAt(storage),
    filling: fillingAt(storage),
    area: areaAt(storage),
    areaAt,
    emptyStorage: geometry.storageAt(geometry.bedLevel),
    deadStorage,
    fullStorage,
    usefulStorage,
    ceiling,
    levelAt,
    storageAt,
    fillingAt,
    gateFlowAt: (at) => outlets.flowAt(['gated'], at),
  };
}
