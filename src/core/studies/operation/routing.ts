/** A reach is taken to be linear, so the simulator's own router gives its rows: run on pulses, and on what is in transit. */
import { range } from '../../base/arrays.ts';
import { createTimeline, type Step, type Timeline } from '../../base/time.ts';
import { quoted } from '../../base/units.ts';
import { ofKind, type Model, type Reach } from '../../engine/model.ts';
import { compileProbe } from '../../engine/runs.ts';
import { createClock, createRouter, passOrGoRound, traceProbe } from '../../engine/simulation.ts';
import { Graph, interpolate } from '../../numerics/kernel.ts';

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

/** What the optimiser's straight lines leave out of the reaches. */
export function warnOfReaches({ elements }: Model): string[] {
  const curved = ofKind(elements, 'reach').filter(({ routing }) => routing === 'puls');
  return curved.length > 0
    ? [`The optimiser routes every flow as modified Puls routes a low one: ${quoted(curved)}.`]
    : [];
}

/** The share of a flow that a reach's table takes, as in `loseOnTheWay`. */
export function tabledLoss({ lossTable = [] }: Reach, flow: number): number {
  if (lossTable.length === 0) return 0;
  const rows = lossTable[0][0] === 0 ? lossTable : [[0, 0], ...lossTable];
  const at = Math.max(flow, 1e-6);
  return interpolate({ x: rows.map(([routed]) => routed), y: rows.map(([, loss]) => loss) }, at) / at;
}

/** Before its losses. */
export function unitResponses(reach: Reach, step: Step, horizon: Timeline, past?: ReachPast): Routing {
  const timeline = past ? createTimeline(past.first, horizon.last, step, horizon.timeZone) : horizon;
  const before = timeline.count - horizon.count;
  const base = timeline.days.map((_, at) => (at < before ? (past?.inflows[at] ?? 0) : 0));
  const inflows = [base, ...range(horizon.count).map((pulse) => base.with(before + pulse, 1))];
  const graph = new Graph(timeline.count);
  const clock = createClock(graph, timeline, step);
  const router = createRouter(clock, reach);
  const routed = passOrGoRound(clock, reach, graph.input(...inflows), (inflow) => router.route(inflow));
  for (const [state, next] of routed.nextStates) graph.setNext(state, next);
  const run = compileProbe(graph, traceProbe(routed.outflow), 2);
  const [inTransit, ...pulses] = run(inflows.map((_, member) => ({ parameters: [], member }))).map((flows) =>
    flows.slice(before),
  );
  return { inTransit, shares: pulses.map((flows) => flows.map((flow, at) => flow - inTransit[at])) };
}
