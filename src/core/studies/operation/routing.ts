/** A reach is linear, so the simulator's own router gives its rows: run on pulses, and on what is in transit. */
import { range } from '../../base/arrays.ts';
import { createTimeline, type Step, type Timeline } from '../../base/time.ts';
import type { Reach } from '../../engine/model.ts';
import { compileProbe } from '../../engine/runs.ts';
import { createClock, createRouter, traceProbe } from '../../engine/simulation.ts';
import { Graph } from '../../numerics/kernel.ts';

export interface Routing {
  /** By step, the outflow of the water that entered before the horizon. */
  readonly inTransit: Float64Array;
  /** `shares[entered][left]`: the outflow in one step for 1 m³/s that entered in another. */
  readonly shares: readonly Float64Array[];
}

/** What has entered a reach in each step since the day on which its starting flow held. */
export interface ReachPast {
  readonly first: number;
  readonly inflows: ArrayLike<number>;
}

export function unitResponses(reach: Reach, step: Step, horizon: Timeline, past?: ReachPast): Routing {
  const timeline = past ? createTimeline(past.first, horizon.last, step, horizon.timeZone) : horizon;
  const before = timeline.count - horizon.count;
  const base = timeline.days.map((_, at) => (at < before ? (past?.inflows[at] ?? 0) : 0));
  const inflows = [base, ...range(horizon.count).map((pulse) => base.with(before + pulse, 1))];
  const graph = new Graph(timeline.count);
  const routed = createRouter(createClock(graph, timeline, step), reach).route(graph.input(...inflows));
  for (const [state, next] of routed.nextStates) graph.setNext(state, next);
  const run = compileProbe(graph, traceProbe(routed.outflow), 2);
  const [inTransit, ...pulses] = run(inflows.map((_, member) => ({ parameters: [], member }))).map((flows) =>
    flows.slice(before),
  );
  return { inTransit, shares: pulses.map((flows) => flows.map((flow, at) => flow - inTransit[at])) };
}
