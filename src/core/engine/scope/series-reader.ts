/** Turns stored and derived series into a value for each step. Nothing is padded: what is missing is refused. */
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { dailyValues, findByName, lastDay, memberName, type Series } from '../../base/series.ts';
import {
  civilDate,
  dayOf,
  isoDate,
  lastDayOfStep,
  meanOverSteps,
  startOfMonth,
  type Day,
  type Timeline,
} from '../../base/time.ts';
import { seriesQuantities, type DerivedSeries } from '../schema/derived-series.ts';
import type { SeriesQuantity } from '../schema/values.ts';
import { isInstantaneous } from '../schema/variables.ts';
import { remember } from './clock.ts';

export type SeriesExpression =
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'sum'; readonly terms: readonly SeriesExpression[] }
  | { readonly kind: 'mean' | 'lag'; readonly of: SeriesExpression; readonly count: number; readonly unit: Unit };
type Unit = 'minute' | 'day' | 'month';

export const named = (name: string): SeriesExpression => ({ kind: 'named', name });

/** The days of a stored series that a run has read. */
export interface SeriesRead {
  readonly series: Series;
  readonly first: Day;
  readonly last: Day;
  /** Whether a lag or a moving mean wanted days from before its record. */
  readonly reachesBack?: boolean;
}

export interface SeriesReader {
  readonly timeline: Timeline;
  readonly quantityOf: SeriesQuantity;
  /** One array, or one for each member of an ensemble. With `gaps`, what is missing is NaN and no error. */
  read(expression: SeriesExpression, gaps?: 'allowed'): Float64Array[];
  /** Of each member, the lowest and the highest day of each step. */
  extremes(expression: SeriesExpression): Record<'lowest' | 'highest', Float64Array[]>;
  /** Every stored series that has been read whole so far. */
  reads(): SeriesRead[];
  /** The members that every series read so far has whole, and why the others cannot run. */
  members(): { readonly usable: number[]; readonly skipped: string[] };
  memberName(member: number): string;
}

type Resolved =
  | { readonly kind: 'stored'; readonly series: Series }
  | { readonly kind: 'sum'; readonly terms: readonly Resolved[] }
  | { readonly kind: 'mean' | 'lag'; readonly of: Resolved; readonly count: number; readonly unit: Unit };

function storedIn(expression: Resolved): Series[] {
  if (expression.kind === 'stored') return [expression.series];
  return expression.kind === 'sum' ? expression.terms.flatMap(storedIn) : storedIn(expression.of);
}

function earlier(day: Day, count: number, unit: Unit): Day {
  if (unit === 'day') return day - count;
  const date = civilDate(day);
  return Math.min(dayOf(date.year, date.month - count, date.day), startOfMonth(day, 1 - count) - 1);
}

/** The first day with a value. A window reaches back no further, and a lag repeats that value. */
function recordStart(expression: Resolved, member: number): Day {
  const starts = storedIn(expression).map((series) => {
    const values = dailyValues(series, member % series.members.length);
    return series.start + Math.max(0, values.findIndex(Number.isFinite));
  });
  return Math.max(...starts);
}

interface Listener {
  onMissing?(series: Series, day: Day): void;
  onRead?(read: SeriesRead): void;
}

/** A value for each day from `first` to `last`. */
function readDays(expression: Resolved, first: Day, last: Day, member: number, listener: Listener): Float64Array {
  const result = new Float64Array(last - first + 1);
  if (expression.kind === 'stored') {
    const { series } = expression;
    const values = dailyValues(series, member % series.members.length);
    const [from, to] = [first - series.start, last + 1 - series.start];
    result.fill(NaN);
    if (to > 0) result.set(values.subarray(Math.max(from, 0), to), Math.max(-from, 0));
    if (result.includes(NaN)) listener.onMissing?.(series, first + result.findIndex(Number.isNaN));
    listener.onRead?.({ series, first, last });
    return result;
  }
  if (expression.kind === 'sum') {
    for (const term of expression.terms) {
      readDays(term, first, last, member, listener).forEach((value, offset) => (result[offset] += value));
    }
    return result;
  }
  const { of, count, unit, kind } = expression;
  const start = Math.min(first, recordStart(of, member));
  const windowStart = (day: Day): Day => (unit === 'day' ? day - count + 1 : startOfMonth(day, 1 - count));
  const wanted = (day: Day): Day => (kind === 'lag' ? earlier(day, count, unit) : windowStart(day));
  const reach = (day: Day): Day => Math.max(start, wanted(day));
  const from = reach(first);
  if (wanted(first) < start) {
    const tooShort = storedIn(of).filter((series) => recordStart({ kind: 'stored', series }, member) > wanted(first));
    for (const series of tooShort) listener.onRead?.({ series, first: from, last: from, reachesBack: true });
  }
  const values = readDays(of, from, kind === 'lag' ? reach(last) : last, member, listener);
  for (let day = first; day <= last; day++) {
    const back = reach(day) - from;
    // A window of months ends with the month, so that every day of a monthly step has the same mean.
    const end = kind === 'lag' ? back : (unit === 'day' ? day : Math.min(last, startOfMonth(day, 1) - 1)) - from;
    let total = 0;
    for (let offset = back; offset <= end; offset++) total += values[offset];
    result[day - first] = total / (end - back + 1);
  }
  return result;
}

function describeMissing(series: Series, day: Day, timeline: Timeline): string {
  const name = `The series “${series.name}”`;
  if (day > lastDay(series))
    return `${name} ends on ${isoDate(lastDay(series))}, and the run on ${isoDate(timeline.last)}.`;
  if (day < series.start)
    return `${name} starts on ${isoDate(series.start)}, and the run on ${isoDate(timeline.first)}.`;
  return `${name} has a gap on ${isoDate(day)}.`;
}

export function createSeriesReader(
  stored: readonly Series[],
  derived: readonly DerivedSeries[],
  timeline: Timeline,
): SeriesReader {
  const cache = new Map<string, Float64Array[]>();
  const skipped = new Map<number, string>();
  const reads = new Map<Series, SeriesRead>();
  let ensemble: Series | undefined;

  function resolve(expression: SeriesExpression, within: readonly string[]): Resolved {
    if (expression.kind === 'sum') return { kind: 'sum', terms: expression.terms.map((term) => resolve(term, within)) };
    if (expression.kind !== 'named') return { ...expression, of: resolve(expression.of, within) };
    const { name } = expression;
    const definition = derived.find((series) => series.name === name);
    if (!definition) {
      const series = findByName(stored, name);
      if (!series) throw new InputError(name ? `There is no series “${name}”.` : 'Choose a series.');
      return { kind: 'stored', series };
    }
    if (within.includes(name)) throw new InputError(`The series “${name}” is derived from itself.`);
    if (definition.terms.length === 0) throw new InputError(`The series “${name}” is derived from nothing.`);
    let result: SeriesExpression = { kind: 'sum', terms: definition.terms.map(({ series }) => named(series)) };
    if (definition.meanDays > 1) result = { kind: 'mean', of: result, count: definition.meanDays, unit: 'day' };
    if (definition.lagDays > 0) result = { kind: 'lag', of: result, count: definition.lagDays, unit: 'day' };
    return resolve(result, [...within, name]);
  }

  function memberCount(sources: readonly Series[]): number {
    const ensembles = sources.filter(({ members }) => members.length > 1);
    for (const series of ensembles) {
      ensemble ??= series;
      if (series.members.length === ensemble.members.length) continue;
      const sizes = [series, ensemble].map(({ name, members }) => `“${name}” has ${members.length}`);
      throw new InputError(`Ensembles in one run need the same number of members: ${sizes.join(' and ')}.`);
    }
    return ensembles[0]?.members.length ?? 1;
  }

  function onRead(read: SeriesRead): void {
    const { first, last, reachesBack } = reads.get(read.series) ?? read;
    reads.set(read.series, {
      series: read.series,
      first: Math.min(first, read.first),
      last: Math.max(last, read.last),
      reachesBack: reachesBack ?? read.reachesBack,
    });
  }

  function extremes(expression: SeriesExpression): Record<'lowest' | 'highest', Float64Array[]> {
    const resolved = resolve(expression, []);
    const { first, last, edges, days } = timeline;
    const members = range(memberCount(storedIn(resolved))).map((member) => readDays(resolved, first, last, member, {}));
    const [lowest, highest] = [Math.min, Math.max].map((keep) =>
      members.map((daily) =>
        days.map((_, step) => keep(...daily.subarray(edges[step] - first, lastDayOfStep(timeline, step) + 1 - first))),
      ),
    );
    return { lowest, highest };
  }

  function read(expression: SeriesExpression, gaps?: 'allowed'): Float64Array[] {
    const resolved = resolve(expression, []);
    const sources = storedIn(resolved);
    const members = range(gaps ? 1 : memberCount(sources)).map((member) => {
      function onMissing(series: Series, day: Day): void {
        const message = describeMissing(series, day, timeline);
        if (series.members.length === 1 || day < series.start || day > lastDay(series)) throw new InputError(message);
        if (!skipped.has(member)) skipped.set(member, `Member ${memberName(series, member)} is left out. ${message}`);
      }
      const daily = readDays(resolved, timeline.first, timeline.last, member, gaps ? {} : { onMissing, onRead });
      if (!isInstantaneous(sources[0].quantity)) return meanOverSteps(timeline, (day) => daily[day - timeline.first]);
      return timeline.days.map((_, step) => daily[lastDayOfStep(timeline, step) - timeline.first]);
    });
    if (members.length > 1 && skipped.size === members.length) {
      throw new InputError(`No member of the ensemble is whole. ${skipped.get(0)}`);
    }
    return members;
  }

  return {
    timeline,
    quantityOf: seriesQuantities(derived, stored),
    read: (expression, gaps) => remember(cache, JSON.stringify([expression, gaps]), () => read(expression, gaps)),
    extremes,
    reads: () => stored.flatMap((series) => reads.get(series) ?? []),
    memberName: (member) => memberName(ensemble ?? {}, member),
    members: () => ({
      usable: range(ensemble?.members.length ?? 1).filter((member) => !skipped.has(member)),
      skipped: [...skipped].sort(([a], [b]) => a - b).map(([, message]) => message),
    }),
  };
}
