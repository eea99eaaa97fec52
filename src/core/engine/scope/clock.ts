import { meanOverSteps, type Step, type Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import { createMemory, type Remembered } from './memory.ts';
import type { Clock } from './scope.ts';

export function remember<Key, Result>(cache: Map<Key, Result>, key: Key, compute: () => Result): Result {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Result;
}

/** Holds in a run's first step, whether or not it carries on from another. */
export function isOpeningStep(graph: Graph): Condition {
  return graph.less(graph.input(new Float64Array(graph.stepCount).fill(1, 1)), 0.5);
}

export function createClock(graph: Graph, timeline: Timeline, step: Step, past?: Remembered): Clock {
  const days = graph.input(timeline.days);
  const stepVolume = graph.multiply(days, DAY_VOLUME);
  const memory = createMemory(graph, past);
  const isFirstStep = past ? graph.truth(false) : isOpeningStep(graph);
  const columns = new Map<string, Node>();
  const delays = new Map<string, Node>();
  const totals = new Map<number, Node>();

  /** A node's value a step ago. With nothing given for the time before the run, the first step has its own. */
  const delayed = (node: Node, before: number | undefined): Node =>
    remember(delays, `${node.id} ${before}`, () => {
      const known = graph.constantOf(node);
      if (known !== undefined && known === (before ?? known)) return node;
      const state = graph.state(before ?? 0);
      graph.setNext(state, node);
      return before === undefined ? graph.select(isFirstStep, node, state) : state;
    });

  function history(name: string, node: Node, steps: number, beforeTheRun?: number): Node[] {
    if (steps === 0) return [node];
    const recalled = memory.recall(name, steps);
    const values = [node];
    for (let back = 0; back < steps; back++) values.push(delayed(values[back], recalled?.[back] ?? beforeTheRun));
    memory.keep(name, () => values.slice(0, steps));
    return values;
  }

  return {
    graph,
    memory,
    history,
    column: (compute) => graph.input(compute(timeline)),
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
    previous: (node, name) => history(`last ${name}`, node, 1)[1],
    total: (rate) =>
      remember(totals, graph.node(rate).id, () => {
        const state = graph.state(0);
        graph.setNext(state, graph.add(state, graph.multiply(rate, days)));
        return state;
      }),
  };
}
