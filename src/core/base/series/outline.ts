import { mean } from '../arrays.ts';
import type { Day } from '../time/dates.ts';
import { lastDay, type Series } from './series.ts';

/** What the window needs of a series to offer it, check its use and suggest a period. */
export interface SeriesOutline extends Pick<Series, 'name' | 'uid' | 'quantity' | 'step' | 'synthetic'> {
  readonly first: Day;
  readonly last: Day;
  readonly memberCount: number;
  /** Of the first member. */
  readonly mean: number;
}

export function outlineSeries(series: Series): SeriesOutline {
  const { name, uid, quantity, step, synthetic, start, members } = series;
  const present = members[0].filter(Number.isFinite);
  return {
    name,
    uid,
    quantity,
    step,
    synthetic,
    first: start,
    last: lastDay(series),
    memberCount: members.length,
    mean: mean(present),
  };
}
