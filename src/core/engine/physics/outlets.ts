/** The ratings of a reservoir's outlets: what each passes, fully open, at a storage. */
import { required } from '../../base/errors.ts';
import { GRAVITY } from '../../base/units.ts';
import { interpolate, lookUp, portablePower, type Curve, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { isSteadyGate, sillLevel, type Geometry } from '../schema/geometry.ts';
import { hasOpenings, isSpillway, leaksWhenShut } from '../schema/gates.ts';
import type { Scope } from '../scope/scope.ts';
import { createGateFlow, largestOpening, rateGate, WIDE_OPEN, type GateFlow } from './gate-flow.ts';
import { createGateService, type GateService } from './gate-service.ts';
import { createRecentCache } from './recent.ts';
import type { Dated } from '../schema/service.ts';
import { changesWithDate, damStages } from '../schema/stages.ts';
import { whileInService } from './service.ts';
import type { Value } from '../schema/values.ts';

export type OutletType = Outlet['type'];

export const FREE_TYPES = ['spillway', 'overtopping'] as const;

/** Gates have several: a gated one for what opening them adds, and a free one for what passes when shut or stuck. */
export interface Rating {
  readonly outlet: Outlet;
  readonly type: OutletType;
  /** How many such outlets there are. It may be tunable, or change with outages. */
  readonly inService: Node;
  /** What multiplies its curve: that number, and its flow or its coefficient where that is tunable. */
  readonly count: Node;
  /** Whether dates of service can change that, in this run or in one that it continues. */
  readonly isDated: boolean;
  /** The storage below which nothing flows. It is never below the dead storage. */
  readonly sillStorage: number;
  readonly flowByStorage: Curve;
  flowAt(storage: Operand): Node;
  /** Equal for two ratings with the same curve. */
  readonly key: unknown;
}

interface Gates extends GateService {
  readonly flow: GateFlow;
}

export interface Outlets {
  readonly ratings: readonly Rating[];
  has(...types: OutletType[]): boolean;
  /** Whether it has gates whose capacity changes with the level. */
  readonly gatesFollowLevel: boolean;
  /** The flow through the outlets of some types, fully open, at a storage. */
  flowAt(types: readonly OutletType[], storage: Operand): Node;
  /** Of an outlet that has openings. */
  gates(outlet: Outlet): Gates;
}

/** In metres: how far the chords of a curved law may put the level from the one that passes the same flow. */
const LEVEL_ERROR = 0.0005;
const LEAST_HEAD = 0.001;
/** Near the sill the flow's relative error matters more, so no chord spans more than this share of its head. */
const MOST_HEAD_GROWTH = 0.25;

/** The number that the law's flow is in proportion to. */
function sizeOf({ law, flow, coefficient }: Outlet): Value {
  return law === 'orifice' ? coefficient : law === 'constant' || law === 'weir' ? flow : 1;
}

/** A tunable size is tabulated as 1, and multiplies the curve in the kernel. */
function tabulatedSize(outlet: Outlet): number {
  const size = sizeOf(outlet);
  return typeof size === 'number' ? size : 1;
}

/** The flow of one outlet, at its sill or above. */
function dischargeLaw(outlet: Outlet, sill: number): (level: number) => number {
  const size = tabulatedSize(outlet);
  if (outlet.law === 'constant') return () => size;
  if (outlet.law === 'orifice') {
    return (level) => size * outlet.opening * Math.sqrt(2 * GRAVITY * (level - sill));
  }
  if (outlet.law === 'weir') return (level) => size * portablePower((level - sill) / outlet.head, outlet.exponent);
  const curve = { x: outlet.table.map(([level]) => level), y: outlet.table.map(([, flow]) => flow) };
  return (level) => Math.max(0, interpolate(curve, level, outlet.type === 'gated' ? 'hold' : 'extend'));
}

/** For Q ∝ h^p, a chord Δh long is off by |p − 1|·Δh² / 8h in level. */
function sampleHeads(exponent: number, highest: number): number[] {
  const heads = [];
  for (let head = LEAST_HEAD; head < highest;) {
    heads.push(head);
    // The last term bounds the number of rows in a table of any height.
    const chord = Math.max(Math.sqrt((8 * LEVEL_ERROR * head) / Math.abs(exponent - 1)), head / 200);
    head += Math.min(MOST_HEAD_GROWTH * head, chord);
  }
  return heads;
}

/** The flow of an outlet from its sill up, and the levels at which it bends. */
interface Discharge {
  readonly sill: number;
  readonly flowAt: (level: number) => number;
  corners(highest: number): number[];
}

const levelsAbove = (sill: number, exponent: number, highest: number): number[] =>
  sampleHeads(exponent, highest - sill).map((head) => sill + head);

function plainDischarge(outlet: Outlet, sill: number, geometry: Geometry): Discharge {
  const { law, table, exponent } = outlet;
  return {
    sill,
    flowAt: dischargeLaw(outlet, sill),
    corners: (highest) => [
      ...(law === 'orifice' || law === 'weir' ? levelsAbove(sill, law === 'weir' ? exponent : 0.5, highest) : []),
      ...(law === 'table' ? table.map(([level]) => level) : []),
      ...(law === 'constant' ? [] : geometry.storageByLevel.x),
    ],
  };
}

/** Of one gate that stands at an opening, or with none, what opening it fully adds to that of a shut one. */
function gateDischarge(outlet: Outlet, sill: number, geometry: Geometry, stuckAt?: number): Discharge {
  const gate = rateGate(outlet, sill);
  const { height = Infinity, law, gateTable } = outlet;
  const lips = stuckAt === undefined ? [0, largestOpening(outlet)] : [stuckAt];
  // A weir's curve begins wherever the water reaches the sill, the gate's lip or its top.
  const edges = [...(law === 'gateTable' || stuckAt === 0 ? [] : [0, ...lips]), ...lips.map((lip) => lip + height)];
  return {
    sill: stuckAt === 0 && !leaksWhenShut(outlet) ? sill + height : sill,
    flowAt: (level) => (stuckAt === undefined ? gate.added(level, WIDE_OPEN) : gate.total(level, stuckAt)),
    corners: (highest) => [
      ...edges.flatMap((edge) =>
        sill + edge < highest ? [sill + edge, ...levelsAbove(sill + edge, 1.5, highest)] : [],
      ),
      ...(law === 'gateTable' ? (gateTable?.rows ?? []) : []),
      ...geometry.storageByLevel.x,
    ],
  };
}

/** It has two rows at the sill, since the flow may jump there. */
function tabulateRating(outlet: Outlet, { sill, flowAt, corners }: Discharge, geometry: Geometry): Curve {
  const lowest = Math.max(sill, geometry.deadLevel);
  const tabulated = [...outlet.table.map(([level]) => level), ...(outlet.gateTable?.rows ?? [])];
  const highest = Math.max(3 * geometry.topLevel - 2 * geometry.bedLevel, sill + 1, ...tabulated);
  const levels = [
    lowest,
    ...new Set([...corners(highest).filter((level) => level > lowest), highest, highest + 1]),
  ].sort((a, b) => a - b);
  return { x: [lowest, ...levels].map(geometry.storageAt), y: [0, ...levels.map(flowAt)] };
}

const recentRating = createRecentCache<Curve>();

/** A free outlet whose sill follows the full level or the crest has one for each height of the dam. */
function placesThroughTime(outlet: Outlet, reservoir: Reservoir): { outlet: Outlet; sill: number; during: Dated }[] {
  const places = damStages(reservoir).map((stage) => ({
    outlet,
    sill: required(sillLevel(outlet, stage), 'sill'),
    during: stage,
  }));
  const moves = outlet.type !== 'gated' && places.some(({ sill }) => sill !== places[0].sill);
  return moves ? places : [{ ...places[0], during: reservoir }];
}

export function createOutlets(scope: Scope, reservoir: Reservoir, geometry: Geometry): Outlets {
  const { graph } = scope;
  const gates = new Map<Outlet, Gates>();
  const ratings = reservoir.outlets
    .flatMap((outlet) => placesThroughTime(outlet, reservoir))
    .flatMap(({ outlet, sill, during }) => {
      const built = graph.max(graph.unary('floor', graph.add(scope.value(outlet.count), 0.5)), 0);
      const installed = whileInService(scope, built, reservoir, outlet, during);
      const service = createGateService(scope, outlet, installed);
      const isSteady = isSteadyGate(outlet, reservoir);

      function rate(type: OutletType, inService: Node, stuckAt?: number): Rating & { isSteady: boolean } {
        const size = sizeOf(outlet);
        const count = typeof size === 'number' ? inService : graph.multiply(inService, scope.value(size));
        const key = [outlet, sill, reservoir.table, geometry.deadLevel, stuckAt];
        const discharge = hasOpenings(outlet) ? gateDischarge : plainDischarge;
        const flowByStorage = recentRating(key, () =>
          tabulateRating(outlet, discharge(outlet, sill, geometry, stuckAt), geometry),
        );
        const flowAt = (storage: Operand): Node =>
          graph.multiply(isSteady ? tabulatedSize(outlet) : lookUp(graph, flowByStorage, storage, 'extend'), count);
        return {
          outlet,
          type,
          inService,
          count,
          isDated: changesWithDate(reservoir),
          sillStorage: flowByStorage.x[0],
          flowByStorage,
          flowAt,
          key,
          isSteady,
        };
      }
      if (!hasOpenings(outlet)) return rate(outlet.type, service.inService);
      gates.set(outlet, { ...service, flow: createGateFlow(graph, outlet, sill) });
      const notStuckOpen = graph.subtract(installed, graph.sum(service.stuckOpen.map(({ count }) => count)));
      return [
        rate('gated', service.inService),
        ...(isSpillway(outlet) ? [rate('spillway', notStuckOpen, 0)] : []),
        ...service.stuckOpen.map(({ opening, count }) => rate('spillway', count, opening)),
      ];
    });
  const ofTypes = (types: readonly OutletType[]): typeof ratings => ratings.filter(({ type }) => types.includes(type));
  return {
    ratings,
    has: (...types) => ofTypes(types).length > 0,
    gatesFollowLevel: ofTypes(['gated']).some(({ isSteady }) => !isSteady),
    flowAt: (types, storage) => graph.sum(ofTypes(types).map(({ flowAt }) => flowAt(storage))),
    gates: (outlet) => required(gates.get(outlet), `gates of ${outlet.name}`),
  };
}
