import { range } from '../../base/arrays.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Reach } from '../schema/elements/index.ts';
import type { Clock } from '../scope/scope.ts';

interface Routed {
  readonly outflow: Node;
  /** hm³ in transit at the end of the step. */
  readonly storage: Node;
  readonly nextStates: readonly (readonly [state: Node, next: Node])[];
}

export interface Router {
  /** hm³ in transit at the start of the run. */
  readonly initialStorage: number;
  route(inflow: Node): Routed;
}

/** Each step's outflow is the inflow of the same span of time, one lag earlier, whatever steps that span touches. */
function lagRouter({ graph, timeline }: Clock, { travelTime, initialFlow }: Reach): Router['route'] {
  const { edges, days } = timeline;
  /** The days between two times that lie in a step. Step −1 is all the time before the run. */
  const overlap = (from: number, to: number, step: number): number =>
    step < -1 ? 0 : Math.max(0, Math.min(to, edges[step + 1]) - Math.max(from, edges[step] ?? -Infinity));
  let depth = 0;
  days.forEach((_, step) => {
    while (step - depth >= 0 && edges[step - depth] > edges[step] - travelTime) depth++;
  });
  const states = range(depth).map(() => graph.state(initialFlow));
  const weights = (weightOf: (step: number, back: number) => number): Node[] =>
    range(depth + 1).map((back) => graph.input(days.map((_, step) => weightOf(step, back))));
  const leaving = weights(
    (step, back) => overlap(edges[step] - travelTime, edges[step + 1] - travelTime, step - back) / days[step],
  );
  const staying = weights(
    (step, back) => overlap(edges[step + 1] - travelTime, edges[step + 1], step - back) * DAY_VOLUME,
  );
  return (inflow) => {
    const history = [inflow, ...states];
    const weigh = (by: Node[]): Node => graph.sum(history.map((flow, back) => graph.multiply(by[back], flow)));
    const nextStates = states.map((state, back) => [state, history[back]] as const);
    return { outflow: weigh(leaving), storage: weigh(staying), nextStates };
  };
}

/**
 * Muskingum's storage K·(X·I + (1 − X)·O), met at the middle of the step by the step's mean flows:
 * O = (1 − K/D)·I + T/D, with D = K·(1 − X) + Δt/2 and T in transit. D ≥ Δt keeps T, and D ≥ K keeps O, from going negative.
 */
function muskingumRouter({ graph, days }: Clock, reach: Reach): Router['route'] {
  const k = reach.travelTime / reach.subreaches;
  const d = graph.max(graph.max(days, k), graph.add(k * (1 - reach.weighting), graph.multiply(days, 0.5)));
  const states = range(reach.subreaches).map(() => graph.state(k * reach.initialFlow));
  return (inflow) => {
    let flow = inflow;
    const nextStates = states.map((transit) => {
      const entering = flow;
      flow = graph.add(graph.multiply(graph.subtract(1, graph.per(k, d)), entering), graph.per(transit, d));
      return [transit, graph.add(transit, graph.multiply(days, graph.subtract(entering, flow)))] as const;
    });
    const storage = graph.multiply(graph.sum(nextStates.map(([, next]) => next)), DAY_VOLUME);
    return { outflow: flow, storage, nextStates };
  };
}

export function createRouter(clock: Clock, reach: Reach): Router {
  return {
    initialStorage: reach.travelTime * reach.initialFlow * DAY_VOLUME,
    route: (reach.routing === 'lag' ? lagRouter : muskingumRouter)(clock, reach),
  };
}
