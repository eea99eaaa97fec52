import { extent, sum } from '../arrays.ts';
import { isoDate, type Day } from '../time/dates.ts';
import type { AnySeries, Filled, Tick } from './series.ts';
import { firstTick, tickIndex } from './ticks.ts';

/** Ticks, both included, for which a member has no value. */
export interface Gap {
  readonly member: number;
  readonly first: Tick;
  readonly last: Tick;
}

/** The first and the last position of each run of such values. */
export function findRuns(values: Float64Array, isSuch: (value: number) => boolean): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (let index = 0; index < values.length; index++) {
    if (!isSuch(values[index])) continue;
    const from = index;
    while (index + 1 < values.length && isSuch(values[index + 1])) index++;
    runs.push([from, index]);
  }
  return runs;
}

export function missingRuns(values: Float64Array): [from: number, to: number][] {
  return findRuns(values, Number.isNaN);
}

export function findGaps(series: AnySeries): Gap[] {
  return series.members.flatMap((values, member) =>
    missingRuns(values).map(([from, to]) => ({
      member,
      first: firstTick(series, from),
      last: firstTick(series, to + 1) - 1,
    })),
  );
}

export function describeDays({ first, last }: Pick<Gap, 'first' | 'last'>): string {
  return first === last ? `on ${isoDate(first)}` : `from ${isoDate(first)} to ${isoDate(last)}`;
}

/** Joins marks that touch and say the same. */
export function mergeMarks(marks: readonly Filled[]): Filled[] {
  const merged: Filled[] = [];
  for (const mark of marks.toSorted((a, b) => (a.member ?? -1) - (b.member ?? -1) || a.first - b.first)) {
    const last = merged.at(-1);
    const joins =
      last &&
      last.member === mark.member &&
      last.method === mark.method &&
      last.synthetic === mark.synthetic &&
      mark.first <= last.last + 1;
    if (joins) merged[merged.length - 1] = { ...last, last: Math.max(last.last, mark.last) };
    else merged.push(mark);
  }
  return merged;
}

/** From `first` to `last`. A day that several marks cover, as those of several members can, counts once. */
export function countFilledDays(marks: readonly Filled[], first: Day, last: Day): number {
  const isFilled = new Uint8Array(last + 1 - first);
  for (const mark of marks) isFilled.fill(1, Math.max(mark.first - first, 0), Math.max(mark.last + 1 - first, 0));
  return sum(isFilled);
}

/** Without the steps at either end for which no member has a value or a correction. */
export function trimmed<Kind extends AnySeries>(series: Kind): Kind {
  const present = (value: number): boolean => !Number.isNaN(value);
  const members = series.members.filter((values) => values.some(present));
  if (members.length === 0) return series;
  const [from, to] = extent([
    ...members.flatMap((values) => [values.findIndex(present), values.findLastIndex(present)]),
    ...(series.corrected ?? [])
      .map(({ first }) => tickIndex(series, first))
      .filter((index) => index >= 0 && index < members[0].length),
  ]);
  if (from === 0 && to === members[0].length - 1) return series;
  return {
    ...series,
    start: firstTick(series, from),
    members: series.members.map((values) => values.slice(from, to + 1)),
    ...('times' in series && series.times && { times: series.times.slice(from, to + 2) }),
  };
}
