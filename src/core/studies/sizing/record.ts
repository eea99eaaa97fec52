/** The unbroken run of flows that a dam is sized on. */
import { extent } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  countFilledDays,
  describeDays,
  firstDayOfStep,
  isModelled,
  lastDay,
  missingRuns,
  stepIndex,
  trimmed,
  type Filled,
  type Series,
} from '../../base/series.ts';
import { createTimeline, isoDate, meanOverRun, toDay, type Day, type Timeline } from '../../base/time.ts';
import { plural, QUANTITIES } from '../../base/units.ts';
import { choose, seriesQuantities, type DerivedSeries } from '../../engine/model.ts';
import { createSeriesReader, named } from '../../engine/simulation.ts';
import { quantileOfSorted, sorted } from '../../numerics/statistics.ts';
import type { RecordRequest } from './request.ts';

export interface FlowRecord {
  readonly name: string;
  readonly step: Series['step'];
  readonly synthetic: boolean;
  readonly timeline: Timeline;
  readonly flows: Float64Array;
  /** The flows that percentiles are taken of, in rising order. */
  readonly rising: Float64Array;
  /** Days that were filled in and not observed, but for absent leap days. */
  readonly filledDays: number;
  readonly meanFlow: number;
}

export interface Sources {
  readonly series: readonly Series[];
  readonly derivedSeries: readonly DerivedSeries[];
}

export function recordTimeline(step: Series['step'], first: Day, last: Day): Timeline {
  return createTimeline(first, last, step === 'day' ? { unit: 'day', count: 1 } : { unit: 'month' });
}

/** Stored and derived series that are flows, but for saved forecasts. */
export function flowNames({ series, derivedSeries }: Sources): string[] {
  const quantityOf = seriesQuantities(derivedSeries, series);
  return [...series.filter((each) => !isModelled(each)), ...derivedSeries]
    .map(({ name }) => name)
    .filter((name) => quantityOf(name) === 'flow');
}

/** A derived series wherever all its terms have values, with their marks of what was filled in. */
function computeDerived(sources: Sources, name: string, member: number): Series {
  const { series, derivedSeries } = sources;
  const terms = new Set([name]);
  for (const each of terms) {
    for (const term of derivedSeries.find((other) => other.name === each)?.terms ?? []) terms.add(term.series);
  }
  const stored = [...terms]
    .filter((each) => !derivedSeries.some((other) => other.name === each))
    .map((each) => selectMember(choose(series, each, 'series'), member, true));
  if (stored.length === 0) throw new InputError(`The series “${name}” is derived from nothing.`);
  const [start, last] = extent(stored.flatMap((each) => [each.start, lastDay(each)]));
  const step = stored.every((each) => each.step === 'month') ? 'month' : 'day';
  const reader = createSeriesReader(stored, derivedSeries, recordTimeline(step, start, last));
  const [members, quantity] = [reader.read(named(name), 'allowed'), reader.quantityOf(name) ?? 'number'];
  const [synthetic, filled] = [stored.some((each) => each.synthetic), stored.flatMap((each) => each.filled ?? [])];
  return { name, quantity, step, start, members, source: '', synthetic, filled };
}

/** `member` is 0 where none was chosen. A lone term serves every member of a sum. */
function selectMember(series: Series, member: number, isTerm = false): Series {
  const count = series.members.length;
  if (count === 1 && (isTerm || member <= 1)) return series;
  if (member >= 1 && member <= count) return { ...series, members: [series.members[member - 1]] };
  throw new InputError(`“${series.name}” has ${plural(count, 'member')}. Choose the one to size on (--member).`);
}

function refuseGaps(name: string, flows: Float64Array, { edges }: Timeline): void {
  const gaps = missingRuns(flows);
  if (gaps.length === 0) return;
  const days = ([from, to]: number[]): string => describeDays({ first: edges[from], last: edges[to + 1] - 1 });
  const ends = [[-1, -1], ...gaps, [flows.length, flows.length]];
  const [longest] = ends
    .slice(1)
    .map(([from], index) => [ends[index][1] + 1, from - 1])
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  if (longest[1] < longest[0]) throw new InputError(`“${name}” has no values ${days(gaps[0])}.`);
  throw new InputError(
    `“${name}” has ${gaps.length === 1 ? 'a gap' : `${plural(gaps.length, 'gap')}, the first`} ${days(gaps[0])}. ` +
      'A gap could hide the worst drought. Fill it, or size on a part of the record (--from and --to): ' +
      `the longest without a gap is ${days(longest)}.`,
  );
}

function requestedPeriod(series: Series, { from, to }: RecordRequest): [first: Day, last: Day] {
  const [start, end] = [series.start, lastDay(series)];
  const [first, last] = [from === undefined ? start : toDay(from), to === undefined ? end : toDay(to)];
  if (Math.min(first, last) < start || Math.max(first, last) > end) {
    const outside = isoDate(first < start || first > end ? first : last);
    throw new InputError(`“${series.name}” runs ${describeDays({ first: start, last: end })}, so it lacks ${outside}.`);
  }
  if (last < first) throw new InputError(`The last day, ${isoDate(last)}, is before the first, ${isoDate(first)}.`);
  return [first, last];
}

const isLeapDay = ({ first, last }: Filled): boolean => first === last && isoDate(first).endsWith('-02-29');

export function flowRecord(sources: Sources, request: RecordRequest): FlowRecord {
  const found = choose([...sources.series, ...sources.derivedSeries], request.inflow, 'series');
  const { name } = found;
  const member = request.member ?? 0;
  const series = trimmed('terms' in found ? computeDerived(sources, name, member) : selectMember(found, member));
  if (series.quantity !== 'flow') {
    const { label, si } = QUANTITIES[series.quantity];
    throw new InputError(
      series.quantity === 'number'
        ? `“${name}” has no unit, so it cannot be read as a flow. Import it again with its unit (--unit "${name}=m3/s").`
        : `“${name}” is not a flow: it is ${label.toLowerCase()}, in ${si.symbol}.`,
    );
  }
  const [first, last] = requestedPeriod(series, request);
  const [from, to] = [stepIndex(series, first), stepIndex(series, last)];
  const timeline = recordTimeline(series.step, firstDayOfStep(series, from), firstDayOfStep(series, to + 1) - 1);
  const flows = series.members[0].subarray(from, to + 1);
  refuseGaps(name, flows, timeline);
  const chosen = Math.max(member - 1, 0);
  const marks = (series.filled ?? []).filter((mark) => (mark.member ?? chosen) === chosen);
  // A leap day that the file lacks keeps the water balance whole, but must not move the file's own percentiles.
  const leapDays = new Set(marks.filter(isLeapDay).map((mark) => mark.first));
  const observed = flows.filter((_, index) => !leapDays.has(timeline.edges[index]));
  const filled = marks.filter((mark) => !isLeapDay(mark));
  return {
    name,
    step: series.step,
    synthetic: series.synthetic,
    timeline,
    flows,
    rising: sorted(observed.length > 0 ? observed : flows),
    filledDays: countFilledDays(filled, timeline.first, timeline.last),
    meanFlow: meanOverRun(timeline, flows),
  };
}

export function flowAtPercentile({ rising }: Pick<FlowRecord, 'rising'>, percent: number): number {
  return quantileOfSorted(rising, percent / 100);
}
