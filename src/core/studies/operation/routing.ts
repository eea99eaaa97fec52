/** A reach is taken to be linear, so the simulator's own router gives its rows: run on pulses, and on what is in transit. */
import { range } from '../../base/arrays.ts';
import { createTimeline, type Step, type Timeline } from '../../base/time.ts';
import { quoted } from '../../base/units.ts';
import { ofKind, type Model, type Reach } from '../../engine/model.ts';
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

/** What the optimiser's straight lines leave out of the reaches. */
export function warnOfReaches({ elements }: Model): string[] {
  const reaches = ofKind(elements, 'reach');
  const curved = reaches.filter(({ routing }) => routing === 'puls');
  const losing = reaches.filter(({ lossShare = 0, lossTable }) => lossTable ?? typeof lossShare !== 'number');
  return [
    curved.length > 0 && `The optimiser routes every flow as modified Puls routes a low one: ${quoted(curved)}.`,
    losing.length > 0 && `The optimiser leaves out a reach’s loss, unless it is a fixed share: ${quoted(losing)}.`,
  ].filter((warning) => warning !== false);
}

export function unitResponses(reach: Reach, step: Step, horizon: Timeline, past?: ReachPast): Routing {
  const timeline = past ? createTimeline(past.first, horizon.last, step, horizon.timeZone) : horizon;
  const before = timeline.count - horizon.count;
  const base = timeline.days.map((_, at) => (at < before ? (past?.inflows[at] ?? 0) : 0));
  const inflows = [base, ...range(horizon.count).map((pulse) => base.with(before + pulse, 1))];
  const graph = new Graph(timeline.count);
  const routed = createRouter(createClock(graph, timeline, step), reach).route(graph.input(...inflows));
  for (const [state, next] of routed.nextStates) graph.setNext(state, next);
  const kept = 1 - (typeof reach.lossShare === 'number' ? reach.lossShare : 0);
  const run = compileProbe(graph, traceProbe(graph.multiply(routed.outflow, kept)), 2);
  const [inTransit, ...pulses] = run(inflows.map((_, member) => ({ parameters: [], member }))).map((flows) =>
    flows.slice(before),
  );
  return { inTransit, shares: pulses.map((flows) => flows.map((flow, at) => flow - inTransit[at])) };
}
