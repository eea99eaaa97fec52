/** Shares a reservoir's release and spill among its outlets, and finds where each gate stands. */
import { range } from '../../base/arrays.ts';
import type { Graph, Node } from '../../numerics/kernel.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { gateCount, gateName, hasOpenings, inOrderOfUse, outletName } from '../schema/gates.ts';
import type { Scope, Stance } from '../scope/scope.ts';
import { largestOpening, WIDE_OPEN } from './gate-flow.ts';
import { flowOfStances, stancesOf } from './held-gates.ts';
import type { FilledPool } from './pool.ts';
import type { Release, Variables } from './release.ts';

export interface OutletFlow {
  /** Means over the step: all that it passed, and the part of that which the rules released. */
  readonly flow: Node;
  readonly released: Node;
  /** Of each gate when the step ends, where the outlet has openings. */
  readonly openings: readonly Node[];
  /** The largest among the gates that are in service. */
  readonly opening?: Node;
}

/** The share by which held gates may seem to pass another flow than their own, since the lake moves along chords. */
const CHORD_ERROR = 2e-3;

const shareOf = (graph: Graph, part: Node, whole: Node): Node =>
  graph.select(graph.less(0, whole), graph.min(graph.divide(part, whole), 1), 0);

/** Each group takes all that it has room for before the next takes any, and its members share by their room. */
function fillInOrder(graph: Graph, flow: Node, groups: readonly (readonly [Outlet, Node])[][]): Map<Outlet, Node> {
  const taken = new Map<Outlet, Node>();
  let left = flow;
  for (const group of groups) {
    const room = graph.sum(group.map(([, own]) => own));
    const used = shareOf(graph, left, room);
    for (const [outlet, own] of group) taken.set(outlet, graph.add(taken.get(outlet) ?? 0, graph.multiply(own, used)));
    left = graph.excess(left, room);
  }
  return taken;
}

function capacityAt(graph: Graph, pool: FilledPool, outlet: Outlet, storage: Node): Node {
  const ratings = pool.outlets.ratings.filter((each) => each.outlet === outlet && each.type === 'gated');
  return graph.sum(ratings.map(({ flowAt }) => flowAt(pool.routesGates ? storage : pool.storage)));
}

/** Held gates take their own flow, then the other outlets open in their order, and only then do held gates open further. */
function shareGatedFlow(
  graph: Graph,
  pool: FilledPool,
  stances: readonly Stance[],
  storage: Node,
  flow: Node,
): Map<Outlet, Node> {
  const level = pool.levelAt(storage);
  const groups = inOrderOfUse(pool.reservoir).map((group) =>
    group.map((outlet) => {
      const own = stances.filter((each) => each.outlet === outlet);
      const capacity = capacityAt(graph, pool, outlet, storage);
      if (own.length === 0) return { outlet, held: graph.node(0), free: capacity, further: graph.node(0) };
      const ofHeld = graph.multiply(
        capacity,
        shareOf(graph, graph.sum(own.map(({ count }) => count)), pool.outlets.gates(outlet).inService),
      );
      const held = graph.min(flowOfStances(graph, pool.outlets, own, level), ofHeld);
      return { outlet, held, free: graph.subtract(capacity, ofHeld), further: graph.subtract(ofHeld, held) };
    }),
  );
  const rooms = (kind: 'held' | 'free' | 'further'): (readonly [Outlet, Node])[][] =>
    groups.map((group) => group.map((each) => [each.outlet, each[kind]] as const));
  const order = stances.length === 0 ? rooms('free') : [rooms('held').flat(), ...rooms('free'), ...rooms('further')];
  return fillInOrder(graph, flow, order);
}

/** The stances that add a flow at a level, by the outlet's order of opening. `filled` is its share of the capacity. */
export function stancesFor(
  graph: Graph,
  pool: FilledPool,
  outlet: Outlet,
  level: Node,
  filled: Node,
): Record<'wide' | 'count' | 'opening', Node> {
  const { flow, inService } = pool.outlets.gates(outlet);
  const openingFor = (share: Node): Node => flow.openingFor(level, graph.multiply(flow.added(level, WIDE_OPEN), share));
  if (outlet.opens !== 'inTurn') {
    const isFull = graph.less(1 - 1e-9, filled);
    return { wide: graph.select(isFull, inService, 0), count: inService, opening: openingFor(filled) };
  }
  const gates = graph.multiply(filled, inService);
  const wide = graph.unary('floor', graph.add(gates, 1e-9));
  const rest = graph.subtract(gates, wide);
  return { wide, count: graph.node(1), opening: openingFor(graph.select(graph.less(1e-9, rest), rest, 0)) };
}

/** The opening of the gate that has so many in service before it. */
function openingByRank(graph: Graph, given: readonly Stance[], rank: Node): Node {
  // Several rules may have left their stances in any order. The wide open come first, and the shut last.
  const isAt =
    (opening: number) =>
    (stance: Stance): boolean =>
      graph.constantOf(stance.opening) === opening;
  const stances = [
    ...given.filter(isAt(WIDE_OPEN)),
    ...given.filter((each) => !isAt(WIDE_OPEN)(each) && !isAt(0)(each)),
  ];
  let before = graph.node(0);
  const ends = stances.map(({ count }) => (before = graph.add(before, count)));
  return stances.reduceRight(
    (later, { opening }, index) => graph.select(graph.less(graph.add(rank, 1e-9), ends[index]), opening, later),
    graph.node(0),
  );
}

function findOpenings(
  graph: Graph,
  pool: FilledPool,
  outlet: Outlet,
  held: readonly Stance[],
  storage: Node,
  added: Node,
): Pick<OutletFlow, 'openings' | 'opening'> {
  const { flow, stuckAtEnd } = pool.outlets.gates(outlet);
  const level = pool.levelAt(storage);
  const capacity = capacityAt(graph, pool, outlet, storage);
  const { wide, count, opening } = stancesFor(graph, pool, outlet, level, shareOf(graph, added, capacity));
  const found = stancesOf(graph, pool.outlets, outlet, opening, count, wide);
  const miss = graph.unary('abs', graph.subtract(added, flowOfStances(graph, pool.outlets, held, level)));
  const isAsHeld = graph.and(
    graph.less(0, graph.sum(held.map((each) => each.count))),
    graph.lessOrEqual(miss, graph.add(graph.multiply(capacity, CHORD_ERROR), 1e-6)),
  );
  function openingAt(rank: Node): Node {
    const asked = graph.select(isAsHeld, openingByRank(graph, held, rank), openingByRank(graph, found, rank));
    return graph.select(graph.less(asked, WIDE_OPEN), graph.min(asked, largestOpening(outlet)), flow.widest(level));
  }
  let rank = graph.node(0);
  const openings = range(gateCount(outlet)).map((index) => {
    const stuck = stuckAtEnd(index + 1);
    const isInService = graph.less(stuck, 0);
    const own = graph.select(isInService, openingAt(rank), stuck);
    rank = graph.add(rank, graph.select(isInService, 1, 0));
    return own;
  });
  return { openings, opening: graph.select(graph.less(0, rank), openingAt(graph.node(0)), 0) };
}

/** Parts that were summed along the lake's way, scaled so that they add up to the whole that the step settled on. */
function scaleTo(graph: Graph, whole: Node, parts: readonly Node[]): Node[] {
  const total = graph.sum(parts);
  return parts.map((part) => graph.multiply(whole, shareOf(graph, part, total)));
}

/** Nothing here is computed in a run that reads none of it. */
export function shareAmongOutlets(graph: Graph, pool: FilledPool, release: Release): Map<Outlet, OutletFlow> {
  const { operation, gated, besideGates, freeFlow, variables } = release;
  const { law } = operation;
  const stances = (law?.held?.stances ?? []).map((each) => ({
    ...each,
    count: graph.select(law?.inForce ?? graph.truth(false), each.count, 0),
  }));
  const gatedOutlets = inOrderOfUse(pool.reservoir).flat();
  const freeRatings = pool.outlets.ratings.filter(({ type }) => type !== 'gated');
  const freeOutlets = [...new Set(freeRatings.map(({ outlet }) => outlet))];

  function gatedFlowsAt(storage: Node, flow: Node): Node[] {
    const shares = shareGatedFlow(graph, pool, stances, storage, flow);
    return gatedOutlets.map((outlet) => shares.get(outlet) ?? graph.node(0));
  }
  const gatedBeside = (storage: Node, released: Node): Node[] =>
    gatedFlowsAt(storage, graph.excess(released, besideGates));
  const freeFlowsAt = (storage: Node): Node[] =>
    freeOutlets.map((outlet) =>
      graph.sum(freeRatings.flatMap((each) => (each.outlet === outlet ? each.flowAt(storage) : []))),
    );

  const released =
    gatedOutlets.length < 2
      ? [gated]
      : scaleTo(
          graph,
          gated,
          pool.routesGates ? pool.meansAlong(operation, gatedBeside) : gatedFlowsAt(pool.storage, gated),
        );
  const spilt = freeOutlets.length < 2 ? [freeFlow] : scaleTo(graph, freeFlow, pool.meansAlong(operation, freeFlowsAt));
  const atEnd = gatedOutlets.some(hasOpenings)
    ? gatedBeside(variables.storage, pool.releaseAt(operation, variables.storage))
    : [];

  return new Map(
    pool.reservoir.outlets.map((outlet) => {
      const [place, freePlace] = [gatedOutlets.indexOf(outlet), freeOutlets.indexOf(outlet)];
      const own = place < 0 ? graph.node(0) : released[place];
      const held = stances.filter((each) => each.outlet === outlet);
      const gates = hasOpenings(outlet)
        ? findOpenings(graph, pool, outlet, held, variables.storage, atEnd[place])
        : { openings: [] };
      return [outlet, { released: own, flow: graph.add(own, freePlace < 0 ? 0 : spilt[freePlace]), ...gates }];
    }),
  );
}

/** So that a run warns where a gate passed water above its table's last row. Below the first it passes none. */
export function noteGateTables(
  { graph, tableReadings }: Scope,
  flows: ReadonlyMap<Outlet, OutletFlow>,
  level: Node,
): void {
  for (const [{ law, gateTable }, { flow }] of flows) {
    if (law !== 'gateTable' || !gateTable) continue;
    const [sill] = gateTable.rows;
    tableReadings.note(gateTable.rows, graph.select(graph.less(0, flow), graph.max(level, sill), sill), false);
  }
}

/** By the names of `listParts`. */
export function outletVariables(reservoir: Reservoir, flows: ReadonlyMap<Outlet, OutletFlow>): Map<string, Variables> {
  return new Map(
    [...flows].flatMap(([outlet, { flow, opening, openings }]): [string, Variables][] => [
      [outletName(reservoir, outlet), { outflow: flow, opening: openings.length === 1 ? openings[0] : opening }],
      ...openings.map((own, index): [string, Variables] => [gateName(outlet, index + 1), { opening: own }]),
    ]),
  );
}
