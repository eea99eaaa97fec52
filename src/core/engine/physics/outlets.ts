/** The ratings of a reservoir's outlets: what each passes, fully open, at a storage. */
import { required } from '../../base/errors.ts';
import { GRAVITY } from '../../base/units.ts';
import { interpolate, lookUp, portablePower, type Curve, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { isSteadyGate, sillLevel, type Geometry } from '../schema/geometry.ts';
import type { Scope } from '../scope/scope.ts';
import { createRecentCache } from './recent.ts';

export type OutletType = Outlet['type'];

export const FREE_TYPES = ['spillway', 'overtopping'] as const;

export interface Rating {
  readonly type: OutletType;
  /** How many such outlets there are. It may be tunable. */
  readonly count: Node;
  /** The storage below which nothing flows. It is never below the dead storage. */
  readonly sillStorage: number;
  readonly flowByStorage: Curve;
  flowAt(storage: Operand): Node;
  /** Equal for two ratings with the same curve. */
  readonly key: unknown;
}

export interface Outlets {
  readonly ratings: readonly Rating[];
  has(...types: OutletType[]): boolean;
  /** Whether it has gates whose capacity changes with the level. */
  readonly gatesFollowLevel: boolean;
  /** The flow through the outlets of some types, fully open, at a storage. */
  flowAt(types: readonly OutletType[], storage: Operand): Node;
}

/** In metres: how far the chords of a curved law may put the level from the one that passes the same flow. */
const LEVEL_ERROR = 0.0005;
const LEAST_HEAD = 0.001;
/** Near the sill the flow's relative error matters more, so no chord spans more than this share of its head. */
const MOST_HEAD_GROWTH = 0.25;

/** The flow of one outlet, at its sill or above. */
function dischargeLaw(outlet: Outlet, sill: number): (level: number) => number {
  if (outlet.law === 'constant') return () => outlet.flow;
  if (outlet.law === 'orifice') {
    return (level) => outlet.coefficient * outlet.opening * Math.sqrt(2 * GRAVITY * (level - sill));
  }
  if (outlet.law === 'weir')
    return (level) => outlet.flow * portablePower((level - sill) / outlet.head, outlet.exponent);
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

/** It has two rows at the sill, since the flow may jump there. */
function tabulateRating(outlet: Outlet, sill: number, geometry: Geometry): Curve {
  const { law, table, exponent } = outlet;
  const lowest = Math.max(sill, geometry.deadLevel);
  const highest = Math.max(3 * geometry.topLevel - 2 * geometry.bedLevel, sill + 1, ...table.map(([level]) => level));
  const isCurved = law === 'orifice' || law === 'weir';
  const heads = isCurved ? sampleHeads(law === 'weir' ? exponent : 0.5, highest - sill) : [];
  const corners = [
    ...heads.map((head) => sill + head),
    ...(law === 'table' ? table.map(([level]) => level) : []),
    ...(law === 'constant' ? [] : geometry.storageByLevel.x),
  ];
  const levels = [lowest, ...new Set([...corners.filter((level) => level > lowest), highest, highest + 1])].sort(
    (a, b) => a - b,
  );
  return {
    x: [lowest, ...levels].map(geometry.storageAt),
    y: [0, ...levels.map(dischargeLaw(outlet, sill))],
  };
}

const recentRating = createRecentCache<Curve>();

export function createOutlets(scope: Scope, reservoir: Reservoir, geometry: Geometry): Outlets {
  const { graph } = scope;
  const ratings = reservoir.outlets.map((outlet) => {
    const sill = required(sillLevel(outlet, reservoir), 'sill');
    const key = [outlet, sill, reservoir.table, geometry.deadLevel];
    const flowByStorage = recentRating(key, () => tabulateRating(outlet, sill, geometry));
    const count = graph.max(graph.unary('floor', graph.add(scope.value(outlet.count), 0.5)), 0);
    const isSteady = isSteadyGate(outlet, reservoir);
    const flowAt = (storage: Operand): Node =>
      graph.multiply(isSteady ? outlet.flow : lookUp(graph, flowByStorage, storage, 'extend'), count);
    return { type: outlet.type, count, sillStorage: flowByStorage.x[0], flowByStorage, flowAt, key, isSteady };
  });
  const ofTypes = (types: readonly OutletType[]): typeof ratings => ratings.filter(({ type }) => types.includes(type));
  return {
    ratings,
    has: (...types) => ofTypes(types).length > 0,
    gatesFollowLevel: ofTypes(['gated']).some(({ isSteady }) => !isSteady),
    flowAt: (types, storage) => graph.sum(ofTypes(types).map(({ flowAt }) => flowAt(storage))),
  };
}
