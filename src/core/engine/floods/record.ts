/** Where the floods of a record lie. */
import { unlessRefused } from '../../base/errors.ts';
import { firstTick, instantOfTick, isTimed, minutesInStep, type AnySeries } from '../../base/series.ts';
import {
  calendarIn,
  civilDate,
  DAILY,
  parseStep,
  timelineBetween,
  type Instant,
  type Step,
  type Timeline,
} from '../../base/time.ts';
import { quoted } from '../../base/units.ts';
import type { Contents } from '../model/contents.ts';
import { flowSubject, seriesOfInflow } from '../model/feeding.ts';
import { seriesReadBy } from '../model/references.ts';
import { ofKind, type Inflow } from '../schema/elements/index.ts';
import { currentValue } from '../schema/values.ts';
import { createSeriesReader, named } from '../scope/series-reader.ts';

/** A flood is cut where it has fallen to this share of its rise above the usual flow, and a margin beyond. */
const END_OF_FLOOD = 0.1;
const DAYS = { mostBefore: 10, mostAfter: 20, marginBefore: 1, marginAfter: 3 };
/** Monthly means show only a wet season. */
const DAYS_OF_SEASON = { mostBefore: 90, mostAfter: 120, marginBefore: 28, marginAfter: 28 };
const HOURLY: Step = { unit: 'minute', minutes: 60 };

export interface RecordedInflow {
  readonly timeline: Timeline;
  /** Those whose flow is a series, with its name and its means before any factor. */
  readonly inflows: readonly { readonly inflow: Inflow; readonly name: string; readonly means: Float64Array }[];
  /** The stored series that they read. */
  readonly behind: readonly AnySeries[];
  readonly total: Float64Array;
}

/** The finest of the series' own. */
function stepOfRecord(series: readonly AnySeries[]): Step {
  if (series.every(({ step }) => step === 'month')) return { unit: 'month' };
  const minutes = series.filter(isTimed).map(({ step }) => minutesInStep(step) || 60);
  return minutes.length === 0 ? DAILY : (parseStep(`${Math.min(...minutes)}min`) ?? HOURLY);
}

/** The steps of each flood, from the first to one past the last. No two overlap, and none holds a gap. */
export function findFloods(
  { total: flows, timeline }: RecordedInflow,
  count: number,
): Record<'from' | 'peak' | 'to', number>[] {
  const [stepsInDay, days] = [timeline.count / timeline.length, timeline.step.unit === 'month' ? DAYS_OF_SEASON : DAYS];
  const known = flows.filter((flow) => !Number.isNaN(flow)).sort();
  const usual = known[known.length >> 1];
  const left = flows.slice();
  const found = [];
  while (found.length < count) {
    const peak = left.reduce((best, flow, step) => (flow > (left[best] ?? usual) ? step : best), -1);
    if (peak < 0) break;
    const low = usual + END_OF_FLOOD * (flows[peak] - usual);
    const reach = (way: -1 | 1, most: number, margin: number): number => {
      let at = peak;
      while (left[at + way] > low && Math.abs(at - peak) < most * stepsInDay) at += way;
      for (let added = 0; added < margin * stepsInDay && Number.isFinite(left[at + way]); added++) at += way;
      return at;
    };
    const [from, to] = [reach(-1, days.mostBefore, days.marginBefore), reach(1, days.mostAfter, days.marginAfter) + 1];
    left.fill(NaN, from, to);
    // The shoulder of a greater flood is no flood of its own.
    if (!(flows[peak - 1] > flows[peak] || flows[peak + 1] > flows[peak]) && to - from > 1)
      found.push({ from, peak, to });
  }
  return found;
}

export function factorAt(
  { factor, monthlyFactors }: Inflow,
  instant: Instant,
  { parameters, timeZone }: Contents['model'],
): number {
  return (
    currentValue(factor, parameters) * (monthlyFactors?.[civilDate(calendarIn(timeZone).dayAt(instant)).month - 1] ?? 1)
  );
}

export function recordedInflow({ model, series }: Contents): RecordedInflow | { readonly lack: string } {
  const { timeZone } = model;
  const inflows = ofKind(model.elements, 'inflow').flatMap((inflow) => {
    const name = seriesOfInflow({ model, series }, inflow);
    return name === undefined ? [] : { inflow, name };
  });
  const behind = seriesReadBy(
    inflows.map(({ inflow }) => flowSubject(inflow)),
    model,
    series,
  );
  if (behind.length === 0) return { lack: 'No inflow has a series, so there is no record to find floods in.' };
  const bound = (each: AnySeries, index: number): Instant => instantOfTick(each, firstTick(each, index), timeZone);
  const start = Math.max(...behind.map((each) => bound(each, 0)));
  const end = Math.min(...behind.map((each) => bound(each, each.members[0].length)));
  if (end <= start) return { lack: `The series ${quoted(behind)} have no time in common.` };

  const timeline = timelineBetween(start, end, stepOfRecord(behind), timeZone);
  const reader = createSeriesReader(series, model.derivedSeries, timeline);
  const means = inflows.map(
    ({ name }) => unlessRefused(() => reader.read(named(name), 'allowed')[0]) ?? timeline.days.map(() => NaN),
  );
  const total = timeline.days.map((_, step) =>
    inflows.reduce(
      (sofar, { inflow }, at) => sofar + means[at][step] * factorAt(inflow, timeline.instants[step], model),
      0,
    ),
  );
  return { timeline, inflows: inflows.map((each, at) => ({ ...each, means: means[at] })), behind, total };
}
