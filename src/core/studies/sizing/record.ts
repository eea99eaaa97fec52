/** The unbroken run of flows that a dam is sized on. */
import { InputError } from '../../base/errors.ts';
import {
  countFilledDays,
  describeDays,
  firstDayOfStep,
  lastDay,
  missingRuns,
  stepIndex,
  type Filled,
  type Series,
} from '../../base/series.ts';
import { isoDate, meanOverRun, toDay, type Day, type Timeline } from '../../base/time.ts';
import { plural } from '../../base/units.ts';
import { quantileOfSorted, sorted } from '../../numerics/statistics.ts';
import { chooseFlow, recordTimeline, type Sources } from '../flows.ts';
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
  const member = request.member ?? 0;
  const series = chooseFlow(sources, request.inflow, member);
  const { name } = series;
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
