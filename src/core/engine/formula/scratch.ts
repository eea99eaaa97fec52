import { createTimeline, type Step, type Timeline } from '../../base/time.ts';
import { Graph, type Node } from '../../numerics/kernel.ts';
import { createClock } from '../scope/clock.ts';
import type { SeriesExpression } from '../scope/series-reader.ts';
import type { Environment } from './terms.ts';

export type Vocabulary = Pick<Environment, 'elements' | 'parameters' | 'seriesQuantity'> & { readonly step: Step };

/** Two long steps, so that no part of the date or the time is taken for a constant. */
function scratchTimeline(step: Step): Timeline {
  const timeline = createTimeline(0, 730, { unit: 'day', count: 400 });
  return { ...timeline, step, instants: timeline.instants.map((instant, edge) => instant + edge * 3_660_000) };
}

/** For building a formula that will not run. The series that it reads are added to `read`. */
export function scratchEnvironment(
  { step, elements, parameters, seriesQuantity }: Vocabulary,
  read: SeriesExpression[] = [],
): Environment {
  const timeline = scratchTimeline(step);
  const graph = new Graph(timeline.count);
  const unknown = (): Node => graph.state(0);
  return {
    elements,
    parameters,
    seriesQuantity,
    clock: createClock(graph, timeline, step),
    parameter: unknown,
    variable: unknown,
    series(expression) {
      read.push(expression);
      return unknown();
    },
  };
}
