import { mean, range } from '../../base/arrays.ts';
import { firstDayOfStep, memberName, tickIndex, type AnySeries, type Series } from '../../base/series.ts';
import { civilDate } from '../../base/time.ts';
import { quantileOfSorted, standardDeviation } from './summary.ts';

export function present(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value));
}

/** The values of a member, with gaps in place of those that were filled in. */
export function observedValues(series: AnySeries, member: number): Float64Array {
  const values = series.members[member].slice();
  for (const { first, last, member: only = member } of series.filled ?? []) {
    if (only === member)
      values.fill(NaN, Math.max(tickIndex(series, first), 0), Math.max(tickIndex(series, last) + 1, 0));
  }
  return values;
}

export interface SeriesStatistics {
  /** Steps with a value, with none, and with a filled one, over all members. */
  readonly count: number;
  readonly missing: number;
  readonly filled: number;
  /** How many members the figures below rest on. */
  readonly membersUsed: number;
  readonly membersLeftOut: readonly string[];
  readonly mean: number;
  readonly standardDeviation: number;
  readonly lowest: number;
  readonly fifthPercentile: number;
  readonly median: number;
  readonly ninetyFifthPercentile: number;
  readonly highest: number;
  /** January to December. */
  readonly monthlyMeans: readonly number[];
}

/** A member that lacks steps which the fullest one has is left out, so that no season weighs more than another. */
export function wholeMembers(series: Series): number[] {
  const counts = series.members.map((values) =>
    values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
  );
  const most = counts.reduce((a, b) => Math.max(a, b));
  return range(counts.length).filter((member) => counts[member] === most);
}

export function seriesStatistics(series: Series): SeriesStatistics {
  const { length } = series.members[0];
  const used = wholeMembers(series);
  const pooled = new Float64Array(used.length * length);
  used.forEach((member, place) => pooled.set(series.members[member], place * length));
  const months = Uint8Array.from(range(length), (index) => civilDate(firstDayOfStep(series, index)).month - 1);
  const [totals, counts] = [new Float64Array(12), new Float64Array(12)];
  pooled.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    totals[months[index % length]] += value;
    counts[months[index % length]]++;
  });
  const values = present(pooled).sort();
  const count = series.members.reduce((total, member) => total + present(member).length, 0);
  const observed = series.filled
    ? series.members.reduce((total, _, member) => total + present(observedValues(series, member)).length, 0)
    : count;
  const at = (fraction: number): number => (values.length > 0 ? quantileOfSorted(values, fraction) : NaN);
  const kept = new Set(used);
  return {
    count,
    missing: length * series.members.length - count,
    filled: count - observed,
    membersUsed: used.length,
    membersLeftOut: series.members.flatMap((_, member) => (kept.has(member) ? [] : [memberName(series, member)])),
    mean: mean(values),
    standardDeviation: standardDeviation(values),
    lowest: at(0),
    fifthPercentile: at(0.05),
    median: at(0.5),
    ninetyFifthPercentile: at(0.95),
    highest: at(1),
    monthlyMeans: Array.from(totals, (total, month) => total / counts[month]),
  };
}
