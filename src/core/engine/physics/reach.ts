import { mean, range } from '../../base/arrays.ts';
import { isUnderADay, MILLISECONDS_PER_DAY, MILLISECONDS_PER_MINUTE, stepLengths, type Step } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Node, Operand } from '../../numerics/kernel.ts';
import type { Reach } from '../schema/elements/index.ts';
import { currentValue, fixedValue, type Parameter } from '../schema/values.ts';
import { nextValue } from '../scope/memory.ts';
import type { Clock, Scope } from '../scope/scope.ts';
import { meanTravelTime, routeByStorage, steadyStorage } from './modified-puls.ts';
import { weighTunableLag } from './tunable-lag.ts';

interface Routed {
  readonly outflow: Node;
  /** hm³ in transit at the end of the step. */
  readonly storage: Node;
  readonly nextStates: readonly (readonly [state: Node, next: Node])[];
}

export interface Router {
  /** hm³ in transit at the start of the run. */
  readonly initialStorage: Operand;
  route(inflow: Node): Routed;
}

/** What entered a reach in the steps before the run, the latest first. The earliest stands for all time before it. */
function pastOfLag(
  { memory, step }: Clock,
  { name, initialFlow }: Reach,
  lag: number,
): Record<'flows' | 'lengths', readonly number[]> {
  const flows = memory.recall(`flows in transit in “${name}”`);
  const lengths = flows && memory.recall(`steps in transit in “${name}”`, flows.length);
  if (flows && lengths) return { flows, lengths };
  // A past of whole steps gives every step of an even run the same weights.
  const length = isUnderADay(step) ? step.minutes * MILLISECONDS_PER_MINUTE : Infinity;
  const count = Math.ceil((lag * MILLISECONDS_PER_DAY) / length) + 1;
  return { flows: range(count).map(() => initialFlow), lengths: range(count).map(() => length) };
}

/** Time is counted in a unit in which the edges of steps are whole numbers, so that their differences are exact. */
function unitsPerDay({ timeline }: Clock): number {
  return timeline.timeZone === undefined && !isUnderADay(timeline.step) ? 1 : MILLISECONDS_PER_DAY;
}

/**
 * Each step's outflow is the inflow of the same span of time, one lag earlier, whatever steps that span touches.
 * With a `tuned` lag, `lagInDays` is the longest that it can be.
 */
function lagRouter(clock: Clock, reach: Reach, lagInDays: number, tuned?: Node): Router['route'] {
  const { graph, timeline, memory } = clock;
  const past = pastOfLag(clock, reach, lagInDays);
  const opening = past.flows.length;
  const instants = new Float64Array(opening + timeline.count + 1).fill(-Infinity);
  instants.set(timeline.instants, opening);
  for (let at = opening - 1; at > 0; at--) instants[at] = instants[at + 1] - past.lengths[opening - 1 - at];
  const perDay = unitsPerDay(clock);
  const edges = instants.map((instant) => instant / (MILLISECONDS_PER_DAY / perDay));
  const lag = perDay === 1 ? lagInDays : Math.round(lagInDays * perDay);

  const overlap = (from: number, to: number, at: number): number =>
    at < 0 ? 0 : Math.max(0, Math.min(to, edges[at + 1]) - Math.max(from, edges[at]));
  function stepsInTransit(at: number, atLeast = 0): number {
    let steps = atLeast;
    while (edges[at - steps] > edges[at] - lag) steps++;
    return steps;
  }
  const end = edges.length - 1;
  let depth = 0;
  for (let at = opening; at <= end; at++) depth = stepsInTransit(at, depth);
  const length = edges[end] - edges[end - 1];
  const isEven = depth < opening && edges.subarray(1, end).every((edge, at) => edges[at + 2] - edge === length);
  const weights = (weigh: (at: number, back: number) => number): Node[] =>
    range(depth + 1).map((back) =>
      isEven
        ? graph.node(weigh(end - 1, back))
        : graph.input(timeline.days.map((_, step) => weigh(opening + step, back))),
    );
  const fixedWeights = (): Node[][] => [
    weights((at, back) => overlap(edges[at] - lag, edges[at + 1] - lag, at - back) / (edges[at + 1] - edges[at])),
    weights((at, back) => (overlap(edges[at + 1] - lag, edges[at + 1], at - back) / perDay) * DAY_VOLUME),
  ];
  function tunedWeights(days: Node): Node[][] {
    const [from, to] = [0, 1].map((side) =>
      weights((at, back) => Math.max(edges[Math.max(at - back + side, 0)] - edges[at], -lag)),
    );
    const inUnits = graph.min(graph.multiply(days, perDay), lag);
    const found = from.map((start, back) =>
      weighTunableLag(graph, inUnits, { from: start, to: to[back], length: to[0] }),
    );
    return [found.map((each) => each.leaving), found.map((each) => graph.multiply(each.staying, DAY_VOLUME / perDay))];
  }
  const [leaving, staying] = tuned ? tunedWeights(tuned) : fixedWeights();

  const states = range(depth).map((back) => graph.state(past.flows[Math.min(back, opening - 1)]));
  const kept = range(Math.max(stepsInTransit(end), 1));
  // A state's next value is that of the settled step, whichever pass that was.
  const entered = (back: number): Operand => (back < depth ? nextValue(graph, states[back]) : 0);
  memory.keep(`flows in transit in “${reach.name}”`, () => kept.map(entered));
  memory.keep(`steps in transit in “${reach.name}”`, () =>
    kept.map((back) => instants[end - back] - instants[end - back - 1]),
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
function muskingumRouter({ graph, days, memory }: Clock, reach: Reach, k: Operand, x: Operand): Router['route'] {
  const d = graph.max(
    graph.max(days, k),
    graph.add(graph.multiply(k, graph.subtract(1, x)), graph.multiply(days, 0.5)),
  );
  const states = range(reach.subreaches).map((index) =>
    memory.carry(`water in subreach ${index + 1} of “${reach.name}”`, graph.multiply(k, reach.initialFlow)),
  );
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

function pulsRouter(clock: Clock, reach: Reach): Router {
  const initialStorage = steadyStorage(reach, reach.initialFlow);
  const states = range(reach.subreaches).map((index) =>
    clock.memory.carry(`storage of subreach ${index + 1} of “${reach.name}”`, initialStorage / reach.subreaches),
  );
  return {
    initialStorage,
    route(inflow) {
      const { outflow, ends } = routeByStorage(clock, reach, states, inflow);
      return { outflow, storage: clock.graph.sum(ends), nextStates: states.map((state, at) => [state, ends[at]]) };
    },
  };
}

/**
 * The days on which a look-ahead plans. Under modified Puls they depend on the flow, and this is their mean over the
 * table. Where they are tunable it is the middle of their range, so that a policy scores the same in a search and after it.
 */
export function travelTimeThrough({ rangeOf }: Pick<Scope, 'rangeOf'>, reach: Reach): number {
  return reach.routing === 'puls' ? meanTravelTime(reach) : mean(rangeOf(reach.travelTime));
}

type FixedReach = Reach & Record<'travelTime' | 'weighting', number>;

/**
 * The days of a reach's travel time that are a plain delay. At a step under 2·k·X, where k is a subreach's K, Muskingum
 * would begin a rise with a dip. Each subreach is then a delay of k − c and a linear store of c. That keeps the mean
 * travel time k and, with c·(c − Δt) = k²·(1 − 2·X), the variance about it, and so the flattening.
 */
export function delayIn({ routing, travelTime, subreaches, weighting }: FixedReach, step: Step): number {
  if (routing !== 'muskingum') return routing === 'lag' ? travelTime : 0;
  const [k, [length]] = [travelTime / subreaches, stepLengths(step)];
  if (!isUnderADay(step) || 2 * k * weighting <= length * (1 + 1e-9)) return 0;
  const store = length / 2 + Math.sqrt((length * length) / 4 + k * k * (1 - 2 * weighting));
  return Math.round(subreaches * (k - store) * MILLISECONDS_PER_DAY) / MILLISECONDS_PER_DAY;
}

function routeThrough(clock: Clock, reach: FixedReach): Router['route'] {
  const delay = delayIn(reach, clock.step);
  if (reach.routing === 'lag') return lagRouter(clock, reach, delay);
  const k = (reach.travelTime - delay) / reach.subreaches;
  if (delay === 0) return muskingumRouter(clock, reach, k, reach.weighting);
  return inSeries(clock, lagRouter(clock, reach, delay), muskingumRouter(clock, reach, k, 0.5));
}

/** The same as `routeThrough`, with the delay of `delayIn` worked out for each policy. */
function routeThroughTuned(scope: Scope, reach: Reach, travelTime: Node): Router['route'] {
  const { graph, step } = scope;
  const [, longest] = scope.rangeOf(reach.travelTime);
  if (reach.routing === 'lag') return lagRouter(scope, reach, longest, travelTime);
  const [k, x, [length]] = [
    graph.divide(travelTime, reach.subreaches),
    scope.value(reach.weighting),
    stepLengths(step),
  ];
  if (!isUnderADay(step)) return muskingumRouter(scope, reach, k, x);
  const variance = graph.multiply(graph.multiply(k, k), graph.excess(1, graph.multiply(x, 2)));
  const dips = graph.less(length * (1 + 1e-9), graph.multiply(graph.multiply(k, x), 2));
  const store = graph.select(
    dips,
    graph.add(length / 2, graph.unary('sqrt', graph.add((length * length) / 4, variance))),
    k,
  );
  const delay = graph.multiply(graph.excess(k, store), reach.subreaches);
  const delayed = lagRouter(scope, reach, longest, delay);
  return inSeries(scope, delayed, muskingumRouter(scope, reach, store, graph.select(dips, 0.5, x)));
}

function inSeries(clock: Clock, delayed: Router['route'], flattened: Router['route']): Router['route'] {
  return (inflow) => {
    const first = delayed(inflow);
    const second = flattened(first.outflow);
    const storage = clock.graph.add(first.storage, second.storage);
    return { outflow: second.outflow, storage, nextStates: [...first.nextStates, ...second.nextStates] };
  };
}

/** Outside a run, the reach must have no tunable number. */
export function createRouter(clock: Clock, fixed: Reach): Router {
  if (fixed.routing === 'puls') return pulsRouter(clock, fixed);
  const weighting = fixed.routing === 'lag' ? 0 : fixedValue(fixed.weighting);
  const given = { ...fixed, travelTime: fixedValue(fixed.travelTime), weighting };
  const perDay = unitsPerDay(clock);
  const isRounded = given.routing === 'lag' && perDay > 1;
  const reach = isRounded ? { ...given, travelTime: Math.round(given.travelTime * perDay) / perDay } : given;
  return { initialStorage: reach.travelTime * reach.initialFlow * DAY_VOLUME, route: routeThrough(clock, reach) };
}

export function createRouterInRun(scope: Scope, reach: Reach): Router {
  const isTuned =
    typeof reach.travelTime !== 'number' || (reach.routing === 'muskingum' && typeof reach.weighting !== 'number');
  if (reach.routing === 'puls' || !isTuned) return createRouter(scope, reach);
  const { graph } = scope;
  const travelTime = graph.clamp(scope.value(reach.travelTime), 0, scope.rangeOf(reach.travelTime)[1]);
  const initialStorage = graph.multiply(travelTime, reach.initialFlow * DAY_VOLUME);
  return { initialStorage, route: routeThroughTuned(scope, reach, travelTime) };
}

export function reachAtPresent(reach: Reach, parameters: readonly Parameter[]): FixedReach {
  const [travelTime, weighting] = [reach.travelTime, reach.weighting].map((value) => currentValue(value, parameters));
  return { ...reach, travelTime, weighting };
}
