/** What a morning keeps of its forecast: plain JSON of a few kB, enough to show it again as it was seen. */
import { mean, range, toDigits } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { toDay, type Day } from '../../base/time.ts';
import { capitalised, type Quantity } from '../../base/units.ts';
import { caveatTexts } from '../catchments/caveats.ts';
import { dailyBetween } from '../catchments/weather.ts';
import { describeAdjustment, listAdjustments } from './adjustments.ts';
import { describePart, isScalable, type Ensemble, type ForecastOrigin } from './ensemble.ts';
import { percentileFan, type PercentileFan } from './fan.ts';
import type { MorningRecord } from './known.ts';
import type { PredictionOptions } from './options.ts';
import type { Predictor } from './prediction.ts';
import { judgeRecent, RECENT_DAYS, recentForecasts } from './track-record.ts';

/** The 5th, 50th and 95th percentiles. Null is a gap. */
type Band = Readonly<Record<'p5' | 'p50' | 'p95', readonly (number | null)[]>>;

export interface FlowOutlook {
  readonly series: string;
  readonly quantity: Quantity;
  /** In words, where the days from each date come from, and how old that is. */
  readonly parts: readonly { readonly from: Day; readonly to: Day; readonly origin: string }[];
  /** Of the mean flow between the outlook's edges. */
  readonly fan: PercentileFan;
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

/** Days for a fortnight, then weeks, and then months of 30 days. */
function lengtheningEdges({ first, last }: Ensemble): Day[] {
  const edges: Day[] = [];
  for (let lead = 0; first + lead <= last; lead += lead < 14 ? 1 : lead < 63 ? 7 : 30) edges.push(first + lead);
  return [...edges, last + 1];
}

const rounded = (value: number): number => toDigits(value, 4);
const withGaps = (values: ArrayLike<number>): (number | null)[] =>
  Array.from(values, (value) => (Number.isFinite(value) ? rounded(value) : null));

function fanOver(edges: readonly Day[], { first, flows, weights }: Ensemble, flow: number): FlowOutlook['fan'] {
  const members = flows[flow].members.map((member) =>
    range(edges.length - 1).map((step) => mean(member.subarray(edges[step] - first, edges[step + 1] - first))),
  );
  return percentileFan(members, weights, (values) => values.map(rounded));
}

function listParts(origin: ForecastOrigin, { first, last }: Ensemble): FlowOutlook['parts'] {
  const { continued = [] } = origin;
  const starts = [first, ...continued.map(({ from }) => toDay(from)), last + 1];
  return [origin, ...continued].map((part, index) => ({
    from: starts[index],
    to: starts[index + 1] - 1,
    origin: capitalised(describePart(part)),
  }));
}

/** `ensemble` is what `predict` gave for these flows and options, and `record` is cut at its first day. */
export function summariseOutlook(
  { predict, flows }: { predict: Predictor; flows: readonly Series[] },
  record: MorningRecord,
  options: PredictionOptions,
  ensemble: Ensemble,
): InflowOutlook {
  const { first, last } = ensemble;
  const [edges, adjustments] = [lengtheningEdges(ensemble), listAdjustments(options).map(describeAdjustment)];
  const recentForFlow = recentForecasts(predict, first, options);
  const unadjusted = adjustments.length > 0 && predict(first, last, { ...options, bias: 1, adjustments: [] });
  return {
    edges,
    members: ensemble.weights.length,
    flows: ensemble.flows.map((forecast, index): FlowOutlook => {
      const [flow, fan] = [flows[index], fanOver(edges, ensemble, index)];
      // A forecast that feeds an inflow itself has no measurements, and a schedule is no forecast.
      const isMeasured = !flow.forecasts && flow.members.length === 1;
      const measured = isMeasured
        ? dailyBetween(record.known(flow), first - RECENT_DAYS, first - 1)
        : new Float64Array(RECENT_DAYS).fill(NaN);
      const isJudged = forecast.source !== 'schedule' && flow.step === 'day';
      const recent = isJudged ? recentForFlow(index) : [];
      const before = unadjusted && isScalable(forecast) ? fanOver(edges, unadjusted, index).p50 : fan.p50;
      return {
        series: forecast.series,
        quantity: forecast.quantity,
        parts: listParts(forecast, ensemble),
        fan,
        ...(before.some((median, step) => median !== fan.p50[step]) && { unadjusted: before }),
        measured: withGaps(measured),
        recent: recent.map(({ lead, p5, p50, p95 }) => ({
          lead,
          p5: withGaps(p5),
          p50: withGaps(p50),
          p95: withGaps(p95),
        })),
        verdict: isJudged
          ? judgeRecent(recent, measured)
          : 'Recent forecasts are not judged for a schedule or a monthly record.',
      };
    }),
    adjustments,
    warnings: caveatTexts(ensemble.caveats).filter((text) => !adjustments.includes(text)),
  };
}
