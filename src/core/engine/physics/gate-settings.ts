/** For a control room: the flow of an outlet's gates as they stand, and the openings that pass a flow. */
import { clamp, range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Outlet, Reservoir } from '../schema/elements/index.ts';
import { gateCount } from '../schema/gates.ts';
import { sillLevel } from '../schema/geometry.ts';
import { largestOpening, rateGate, WIDE_OPEN, type GateRating } from './gate-flow.ts';

/** The outlet must have openings, and have passed its checks. */
export function gateRating(reservoir: Reservoir, outlet: Outlet): GateRating {
  return rateGate(outlet, required(sillLevel(outlet, reservoir), 'sill'));
}

/** Under the gates and over their tops. There is an opening for each gate. */
export function flowAtOpenings(
  reservoir: Reservoir,
  outlet: Outlet,
  level: number,
  openings: readonly number[],
): number {
  const gate = gateRating(reservoir, outlet);
  return sum(openings.map((opening) => gate.total(level, opening)));
}

export interface GateSettings {
  readonly openings: number[];
  /** What they pass. It is not the flow asked for where that is out of reach, or lies between two moves. */
  readonly flow: number;
}

/**
 * The openings that come nearest to a flow, in the outlet's order of opening. The flow is all that the outlet passes,
 * with what goes over shut gates and through stuck ones. `stuck` gives the opening of each gate that cannot move.
 */
export function openingsForFlow(
  reservoir: Reservoir,
  outlet: Outlet,
  level: number,
  flow: number,
  stuck: readonly (number | undefined)[] = [],
): GateSettings {
  const gate = gateRating(reservoir, outlet);
  const { smallestMove, opens } = outlet;
  const openings = range(gateCount(outlet)).map((index) => stuck[index] ?? 0);
  const free = range(openings.length).filter((index) => stuck[index] === undefined);
  const toAdd = flow - flowAtOpenings(reservoir, outlet, level, openings);
  const capacity = gate.added(level, WIDE_OPEN);

  function openingFor(share: number): number {
    if (share >= capacity) return gate.widest(level);
    const exact = gate.openingFor(level, share);
    if (smallestMove === undefined) return exact;
    const below = Math.floor(exact / smallestMove + 1e-6) * smallestMove;
    const above = Math.min(below + smallestMove, largestOpening(outlet));
    return gate.added(level, above) - share < share - gate.added(level, below) ? above : below;
  }
  free.forEach((index, rank) => {
    const share = opens === 'inTurn' ? toAdd - rank * capacity : toAdd / free.length;
    if (share > 0) openings[index] = openingFor(clamp(share, 0, capacity));
  });
  return { openings, flow: flowAtOpenings(reservoir, outlet, level, openings) };
}
