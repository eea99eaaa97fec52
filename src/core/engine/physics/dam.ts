/** What a reservoir is before any water moves: its curves, outlets, turbines and state. */
import { lookUp, type Condition, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { isSpillway } from '../schema/gates.ts';
import { lakeGeometry, isRouted, type Geometry } from '../schema/geometry.ts';
import { remember } from '../scope/clock.ts';
import type { Lake, Scope } from '../scope/scope.ts';
import { createOutlets, type Outlets } from './outlets.ts';
import { createStorageOutflow, type StorageOutflow } from './storage-outflow.ts';
import { createTurbines, type Turbines } from './turbines.ts';
import { describeOutOfService, hasServiceDates, serviceDays, USUAL_DRAWDOWN } from '../schema/service.ts';
import { changesWithDate, damAsOf } from '../schema/stages.ts';
import { byStage, inService, middleDay, withServiceOutages } from './service.ts';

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
  /** Out of service it has no works, and its ceiling sinks to its bed. */
  readonly isInService: Condition;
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
  const emptyStorage = geometry.storageAt(geometry.bedLevel);
  const fullAt = ({ fullLevel }: Reservoir): Node => storageAt(scope.value(fullLevel ?? geometry.topLevel));
  const fullStorage = byStage(scope, reservoir, fullAt);
  const usefulStorage = graph.max(graph.subtract(fullStorage, deadStorage), 1e-9);

  function ceilingAt(stage: Reservoir, isThere: (outlet: Outlet) => Condition): Node {
    const { crestLevel } = stage;
    const free = reservoir.outlets.filter(crestLevel === undefined ? isSpillway : ({ type }) => type === 'overtopping');
    const hasFree = free.map(isThere).reduce((a, b) => graph.or(a, b), graph.truth(false));
    return graph.select(hasFree, Infinity, crestLevel === undefined ? fullAt(stage) : storageAt(crestLevel));
  }
  const standing = byStage(scope, reservoir, (stage) => ceilingAt(stage, (outlet) => inService(scope, outlet)));
  // A piece of a run may see only one stage, and must still be worked out as the unbroken run is.
  const highestLevel = changesWithDate(reservoir) ? Infinity : (graph.constantOf(levelAt(standing)) ?? Infinity);

  function storageAtStart(): Operand {
    const day = middleDay(scope.timeline, 0);
    const [first, last] = serviceDays(reservoir);
    if (day < first && !scope.memory.isResumed) return emptyStorage;
    if (day < first || day > last) return startingStorage ?? emptyStorage;
    const stage = damAsOf(reservoir, day);
    const given = startingStorage ?? reservoir.initialStorage;
    if (given === undefined) return fullAt(stage);
    // A search that lowers the dam starts with no more water than that dam holds.
    const most = ceilingAt(stage, (outlet) => graph.truth(describeOutOfService(outlet, day) === undefined));
    return graph.constantOf(most) === undefined ? graph.min(given, most) : given;
  }
  const storage = graph.state(storageAtStart());

  const isInService = inService(scope, reservoir);
  const drawnDown = (): Node => {
    const fall = graph.multiply(reservoir.drawdown ?? USUAL_DRAWDOWN, scope.days);
    return graph.max(storageAt(graph.subtract(levelAt(storage), fall)), emptyStorage);
  };
  const ceiling = hasServiceDates(reservoir) ? graph.select(isInService, standing, drawnDown()) : standing;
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
      .map((plant) =>
        createTurbines(scope, withServiceOutages(scope, plant, reservoir), [geometry.bedLevel, highestLevel]),
      ),
    storage,
    level: levelAt(storage),
    filling: fillingAt(storage),
    area: areaAt(storage),
    areaAt,
    emptyStorage,
    isInService,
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
