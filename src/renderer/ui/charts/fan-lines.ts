import type { PercentileFan } from '../../../core/inflows/ensembles.ts';
import { HUES } from '../stores/palette.ts';
import type { TimeLine } from './time-lines.ts';

type Percentiles = PercentileFan<ArrayLike<number>>;

export function fanLines(
  edges: ArrayLike<number>,
  { p5, p25, p50, p75, p95 }: Percentiles,
  name: string,
  hue: number = HUES.blue,
): TimeLine[] {
  const band = (low: number, high: number): TimeLine['headings'] => ({
    low: `${name}, ${low}th percentile`,
    high: `${name}, ${high}th percentile`,
  });
  return [
    {
      name: `${name}, 5 to 95 %`,
      edges,
      values: p50,
      low: p5,
      high: p95,
      hue,
      headings: { values: `${name}, median`, ...band(5, 95) },
    },
    { name: '25 to 75 %', edges, values: p50, low: p25, high: p75, hue, headings: band(25, 75) },
  ];
}

/** What stands for a fan that is not the one shown. */
export function medianLine(edges: ArrayLike<number>, { p50 }: Percentiles, name: string, hue: number): TimeLine {
  return { name, edges, values: p50, hue, style: 'dashed', headings: { values: `${name}, median` } };
}
