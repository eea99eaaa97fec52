/** A maximum downstream under a ramp limit: Q(now) ≤ room(later) + all that the release may fall until then. */
import { range } from '../../base/arrays.ts';
import type { Node } from '../../numerics/kernel.ts';
import { UNLIMITED_FLOW } from '../physics/level-pool.ts';
import { daysPerStep } from '../physics/projection.ts';
import type { Directive, Foresight, Reason, Scope } from '../scope/scope.ts';

/** Each step ahead is a column of every inflow on the way, so there is an end to them. */
const MOST_STEPS_AHEAD = 240;
const MOST_DAYS_AHEAD = 90;

export interface Ceiling extends Pick<Directive, 'reason' | 'foreseenFall'> {
  readonly outflow: Node;
}

/** `room` is the most that may leave, if it reaches the point so many steps from now. */
export function rampDownInTime(
  scope: Scope,
  { point, limit }: { readonly point: string; readonly limit: Node },
  { first, last }: { readonly first: number; readonly last: number },
  foresight: Foresight | undefined,
  room: (arrival: number) => Node,
): Ceiling {
  const { graph } = scope;
  const now = range(last - first + 1)
    .map((offset) => room(first + offset))
    .reduce((a, b) => graph.min(a, b));
  if (!foresight?.fallOver) return { outflow: now };

  const mostSteps = Math.min(MOST_STEPS_AHEAD, Math.ceil(MOST_DAYS_AHEAD / daysPerStep(scope)));
  // Where the room is found by trials, nothing bounds it beforehand. Twice the limit allows for a loss of half.
  const [, mostRoom] = graph.boundsOf(now);
  const enough = mostRoom < UNLIMITED_FLOW ? mostRoom : 2 * graph.boundsOf(limit)[1];
  let [outflow, lead, roomThen, steps] = [now, graph.node(0), now, 1];
  for (; steps <= mostSteps; steps++) {
    const fall = foresight.fallOver(steps);
    // From here on the release could fall to nothing in time.
    if (graph.boundsOf(fall)[0] >= enough) break;
    const then = graph.max(room(last + steps), 0);
    const allowed = graph.add(then, fall);
    const binds = graph.and(foresight.isInSeason(steps), graph.less(allowed, outflow));
    [outflow, lead, roomThen] = [
      graph.select(binds, allowed, outflow),
      graph.select(binds, steps, lead),
      graph.select(binds, then, roomThen),
    ];
  }
  const reason: Reason = {
    figures: [lead, roomThen],
    tell: ([ahead, most], { flow, when }) =>
      ahead > 0
        ? `It is ramping down in time: ${point} will have room for only ${flow(most)} from this reservoir ${when(last + ahead)}, so the outflow must be down to that ${when(ahead)}.`
        : undefined,
  };
  const isSure = steps <= mostSteps && enough === mostRoom;
  return { outflow, reason, ...(!isSure && { foreseenFall: foresight.fallOver(steps) }) };
}
