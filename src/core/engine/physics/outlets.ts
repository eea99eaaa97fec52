/** Flow through outlets whose capacity follows the level, while the level follows the flow. */
import { range, sum } from '../../base/arrays.ts';
import { InputError, required } from '../../base/errors.ts';
import { DAY_VOLUME, GRAVITY } from '../../base/units.ts';
import { interpolate, lookUpAmong, portablePower, type Curve, type Node, type Operand } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { sillOf, type Geometry } from '../schema/geometry.ts';
import type { Parameter } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { Scope } from '../scope/scope.ts';

type OutletType = Outlet['type'];

export const FREE_TYPES = ['spillway', 'overtopping'] as const;

export interface Outlets {
  has(...types: OutletType[]): boolean;
  /** Whether it has gates whose capacity changes with the level. */
  readonly gatesFollowLevel: boolean;
  /** The flow through the outlets of some types, fully open, at a storage. */
  flowAt(types: readonly OutletType[], storage: Operand): Node;
  /** A rough free flow for the step, by one backward Euler step from the storage that there would be without it. */
  freeFlowFrom(storage: Node): Node;
  /**
   * The mean flow over the step through the outlets of the type `of`, while those of the types `open` are
   * fully open, and the storage would go from `start` to `end` without them.
   */
  meanFlow(of: OutletType, open: readonly OutletType[], start: Node, end: Node, ceiling: Operand): Node;
}

// Two-stage, L-stable Runge–Kutta (Alexander's SDIRK): second order, and steady however small the lake.
const GAMMA = 1 - Math.SQRT1_2;
const SUBSTEPS = 8;
const MOST_TABLES = 2000;
/** Heads at which a curved law is sampled, as shares of the highest: closer together near the sill. */
const SAMPLED_HEADS = range(56).map((index) => portablePower(0.8, index));

/** The flow of one outlet, at its sill or above. */
function lawOf(outlet: Outlet, sill: number): (level: number) => number {
  if (outlet.law === 'constant') return () => outlet.flow;
  if (outlet.law === 'orifice') {
    return (level) => outlet.coefficient * outlet.opening * Math.sqrt(2 * GRAVITY * (level - sill));
  }
  if (outlet.law === 'weir')
    return (level) => outlet.flow * portablePower((level - sill) / outlet.head, outlet.exponent);
  const curve = { x: outlet.table.map(([level]) => level), y: outlet.table.map(([, flow]) => flow) };
  return (level) => Math.max(0, interpolate(curve, level, outlet.type === 'gated' ? 'hold' : 'extend'));
}

export function createOutlets(
  scope: Scope,
  reservoir: Reservoir,
  geometry: Geometry,
  parameters: readonly Parameter[],
): Outlets {
  const { graph, timeline } = scope;
  const highest = 3 * geometry.topLevel - 2 * geometry.bedLevel;
  const outlets = reservoir.outlets.map((outlet) => {
    const sill = required(sillOf(outlet, reservoir), 'sill');
    const { count } = outlet;
    const tunable = typeof count === 'number' ? undefined : parameters.find(({ name }) => name === count.name);
    const [fewest, most] = tunable ? [tunable.min, tunable.max].map(Math.round) : [Number(count), Number(count)];
    return { ...outlet, sill, passes: lawOf(outlet, sill), fewest, choices: most - fewest + 1 };
  });
  const ofTypes = (types: readonly OutletType[]): typeof outlets => outlets.filter(({ type }) => types.includes(type));
  const gatesFollowLevel = ofTypes(['gated']).some(({ law, sill }) => law !== 'constant' || sill > geometry.deadLevel);

  // Tunable counts pick among tables: one for each combination, numbered as a mixed-radix integer.
  const radixes = outlets.map((_, index) => outlets.slice(0, index).reduce((size, { choices }) => size * choices, 1));
  const combinations = outlets.reduce((size, { choices }) => size * choices, 1);
  const combination = graph.sum(
    outlets.map(({ count, fewest, choices }, index) => {
      const rounded = graph.unary('floor', graph.add(scope.value(count), 0.5));
      return graph.multiply(graph.clamp(graph.subtract(rounded, fewest), 0, choices - 1), radixes[index]);
    }),
  );
  const lengths = outlets.length > 0 ? [...new Set(timeline.days)] : [];
  if (combinations * lengths.length > MOST_TABLES) {
    throw new InputError(`${reservoir.name}: the tunable numbers of outlets allow too many combinations. Narrow them.`);
  }
  const lengthIndex = lengths.length > 1 ? graph.input(timeline.days.map((days) => lengths.indexOf(days))) : 0;
  const which = graph.add(graph.multiply(lengthIndex, combinations), combination);

  /** Rows of storage, with the flow of one of each outlet. A sill has two rows, since the flow may jump there. */
  function rowsFor(open: typeof outlets): { storage: number; flows: number[] }[] {
    const lowest = Math.min(...open.map(({ sill }) => sill));
    const levels = open.flatMap(({ law, sill, table }) => {
      if (law === 'table') return table.map(([level]) => level);
      const span = Math.max(highest - sill, 1);
      return law === 'constant' ? [sill] : [sill, ...SAMPLED_HEADS.map((share) => sill + share * span)];
    });
    const all = [...levels, ...geometry.storageByLevel.x.filter((level) => level > lowest)];
    return [...new Set([...all, Math.max(highest, ...all) + 1])]
      .sort((a, b) => a - b)
      .flatMap((level) => {
        const row = (reached: (sill: number) => boolean): { storage: number; flows: number[] } => ({
          storage: geometry.storageAt(level),
          flows: outlets.map(({ sill, passes }) => (reached(sill) ? passes(level) : 0)),
        });
        const above = row((sill) => sill <= level);
        const jumps = open.some(({ sill, passes }) => sill === level && passes(level) > 0);
        return jumps ? [row((sill) => sill < level), above] : [above];
      });
  }

  function totalFlow(flows: readonly number[], types: readonly OutletType[], which: number): number {
    const countOf = (index: number): number =>
      outlets[index].fewest + (Math.floor(which / radixes[index]) % outlets[index].choices);
    return sum(flows.map((flow, index) => (types.includes(outlets[index].type) ? flow * countOf(index) : 0)));
  }

  const cache = new Map<string, Curve[]>();
  /** The flow of `of` against S + γ·h·Q(S): looking it up solves an implicit stage at once. No `days` gives Q(S). */
  const curves = (of: readonly OutletType[], open: readonly OutletType[], days: readonly number[]): Curve[] =>
    remember(cache, JSON.stringify([of, open, days]), () => {
      const rows = rowsFor(ofTypes(open));
      return days.flatMap((length) =>
        range(combinations).map((which) => {
          const weight = (GAMMA * length * DAY_VOLUME) / SUBSTEPS;
          let before = -Infinity;
          // A table whose flow falls steeply as the level rises has no single solution: the lower one is taken.
          const x = rows.map(
            ({ storage, flows }) => (before = Math.max(before, storage + weight * totalFlow(flows, open, which))),
          );
          return { x, y: rows.map(({ flows }) => totalFlow(flows, of, which)) };
        }),
      );
    });

  function flowAt(types: readonly OutletType[], storage: Operand): Node {
    if (ofTypes(types).length === 0) return graph.node(0);
    return lookUpAmong(graph, curves(types, types, [0]), combination, storage, 'extend');
  }

  function meanFlow(of: OutletType, types: readonly OutletType[], start: Node, end: Node, ceiling: Operand): Node {
    const own = ofTypes([of]);
    if (own.length === 0) return graph.node(0);
    const capped = graph.constantOf(ceiling) !== Infinity;
    if (of === 'gated' && !gatesFollowLevel) return flowAt([of], geometry.storageAt(highest));

    const open = types.filter((type) => ofTypes([type]).length > 0);
    const stage = (part: readonly OutletType[], indication: Node): Node => {
      const flow = lookUpAmong(graph, curves(part, open, lengths), which, indication, 'extend');
      return capped ? graph.min(flow, flowAt(part, ceiling)) : flow;
    };
    const drained = (flow: Node, weight: number): Node => graph.multiply(flow, scope.volumeOf(weight / SUBSTEPS));
    const gain = graph.multiply(graph.subtract(end, start), 1 / SUBSTEPS);
    let [storage, mean] = [start, graph.node(0)];
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      const first = graph.add(storage, graph.multiply(gain, GAMMA));
      const second = graph.subtract(graph.add(storage, gain), drained(stage(open, first), 1 - GAMMA));
      storage = graph.min(graph.subtract(second, drained(stage(open, second), GAMMA)), ceiling);
      const passed = graph.add(
        graph.multiply(stage([of], first), 1 - GAMMA),
        graph.multiply(stage([of], second), GAMMA),
      );
      mean = graph.add(mean, graph.multiply(passed, 1 / SUBSTEPS));
    }
    // No outlet draws the lake below its sill.
    const sill = geometry.storageAt(Math.min(...own.map((outlet) => outlet.sill)));
    return graph.clamp(mean, 0, scope.flowOf(graph.excess(graph.max(start, end), sill)));
  }

  function freeFlowFrom(storage: Node): Node {
    const free = FREE_TYPES.filter((type) => ofTypes([type]).length > 0);
    if (free.length === 0) return graph.node(0);
    const wholeSteps = lengths.map((length) => (length * SUBSTEPS) / GAMMA);
    return lookUpAmong(graph, curves(free, free, wholeSteps), which, storage, 'extend');
  }

  return { has: (...types) => ofTypes(types).length > 0, gatesFollowLevel, flowAt, freeFlowFrom, meanFlow };
}
