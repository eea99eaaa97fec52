/** Which gates of an outlet answer to the rules in each step, and where the others are stuck. */
import { clockSpan, cutsOfSpans, forEachPiece, meanOverSteps, spanHolds, type Day } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Outlet } from '../schema/elements/index.ts';
import type { Clock } from '../scope/scope.ts';

export interface GateService {
  /** Counts are means over the step. */
  readonly inService: Node;
  readonly stuckOpen: readonly { readonly opening: number; readonly count: Node }[];
  /** The opening at which a gate is stuck when the step ends, or −1. */
  stuckAtEnd(gate: number): Node;
}

const IN_SERVICE = -1;

/** Where two outages of a gate overlap, the first listed holds. Gates count from 1. */
export function findStuckOpening({
  outages = [],
}: Outlet): (gate: number, day: Day, minute: number) => number | undefined {
  const spans = outages.map(({ from, to, fromTime, toTime }) => clockSpan(from, to, fromTime, toTime));
  return (gate, day, minute) => {
    const outage = outages.find((each, index) => (each.gate ?? gate) === gate && spanHolds(spans[index], day, minute));
    return outage && (outage.stuckAt ?? 0);
  };
}

export function createGateService({ graph, timeline }: Clock, outlet: Outlet, count: Node): GateService {
  const outages = outlet.type === 'gated' ? (outlet.outages ?? []) : [];
  if (outages.length === 0) return { inService: count, stuckOpen: [], stuckAtEnd: () => graph.node(IN_SERVICE) };
  const stuckOpening = findStuckOpening(outlet);
  const cuts = cutsOfSpans(outages.map(({ from, to, fromTime, toTime }) => clockSpan(from, to, fromTime, toTime)));
  const named = [...new Set(outages.flatMap(({ gate }) => gate ?? []))];

  /** The count may be tunable. Gate 0 stands for all that no outage names. */
  function countWhere(holds: (opening: number | undefined) => boolean): Node {
    const share = (gate: number): Node =>
      graph.input(meanOverSteps(timeline, (day, minute) => Number(holds(stuckOpening(gate, day, minute))), cuts));
    const exists = named.map((gate) => graph.select(graph.lessOrEqual(gate, count), 1, 0));
    return graph.sum([
      ...named.map((gate, index) => graph.multiply(share(gate), exists[index])),
      graph.multiply(share(0), graph.subtract(count, graph.sum(exists))),
    ]);
  }

  const openings = new Set(outages.flatMap(({ stuckAt = 0 }) => (stuckAt > 0 ? stuckAt : [])));
  return {
    inService: countWhere((opening) => opening === undefined),
    stuckOpen: [...openings].map((opening) => ({ opening, count: countWhere((each) => each === opening) })),
    stuckAtEnd(gate) {
      const ends = new Float64Array(timeline.count);
      for (let step = 0; step < timeline.count; step++)
        forEachPiece(
          timeline,
          step,
          cuts,
          (day, minute) => (ends[step] = stuckOpening(gate, day, minute) ?? IN_SERVICE),
        );
      return graph.input(ends);
    },
  };
}
