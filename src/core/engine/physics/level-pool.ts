/**
 * Level-pool routing: dS/dt = inflow − release(S) − spill(S) over one step. It is the only place where a lake moves
 * within a step. Under a steady inflow the lake goes one way only, row by row of its storage–outflow table.
 */
import { lookUpComputed, type Condition, type Graph, type Node } from '../../numerics/kernel.ts';
import { remember } from '../scope/clock.ts';
import type { Clock, OpeningLaw } from '../scope/scope.ts';
import type { Dam } from './dam.ts';
import { WIDE_OPEN } from './gate-flow.ts';
import { flowOfStances, lawKey } from './held-gates.ts';
import { advance } from './linear-reservoir.ts';
import { FREE_TYPES, type OutletType } from './outlets.ts';
import type { Row } from './storage-outflow.ts';

/** A finite flow that stands for no limit. */
export const UNLIMITED_FLOW = 1e12;

/** How the works are run through a step. Flows leave out the bypass. */
export interface Operation {
  /** The release at every instant. Under a law, the most that it may be. */
  readonly setting: Node;
  readonly law?: OpeningLaw & { readonly inForce: Condition; readonly least: Node };
  /** What can be released at any level above the dead one. Gates that follow the level pass their flow on top. */
  readonly steadyCapacity: Node;
}

/** Means over the step, and the greatest flows at any instant of it. `held` is what held gates pass at their openings. */
export type Routed = Record<'release' | 'held' | 'spillway' | 'overtopping' | 'peakRelease' | 'peakOutflow', Node>;

/** Flows that follow from the storage and the release at an instant, in straight lines within a row. */
type Gauge = (storage: Node, release: Node) => Node[];

export interface LevelPool {
  /** Whether the lake may spill, or the gates fall short, on a straight way to a storage under a release. */
  needsRouting(operation: Operation, endStorage: Node): Condition;
  route(operation: Operation): Routed;
  /** The means of a gauge's flows along the lake's way through the step. */
  meansAlong(operation: Operation, gauge: Gauge): Node[];
  /** The release at the instant when the lake is at a storage. */
  releaseAt(operation: Operation, storage: Node): Node;
}

type Flows = Record<'spillway' | 'overtopping' | 'opened' | 'held' | 'capacity' | 'release' | 'outflow', Node>;

/** hm³ over a sill that are only rounding. */
const ON_THE_SILL = 1e-9;
/** The lake is held this share over its ceiling, so that what opens at the ceiling itself is open. */
const OVER_THE_CEILING = 1e-7;
/** In metres: an opening that jumps does so over this much. */
const LEAST_RISE = 1e-8;
/** A row is cut where a limit begins to bind, and at the corners of a law. */
const MOST_CUTS = 100;

/** A part of a row with no corner of a law in it, about the lake. */
interface Piece {
  readonly row: Row;
  readonly lower: Node;
  readonly upper: Node;
}

/** A law's own levels, and two more just above the first: where the gates barely open, a long chord is far off. */
function cornerLevels(graph: Graph, { levels }: OpeningLaw): Node[] {
  if (levels.length === 0) return [];
  const firstRise = graph.subtract(levels[1], levels[0]);
  return [...levels, ...[1 / 64, 1 / 16].map((share) => graph.add(levels[0], graph.multiply(firstRise, share)))];
}

/** A lake that stands on a corner is in the piece above it, unless it is known to be falling. */
function findPiece(graph: Graph, row: Row, corners: readonly Node[], storage: Node, isFalling: Condition): Piece {
  let { lower, upper } = row;
  for (const corner of corners) {
    const isAbove = graph.or(graph.less(storage, corner), graph.and(isFalling, graph.lessOrEqual(storage, corner)));
    lower = graph.select(isAbove, lower, graph.max(lower, corner));
    upper = graph.select(isAbove, graph.min(upper, corner), upper);
  }
  return { row, lower, upper };
}

/** What a law asks at a storage: an opening times the capacity, or else the flow of held gates and the works beside them. */
function flowsOfLaw(graph: Graph, dam: Dam, law: OpeningLaw, steady: Node, piece: Piece, storage: Node): Node[] {
  const { row, lower, upper } = piece;
  const { levels, openings, held } = law;
  const [level, gated] = [row.read('level', storage), row.read('gated', storage)];
  const byLevel = levels.length > 0 ? graph.multiply(lookUpComputed(graph, levels, openings, level), gated) : 0;
  if (!held) return [graph.node(byLevel), graph.node(0)];
  // A table's flow may jump at its sill, so it is read just inside the piece.
  const inward = graph.multiply(graph.subtract(graph.add(lower, upper), graph.multiply(storage, 2)), 1e-7);
  const inside = row.read('level', graph.add(storage, inward));
  const [own, most] = [undefined, WIDE_OPEN].map((at) => flowOfStances(graph, dam.outlets, held.stances, inside, at));
  const beside = graph.add(graph.min(held.turbines, steady), graph.min(held.outlets, graph.excess(gated, most)));
  return [graph.sum([byLevel, own, beside]), own];
}

/** A law's flows are curved. Their chords stand for them, the same wherever in the piece the lake is. */
function chordsOfLaw(graph: Graph, dam: Dam, law: OpeningLaw, steady: Node, piece: Piece, storage: Node): Node[] {
  const { lower, upper } = piece;
  const [from, to] = [lower, upper].map((end) => flowsOfLaw(graph, dam, law, steady, piece, end));
  const length = graph.max(graph.subtract(upper, lower), 1e-30);
  return from.map((flow, index) =>
    graph.add(flow, graph.multiply(graph.per(graph.subtract(to[index], flow), length), graph.subtract(storage, lower))),
  );
}

function flowsAt(
  graph: Graph,
  dam: Dam,
  { setting, law, steadyCapacity }: Operation,
  piece: Piece,
  storage: Node,
): Flows {
  const { row } = piece;
  const [gated, spillway, overtopping] = (['gated', ...FREE_TYPES] as const).map((type) => row.read(type, storage));
  const [opened, held] = law ? chordsOfLaw(graph, dam, law, steadyCapacity, piece, storage) : [setting, graph.node(0)];
  const asked = law ? graph.clamp(opened, law.least, setting) : setting;
  const steady = graph.multiply(graph.min(steadyCapacity, setting), row.read('wet', storage));
  const capacity = graph.add(steady, dam.routesGates ? gated : 0);
  const release = graph.min(asked, capacity);
  return {
    spillway,
    overtopping,
    opened,
    held,
    capacity,
    release,
    outflow: graph.sum([release, spillway, overtopping]),
  };
}

/** Where a gap between two flows closes, on a straight line between two storages. */
function findMeeting(graph: Graph, [near, far]: readonly Node[], [nearGap, farGap]: readonly Node[]): Node {
  const share = graph.divide(nearGap, graph.subtract(nearGap, farGap));
  return graph.add(near, graph.multiply(share, graph.subtract(far, near)));
}

/** The gaps between flows at whose closing the release has a corner: a bound begins to hold, or the works to fall short. */
function releaseGaps(graph: Graph, dam: Dam, { setting, law }: Operation, { opened, capacity }: Flows): Node[] {
  if (!law) return dam.routesGates ? [graph.subtract(capacity, setting)] : [];
  const bounds = [law.least, setting].filter((bound) => ![0, UNLIMITED_FLOW].includes(graph.constantOf(bound) ?? NaN));
  return [
    ...bounds.map((bound) => graph.subtract(opened, bound)),
    ...(bounds.includes(law.least) ? [graph.subtract(capacity, law.least)] : []),
    ...(dam.routesGates && !law.held ? [] : [graph.subtract(capacity, opened)]),
  ];
}

/** `netInflow` is the step's inflow less its losses and bypass. */
function integrate(
  clock: Clock,
  dam: Dam,
  netInflow: Node,
  operation: Operation,
  gauge?: Gauge,
): Routed & { readonly gauged: Node[] } {
  const { graph } = clock;
  const { law } = operation;
  const table = dam.storageOutflow(law !== undefined);
  const top = graph.multiply(graph.add(dam.ceiling, OVER_THE_CEILING), 1 + OVER_THE_CEILING);
  const start = graph.min(dam.storage, top);
  const corners = law ? cornerLevels(graph, law).map(dam.storageAt) : [];
  const nothing = { release: 0, held: 0, spillway: 0, overtopping: 0, peakRelease: 0, peakOutflow: 0 };
  const gaugeKeys = gauge?.(start, operation.setting).map((_, place) => `gauge${place}` as const) ?? [];
  const byGauge = <Value>(value: (key: `gauge${number}`, place: number) => Value): Record<`gauge${number}`, Value> =>
    Object.fromEntries(gaugeKeys.map((key, place) => [key, value(key, place)]));

  const found = graph.repeat<keyof Routed | 'storage' | 'index' | 'timeLeft' | 'direction' | `gauge${number}`>({
    mostRounds: table.rowCount + MOST_CUTS,
    initial: {
      ...nothing,
      ...byGauge(() => 0),
      storage: start,
      index: table.findRow(start),
      timeLeft: 1,
      direction: 0,
    },
    round(sofar) {
      const { storage, index, timeLeft } = sofar;
      const row = table.row(index);
      const piece = findPiece(graph, row, corners, storage, graph.less(sofar.direction, 0));
      const near = flowsAt(graph, dam, operation, piece, storage);
      // The first direction is kept, so that rounding cannot turn the lake back and forth at the end of a row.
      const isGaining = graph.less(near.outflow, netInflow);
      const isRising = graph.less(0, graph.add(sofar.direction, graph.select(isGaining, 0.5, 0)));
      const direction = graph.select(isRising, 1, -1);

      const pieceEnd = graph.select(isRising, graph.min(piece.upper, top), piece.lower);
      const [nearGaps, farGaps] = [near, flowsAt(graph, dam, operation, piece, pieceEnd)].map((flows) =>
        releaseGaps(graph, dam, operation, flows),
      );
      const end = nearGaps
        .map((gap, place) => findMeeting(graph, [storage, pieceEnd], [gap, farGaps[place]]))
        .reduce((nearest, cut) => {
          const isBetween = graph.less(0, graph.multiply(graph.subtract(cut, storage), graph.subtract(nearest, cut)));
          return graph.select(isBetween, cut, nearest);
        }, pieceEnd);
      const far = flowsAt(graph, dam, operation, piece, end);

      const rate = ({ outflow }: Flows): Node =>
        graph.multiply(graph.subtract(netInflow, outflow), clock.volumeOf(direction));
      const isHeld = graph.and(
        isRising,
        graph.constantOf(top) === Infinity ? graph.truth(false) : graph.lessOrEqual(top, storage),
      );
      const stretch = {
        length: graph.unary('abs', graph.subtract(end, storage)),
        nearRate: graph.select(isHeld, 0, graph.max(rate(near), 0)),
        farRate: rate(far),
      };
      const { time, reachesEnd, meanPosition, position } = advance(graph, stretch, timeLeft);
      const along = (flow: keyof Flows, share: Node): Node =>
        graph.add(near[flow], graph.multiply(share, graph.subtract(far[flow], near[flow])));
      const added = (flow: 'release' | 'held' | 'spillway' | 'overtopping'): Node =>
        graph.add(sofar[flow], graph.multiply(time, along(flow, meanPosition)));
      const meanStorage = graph.add(storage, graph.multiply(meanPosition, graph.subtract(end, storage)));
      const gauged = gauge?.(meanStorage, along('release', meanPosition)) ?? [];
      const rowEnd = graph.select(isRising, row.upper, row.lower);
      const leavesRow = graph.lessOrEqual(graph.multiply(graph.subtract(rowEnd, end), direction), 0);
      const nextIndex = graph.add(index, graph.select(leavesRow, direction, 0));
      return {
        repeats: reachesEnd,
        next: {
          ...byGauge((key, place) => graph.add(sofar[key], graph.multiply(time, gauged[place]))),
          release: added('release'),
          held: added('held'),
          spillway: added('spillway'),
          overtopping: added('overtopping'),
          peakRelease: graph.max(sofar.peakRelease, graph.max(near.release, along('release', position))),
          peakOutflow: graph.max(sofar.peakOutflow, graph.max(near.outflow, along('outflow', position))),
          storage: end,
          index: graph.min(table.rowCount - 1, graph.max(0, nextIndex)),
          timeLeft: graph.subtract(timeLeft, time),
          direction,
        },
      };
    },
  });
  return { ...found, gauged: gaugeKeys.map((key) => found[key]) };
}

/** `water` is the storage that the step would end at with no release but the bypass, and no spill. */
export function createLevelPool(clock: Clock, dam: Dam, water: Node, releasable: Node): LevelPool {
  const { graph, flowOf, volumeOf } = clock;
  const netInflow = flowOf(graph.subtract(water, dam.storage));
  const isOverSill = (types: readonly OutletType[], endStorage: Node): Condition => {
    const sills = dam.outlets.ratings.flatMap(({ type, sillStorage }) => (types.includes(type) ? sillStorage : []));
    if (sills.length === 0) return graph.truth(false);
    return graph.less(Math.min(...sills) + ON_THE_SILL, graph.max(dam.storage, endStorage));
  };
  const leftAfter = (release: Node): Node => graph.subtract(water, volumeOf(release));

  function gatesFallShort({ setting, steadyCapacity }: Operation, endStorage: Node): Condition {
    if (!dam.routesGates) return graph.truth(false);
    const assured = dam.storageOutflow(false).assuredGateFlow(graph.min(dam.storage, endStorage));
    return setting.id === steadyCapacity.id
      ? graph.truth(false)
      : graph.less(graph.add(steadyCapacity, assured), setting);
  }

  const needsRouting: LevelPool['needsRouting'] = (operation, endStorage) =>
    graph.or(isOverSill(FREE_TYPES, endStorage), gatesFallShort(operation, endStorage));

  function route(given: Operation): Routed {
    const { setting, steadyCapacity } = given;
    const withoutGates = graph.min(graph.min(setting, releasable), steadyCapacity);
    const gatesAreWet = dam.routesGates ? isOverSill(['gated'], leftAfter(withoutGates)) : graph.truth(false);
    const steady = graph.select(gatesAreWet, graph.min(setting, releasable), withoutGates);
    const isRouted = [
      isOverSill(FREE_TYPES, leftAfter(steady)),
      graph.and(gatesAreWet, gatesFallShort(given, leftAfter(steady))),
      given.law?.inForce ?? graph.truth(false),
    ].reduce((a, b) => graph.or(a, b));

    function routed(): Routed {
      const found = integrate(clock, dam, netInflow, {
        ...given,
        law: given.law && withRisingLevels(graph, given.law),
      });
      // Losses may take the lake below the dead level after the outlets have stopped, but no outlet may.
      const spillway = graph.clamp(found.spillway, 0, releasable);
      const overtopping = graph.clamp(found.overtopping, 0, graph.subtract(releasable, spillway));
      // A release that was never cut is its setting, and not a sum of parts that is a last digit off.
      const release = graph.select(
        graph.less(found.release, graph.multiply(setting, 1 - 1e-13)),
        found.release,
        setting,
      );
      const left = graph.subtract(graph.subtract(releasable, spillway), overtopping);
      const { held, peakRelease, peakOutflow } = found;
      return { release: graph.clamp(release, 0, left), held, spillway, overtopping, peakRelease, peakOutflow };
    }
    const unrouted = {
      release: steady,
      held: 0,
      spillway: 0,
      overtopping: 0,
      peakRelease: steady,
      peakOutflow: steady,
    };
    return graph.when(isRouted, routed, unrouted);
  }

  /** A law that is out of force is held to the setting, and so makes no difference. */
  function alwaysInForce({ law, ...rest }: Operation): Operation {
    if (!law) return rest;
    const least = graph.select(law.inForce, law.least, rest.setting);
    return { ...rest, law: withRisingLevels(graph, { ...law, least, inForce: graph.truth(true) }) };
  }

  function releaseAt(given: Operation, storage: Node): Node {
    const operation = alwaysInForce(given);
    const table = dam.storageOutflow(operation.law !== undefined);
    const corners = operation.law ? cornerLevels(graph, operation.law).map(dam.storageAt) : [];
    const piece = findPiece(graph, table.row(table.findRow(storage)), corners, storage, graph.truth(false));
    return flowsAt(graph, dam, operation, piece, storage).release;
  }

  // The graph shares no loops, so the same operation asked for twice is shared here.
  const routings = new Map<string, Routed>();
  return {
    needsRouting,
    releaseAt,
    meansAlong: (operation, gauge) => integrate(clock, dam, netInflow, alwaysInForce(operation), gauge).gauged,
    route({ setting, law, steadyCapacity }) {
      const key = [setting, steadyCapacity, ...(law ? [law.inForce, law.least] : [])];
      return remember(routings, key.map(({ id }) => id).join() + (law ? lawKey(law) : ''), () => {
        if (!law) return route({ setting, steadyCapacity });
        // A law alone never asks more than its gates pass.
        const isUnforced = graph.constantOf(law.least) === 0 && dam.reservoir.capacityAt === 'step' && !law.held;
        const inForce = { ...law, inForce: graph.truth(true) };
        const byLaw = (): Routed =>
          route({ setting, law: inForce, steadyCapacity: isUnforced ? setting : steadyCapacity });
        // A step with the law out of force is worked out as in a run that never has it, so that a saved state goes on to the bit.
        return graph.constantOf(law.inForce) === 1
          ? byLaw()
          : graph.when(law.inForce, byLaw, route({ setting, steadyCapacity }));
      });
    },
  };
}

/** A level that is out of order counts as the one before it. */
function withRisingLevels<Law extends OpeningLaw>(graph: Graph, law: Law): Law {
  const levels = [...law.levels];
  for (let place = 1; place < levels.length; place++)
    levels[place] = graph.max(levels[place], graph.add(levels[place - 1], LEAST_RISE));
  return { ...law, levels };
}
