/** A study's default inputs. */
import { findByName, valuesBetween, type Series } from '../../base/series.ts';
import { toDay } from '../../base/time.ts';
import { createNetwork, ofKind, type Model, type Period } from '../../engine/model.ts';
import { typicalRun } from '../../numerics/learning.ts';
import type { Candidate } from './candidates.ts';
import type { Selection } from './results.ts';

export const MOST_OTHERS = 20;

/** Records that cover most of the period. Records of operation are no forecast, and the baseline knows its own inflow. */
export function candidateSeries(
  model: Model,
  series: readonly Series[],
  reservoir: string,
  { start, end }: Period,
): string[] {
  const network = createNetwork(model.elements);
  const sources = ofKind(model.elements, 'inflow').filter(({ name }) => network.below(name).has(reservoir));
  const own =
    sources.length === 1 && typeof sources[0].flow === 'object' && sources[0].flow.kind === 'series'
      ? [sources[0].flow.name]
      : [];
  const known = new Set(
    [...own, ...model.observations.map((each) => each.series)].map((name) => findByName(series, name)),
  );
  function covers(each: Series): boolean {
    const values = valuesBetween(each, 0, toDay(start), toDay(end));
    return values.filter(Number.isFinite).length >= 0.8 * values.length;
  }
  return series
    .filter((each) => !known.has(each) && !each.forecasts && each.members.length === 1 && covers(each))
    .slice(0, MOST_OTHERS)
    .map(({ name }) => name);
}

/** Where nothing was selected, the study goes on with the inflow of the next step. */
export function selectedInputs({ candidates, runs }: Selection): Candidate[] {
  const { selected } = typicalRun(runs);
  return selected.length > 0 ? selected.map(({ candidate }) => candidates[candidate]) : [{ kind: 'sum', steps: 1 }];
}
