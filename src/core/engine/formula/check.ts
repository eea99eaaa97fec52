import { createTimeline, type Step, type Timeline } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { Graph, type Node } from '../../numerics/kernel.ts';
import { createClock } from '../scope/clock.ts';
import type { SeriesExpression } from '../scope/series-reader.ts';
import { buildFormula } from './build.ts';
import type { Environment } from './terms.ts';
import type { FormulaError } from './tokens.ts';

export type Vocabulary = Pick<Environment, 'elements' | 'parameters' | 'seriesQuantity'> & { readonly step: Step };

/** Two long steps, so that no part of the date or the time is taken for a constant. */
function scratchTimeline(step: Step): Timeline {
  const timeline = createTimeline(0, 730, { unit: 'day', count: 400 });
  return { ...timeline, step, instants: timeline.instants.map((instant, edge) => instant + edge * 3_660_000) };
}

/** Builds/** Builds a formula on a scratch graph, for its error or for the series that it reads. */
export function checkFormula(
  text: string,
  quantity: Quantity,
  { step, ...names }: Vocabulary,
): { readonly error?: FormulaError; readonly series: SeriesExpression[] } {
  const timeline = scratchTimeline(step);
  const graph = new Graph(timeline.count);
  const series: SeriesExpression[] = [];
  const unknown = (): Node => graph.state(0);
  const built = buildFormula(text, quantity, {
    ...names,
    clock: createClock(graph, timeline, step),
    parameter: unknown,
    variable: unknown,
    series(expression) {
      series.push(expression);
      return unknown();
    },
  });
  return 'error' in built ? { error: built.error, series: [] } : { series };
}
