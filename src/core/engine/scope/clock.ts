import { meanOverSteps, type Step, type Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Graph, Node } from '../../numerics/kernel.ts';
import type { Clock } from './scope.ts';

export function remember<Key, Result>(cache: Map<Key, Result>, key: Key, compute: () => Result): Result {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Result;
}

export function createClock(graph: Graph, timeline: Timeline, step: Step): Clock {
  const days = graph.input(timeline.days);
  const stepVolume = graph.multiply(days, DAY_VOLUME);
  const isFirstStep = graph.less(graph.input(new Float64Array(timeline.count).fill(1, 1)), 0.5);
  const columns = new Map<string, Node>();
  const previous = new Map<number, Node>();
  const totals = new Map<number, Node>();
  return {
    graph,
    step,
    timeline,
    days,
    isFirstStep,
    volumeOf: (flow) => graph.multiply(flow, stepVolume),
    flowOf: (volume) => graph.per(volume, stepVolume),
    byDay: (key, valueOn) =>
      remember(columns, key, () =>
        graph.input(meanOverSteps(timeline, (day) => valueOn(day, timeline.dates[day - timeline.first]))),
      ),
    previous: (node) =>
      remember(previous, node.id, () => {
        if (graph.constantOf(node) !== undefined) return node;
        const state = graph.state(0);
        graph.setNext(state, node);
        return graph.select(isFirstStep, node, state);
      }),
    total: (rate) =>
      remember(totals, graph.node(rate).id, () => {
        const state = graph.state(0);
        graph.setNext(state, graph.add(state, graph.multiply(rate, days)));
        return state;
      }),
  };
}
