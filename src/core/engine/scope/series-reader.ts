/** Turns stored and derived series into a value for each step. Nothing is padded: what is missing is refused. */
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  describeTick,
  findByName,
  firstTick,
  instantOfTick,
  isTimed,
  memberName,
  sampleSteps,
  tickAt,
  type AnySeries,
} from '../../base/series.ts';
import { isUnderADay, lastDayOfStep, meanOverSteps, shareOfDay, type Instant, type Timeline } from '../../base/time.ts';
import { seriesQuantities, type DerivedSeries } from '../schema/derived-series.ts';
import type { SeriesQuantity } from '../schema/values.ts';
import { isInstantaneous } from '../schema/variables.ts';
import { remember } from './clock.ts';
import { findFinerPeaks, type FinerPeaks } from './finer-peaks.ts';
import {
  durationInHours,
  readDays,
  sampleExpression,
  storedIn,
  unitsIn,
  type Reading,
  type Resolved,
  type SeriesRead,
  type Unit,
} from './series-expressions.ts';

export type SeriesExpression =
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'sum'; readonly terms: readonly SeriesExpression[] }
  | { readonly kind: 'mean' | 'lag'; readonly of: SeriesExpression; readonly count: number; readonly unit: Unit };

export const named = (name: string): SeriesExpression => ({ kind: 'named', name });

export interface SeriesReader {
  readonly timeline: Timeline;
  readonly quantityOf: SeriesQuantity;
  /** One array, or one for each member of an ensemble. With `gaps`, what is missing is NaN and no error. */
  read(expression: SeriesExpression, gaps?: 'allowed'): Float64Array[];
  /** Of each member on other steps, such as those just after the run. What is missing is NaN. */
  readBeyond(expression: SeriesExpression, other: Timeline): Float64Array[];
  /** Of each member, the lowest and the highest day of each step. */
  extremes(expression: SeriesExpression): Record<'lowest' | 'highest', Float64Array[]>;
  /** Where a series is finer than a day and than the step: a step that shows it, and the highest of those in each step. */
  finerPeaks(expression: SeriesExpression): FinerPeaks | undefined;
  /** A stored archive of forecasts. It need not cover the run. */
  archive(name: string): AnySeries;
  /** Every stored series that has been read whole so far. */
  reads(): SeriesRead[];
  /** The members that every series read so far has whole, and why the others cannot run. */
  members(): { readonly usable: number[]; readonly skipped: string[] };
  memberName(member: number): string;
}

/** Why a series has no value for a time, and whether that is a gap within it. */
function describeMissing(
  series: AnySeries,
  member: number,
  from: Instant,
  to: Instant,
  timeline: Timeline,
): [message: string, isGap: boolean] {
  const { timeZone, instants, count } = timeline;
  const [name, at] = [`The series “${series.name}”`, isTimed(series) ? 'at' : 'on'];
  const when = (instant: Instant): string =>
    `${at} ${describeTick(series, tickAt(series, instant, timeZone), timeZone)}`;
  const values = series.members[member % series.members.length];
  // Readings reach no further than the last of them.
  const steps = values.length - Number(isTimed(series) && series.sampling === 'reading');
  const [start, end] = [0, steps].map((index) => instantOfTick(series, firstTick(series, index), timeZone));
  if (from < start) return [`${name} starts ${when(start)}, and the run ${when(instants[0])}.`, false];
  if (to > end) return [`${name} ends ${when(end - 1)}, and the run ${when(instants[count] - 1)}.`, false];
  const gap = isTimed(series)
    ? firstTick(
        series,
        values.findIndex((value, index) => Number.isNaN(value) && firstTick(series, index + 1) > from),
      )
    : from;
  return [`${name} has a gap ${when(gap)}.`, true];
}

function hasWholeDays(timeline: Timeline): boolean {
  return (
    !isUnderADay(timeline.step) &&
    shareOfDay(timeline, timeline.first) === 1 &&
    shareOfDay(timeline, timeline.last) === 1
  );
}

/** A level or a storage is that at the end of each step, and anything else the mean over it. */
function readSteps(expression: Resolved, timeline: Timeline, reading: Reading): Float64Array {
  const { first, last, instants, count, step, days } = timeline;
  const wanted = isInstantaneous(storedIn(expression)[0].quantity) ? 'last' : 'mean';
  if (!hasWholeDays(timeline) || unitsIn(expression).includes('minute')) {
    const sample = sampleExpression(expression, { start: instants[0], end: instants[count], step, wanted }, reading);
    return sampleSteps(sample, instants);
  }
  const daily = readDays(expression, first, last, reading);
  if (daily.length === count) return daily;
  if (wanted === 'mean') return meanOverSteps(timeline, (day) => daily[day - first]);
  return days.map((_, index) => daily[lastDayOfStep(timeline, index) - first]);
}

export function createSeriesReader(
  stored: readonly AnySeries[],
  derived: readonly DerivedSeries[],
  timeline: Timeline,
): SeriesReader {
  const { timeZone } = timeline;
  const cache = new Map<string, Float64Array[]>();
  const finer = new Map<string, FinerPeaks | undefined>();
  const skipped = new Map<number, string>();
  const reads = new Map<AnySeries, SeriesRead>();
  let ensemble: AnySeries | undefined;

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
    const { meanDays, meanHours, lagDays, lagHours = 0 } = definition;
    if (meanHours !== undefined || meanDays > 1)
      result = { kind: 'mean', of: result, ...durationInHours(meanHours ?? 24 * meanDays) };
    if (lagDays + lagHours > 0) result = { kind: 'lag', of: result, ...durationInHours(24 * lagDays + lagHours) };
    return resolve(result, [...within, name]);
  }

  function memberCount(sources: readonly AnySeries[]): number {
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
      isByIssue: read.isByIssue,
    });
  }

  function extremes(expression: SeriesExpression): Record<'lowest' | 'highest', Float64Array[]> {
    const resolved = resolve(expression, []);
    const { first, last, edges, days } = timeline;
    const members = range(memberCount(storedIn(resolved))).map((member) =>
      readDays(resolved, first, last, { member, timeZone }),
    );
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
      function onMissing(series: AnySeries, from: Instant, to: Instant): void {
        if (series.members.length > 1 && skipped.has(member) && isTimed(series)) return;
        const [message, isGap] = describeMissing(series, member, from, to, timeline);
        if (series.members.length === 1 || !isGap) throw new InputError(message);
        if (!skipped.has(member)) skipped.set(member, `Member ${memberName(series, member)} is left out. ${message}`);
      }
      return readSteps(resolved, timeline, { member, timeZone, ...(!gaps && { onMissing, onRead }) });
    });
    if (members.length > 1 && skipped.size === members.length) {
      throw new InputError(`No member of the ensemble is whole. ${skipped.get(0)}`);
    }
    return members;
  }

  function archive(name: string): AnySeries {
    const resolved = resolve(named(name), []);
    if (resolved.kind !== 'stored' || !resolved.series.forecasts)
      throw new InputError(
        `“${name}” is no archive of forecasts. Import one that gives each forecast’s date of issue.`,
      );
    const { series } = resolved;
    const [first, last] = [timeline.instants[0], timeline.instants[timeline.count] - 1].map((instant) =>
      tickAt(series, instant, timeZone),
    );
    if (!reads.has(series)) onRead({ series, first, last, isByIssue: true });
    return series;
  }

  return {
    timeline,
    archive,
    quantityOf: seriesQuantities(derived, stored),
    read: (expression, gaps) => remember(cache, JSON.stringify([expression, gaps]), () => read(expression, gaps)),
    readBeyond(expression, other) {
      const resolved = resolve(expression, []);
      return range(memberCount(storedIn(resolved))).map((member) => readSteps(resolved, other, { member, timeZone }));
    },
    extremes,
    finerPeaks: (expression) =>
      remember(finer, JSON.stringify(expression), () => {
        const resolved = resolve(expression, []);
        const members = range(memberCount(storedIn(resolved)));
        return findFinerPeaks(storedIn(resolved), timeline, (fine) =>
          members.map((member) => readSteps(resolved, fine, { member, timeZone })),
        );
      }),
    reads: () => stored.flatMap((series) => reads.get(series) ?? []),
    memberName: (member) => memberName(ensemble ?? {}, member),
    members: () => ({
      usable: range(ensemble?.members.length ?? 1).filter((member) => !skipped.has(member)),
      skipped: [...skipped].sort(([a], [b]) => a - b).map(([, message]) => message),
    }),
  };
}
