/** Normal probability paper, on which a log-normal river is a straight line. */
import { range } from '../../../base/arrays.ts';
import { formatNumber } from '../../../base/units.ts';
import { normalDeviate, normalExceedance } from '../../../numerics/extremes.ts';

/** Where an annual chance of exceedance lies across the paper. */
export const onPaper = normalDeviate;

export const returnPeriodAt = (place: number): number => 1 / normalExceedance(place);

export const PROBABILITY_PAPER = {
  name: 'Return period (years)',
  ticks: [1.01, 1.1, 2, 5, 10, 25, 100, 1000, 10_000].map((years) => ({
    at: onPaper(1 / years),
    label: formatNumber(years),
  })),
};

/** Weibull's, rank/(n + 1), from the greatest down. */
export function plottingPositions(count: number): number[] {
  return range(count).map((rank) => (rank + 1) / (count + 1));
}
