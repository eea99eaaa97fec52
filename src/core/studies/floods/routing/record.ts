/** The largest floods of the project's own record. */
import { range } from '../../../base/arrays.ts';
import { unlessRefused } from '../../../base/errors.ts';
import {
  findByName,
  firstTick,
  instantOfTick,
  isTimed,
  minutesInStep,
  tickIndex,
  type AnySeries,
} from '../../../base/series.ts';
import {
  calendarIn,
  civilDate,
  DAILY,
  describeStep,
  isoDate,
  MILLISECONDS_PER_DAY,
  parseStep,
  timelineBetween,
  type Instant,
  type Step,
  type Timeline,
} from '../../../base/time.ts';
import { quoted } from '../../../base/units.ts';
import {
  flowSubject,
  ofKind,
  seriesOfInflow,
  seriesReadBy,
  type Contents,
  type Flood,
  type Inflow,
  currentValue,
} from '../../../engine/model.ts';
import { createSeriesReader, named } from '../../../engine/simulation.ts';
import type { TimedFlows } from '../../../exchange/formats.ts';
import { newFlood } from './new-flood.ts';

/** A flood is cut where it has fallen to this share of its rise above the usual flow, and a margin beyond. */
const END_OF_FLOOD = 0.1;
const DAYS = { mostBefore: 10, mostAfter: 20, marginBefore: 1, marginAfter: 3 };
const HOURLY: Step = { unit: 'minute', minutes: 60 };

export interface RecordedFloods {
  /** By their peaks, the largest first. */
  readonly floods: readonly Flood[];
  readonly warnings: readonly string[];
}

/** The finest of the series' own. */
function stepOfRecord(series: readonly AnySeries[]): Step {
  const minutes = series.filter(isTimed).map(({ step }) => minutesInStep(step) || 60);
  return minutes.length === 0 ? DAILY : (parseStep(`${Math.min(...minutes)}min`) ?? HOURLY);
}

/** The steps of each flood, from the first to one past the last. No two overlap, and none holds a gap. */
function findFloods(flows: Float64Array, stepsInDay: number, count: number): Record<'from' | 'peak' | 'to', number>[] {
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
    const [from, to] = [reach(-1, DAYS.mostBefore, DAYS.marginBefore), reach(1, DAYS.mostAfter, DAYS.marginAfter) + 1];
    left.fill(NaN, from, to);
    // The shoulder of a greater flood is no flood of its own.
    if (!(flows[peak - 1] > flows[peak] || flows[peak + 1] > flows[peak]) && to - from > 1)
      found.push({ from, peak, to });
  }
  return found;
}

/** Each mean stands at the middle of its step, which keeps the volume. */
function flowsOfMeans(means: Float64Array, { instants }: Timeline, from: number, to: number): TimedFlows {
  const middles = range(to - from).map((step) => (instants[from + step] + instants[from + step + 1]) / 2);
  return {
    instants: [instants[from], ...middles, instants[to]],
    flows: [means[from], ...means.subarray(from, to), means[to - 1]],
  };
}

function ownReadings(series: AnySeries | undefined, from: Instant, to: Instant): TimedFlows | undefined {
  if (!series || !isTimed(series) || series.sampling !== 'reading') return undefined;
  const first = tickIndex(series, from - 1) + 1;
  const rows = range(Math.max(tickIndex(series, to) + 1 - first, 0))
    .map((row) => first + row)
    .filter((row) => Number.isFinite(series.members[0][row]));
  if (rows.length < 2) return undefined;
  return { instants: rows.map((row) => firstTick(series, row)), flows: rows.map((row) => series.members[0][row]) };
}

function factorAt(
  { factor, monthlyFactors }: Inflow,
  instant: Instant,
  { parameters, timeZone }: Contents['model'],
): number {
  return (
    currentValue(factor, parameters) * (monthlyFactors?.[civilDate(calendarIn(timeZone).dayAt(instant)).month - 1] ?? 1)
  );
}

/** Of the sum of all the inflows whose flow is a series. */
export function largestFloods({ model, series }: Contents, count = 8): RecordedFloods {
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
  if (behind.length === 0)
    return { floods: [], warnings: ['No inflow has a series, so there is no record to find floods in.'] };
  if (behind.every(({ step }) => step === 'month'))
    return { floods: [], warnings: ['The record holds monthly means, which show no floods.'] };
  const bound = (each: AnySeries, index: number): Instant => instantOfTick(each, firstTick(each, index), timeZone);
  const start = Math.max(...behind.map((each) => bound(each, 0)));
  const end = Math.min(...behind.map((each) => bound(each, each.members[0].length)));
  if (end <= start) return { floods: [], warnings: [`The series ${quoted(behind)} have no time in common.`] };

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
  const areMeans = behind.some((each) => !isTimed(each) || each.sampling !== 'reading');
  const source = [
    `The ${behind.some(({ synthetic }) => synthetic) ? 'synthetic ' : ''}record of ${quoted(behind)}`,
    ...(areMeans ? [`as means of each ${describeStep(timeline.step)}, which are lower than the true peak`] : []),
  ].join(', ');
  const floods = findFloods(total, (timeline.count * MILLISECONDS_PER_DAY) / (end - start), count).map(
    ({ from, peak, to }) => {
      const feeds = inflows.map(({ inflow, name }, at) => {
        const { instants, flows } =
          ownReadings(findByName(series, name), timeline.instants[from], timeline.instants[to]) ??
          flowsOfMeans(means[at], timeline, from, to);
        return {
          inflow: inflow.name,
          instants,
          flows: flows.map((flow, row) => flow * factorAt(inflow, instants[row], model)),
        };
      });
      return newFlood(`Flood of ${isoDate(timeline.edges[peak])}`, source, feeds, timeZone);
    },
  );
  const ensembles = behind.filter(({ members }) => members.length > 1);
  return {
    floods,
    warnings: ensembles.length > 0 ? [`The floods are those of the first member of ${quoted(ensembles)}.`] : [],
  };
}
