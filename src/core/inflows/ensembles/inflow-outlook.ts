/** What a morning keeps of its forecast: plain JSON of a few kB, enough to show it again as it was seen. */
import type { Day } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';

/** The 5th, 50th and 95th percentiles. Null is a gap. */
type Band = Readonly<Record<'p5' | 'p50' | 'p95', readonly (number | null)[]>>;

export interface FlowOutlook {
  readonly series: string;
  readonly quantity: Quantity;
  /** In words, where the days from each date come from, and how old that is. */
  readonly parts: readonly { readonly from: Day; readonly to: Day; readonly origin: string }[];
  /** Of the mean flow between the outlook's edges. */
  readonly fan: Readonly<Record<'p5' | 'p25' | 'p50' | 'p75' | 'p95', readonly number[]>>;
  /** The median before the operator's adjustments, where there are any. */
  readonly unadjusted?: readonly number[];
  /** The days up to the morning. */
  readonly measured: readonly (number | null)[];
  /** What was forecast for the same days, at each of a few leads. Lead 1 is a morning's own day. */
  readonly recent: readonly (Band & { readonly lead: number })[];
  /** The bias and the coverage of those forecasts, in a sentence or two. */
  readonly verdict: string;
}

export interface InflowOutlook {
  /** The first day of each step, and then the day after the last. The steps lengthen with the lead. */
  readonly edges: readonly Day[];
  readonly members: number;
  readonly flows: readonly FlowOutlook[];
  /** The operator's, in words, each with its note. */
  readonly adjustments: readonly string[];
  readonly warnings: readonly string[];
}
