import { filterValues, mean, range } from '../../base/arrays.ts';
import { firstTick, isTimed, memberName, placeAmong, tickIndex, type AnySeries } from '../../base/series.ts';
import { calendarIn, civilDate, type TimeZone } from '../../base/time.ts';
import { quantileOfSorted, standardDeviation } from './summary.ts';

export function present(values: Float64Array): Float64Array {
  return filterValues(values, (value) => !Number.isNaN(value));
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
export function wholeMembers(series: AnySeries): number[] {
  const counts = series.members.map((values) =>
    values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
  );
  const most = counts.reduce((a, b) => Math.max(a, b));
  return range(counts.length).filter((member) => counts[member] === most);
}

/** From 0, for each step. */
function monthsOfSteps(series: AnySeries, timeZone: TimeZone): Uint8Array {
  const { dayAt } = calendarIn(timeZone);
  let [knownDay, month] = [NaN, 0];
  return new Uint8Array(series.members[0].length).map((_, index) => {
    const day = isTimed(series) ? dayAt(firstTick(series, index)) : firstTick(series, index);
    if (day !== knownDay) [knownDay, month] = [day, civilDate(day).month - 1];
    return month;
  });
}

/** The time that each irregular value stands for, since a gauge reports more often in a flood. Totals count alike. */
function weightsOfSteps(series: AnySeries): Float64Array | undefined {
  if (!isTimed(series) || !series.times || series.sampling === 'total') return undefined;
  const { times, sampling, members } = series;
  const lengths = members[0].map((_, index) => times[index + 1] - times[index]);
  if (sampling === 'mean' || lengths.length === 1) return lengths;
  return lengths.map((length, index) => ((lengths[index - 1] ?? 0) + (index < lengths.length - 1 ? length : 0)) / 2);
}

type Spread = Pick<SeriesStatistics, 'mean' | 'standardDeviation'> & { at: (fraction: number) => number };

function plainSpread(pooled: Float64Array): Spread {
  const values = present(pooled).sort();
  const at = (fraction: number): number => (values.length > 0 ? quantileOfSorted(values, fraction) : NaN);
  return { mean: mean(values), standardDeviation: standardDeviation(values), at };
}

function weightedSpread(pooled: Float64Array, weightAt: (index: number) => number): Spread {
  const sorted = present(pooled).sort();
  // The weight of equal values is gathered at the last of them.
  const weights = new Float64Array(sorted.length);
  for (let index = 0; index < pooled.length; index++)
    if (!Number.isNaN(pooled[index])) weights[placeAmong(sorted, pooled[index])] += weightAt(index);
  const weigh = (term: (value: number) => number): number => {
    let total = 0;
    for (let place = 0; place < sorted.length; place++) total += weights[place] * term(sorted[place]);
    return total;
  };
  const whole = weigh(() => 1);
  const average = weigh((value) => value) / whole;
  const at = (fraction: number): number => {
    let below = 0;
    return sorted[weights.findIndex((weight) => (below += weight) >= fraction * whole)] ?? NaN;
  };
  return { mean: average, standardDeviation: Math.sqrt(weigh((value) => (value - average) ** 2) / whole), at };
}

export function seriesStatistics(series: AnySeries, timeZone?: TimeZone): SeriesStatistics {
  const { length } = series.members[0];
  const used = wholeMembers(series);
  const pooled = new Float64Array(used.length * length);
  used.forEach((member, place) => pooled.set(series.members[member], place * length));
  const [months, weights] = [monthsOfSteps(series, timeZone), weightsOfSteps(series)];
  const weightAt = (index: number): number => weights?.[index % length] ?? 1;
  const [totals, counts] = [new Float64Array(12), new Float64Array(12)];
  pooled.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    totals[months[index % length]] += value * weightAt(index);
    counts[months[index % length]] += weightAt(index);
  });
  const { at, ...spread } = weights ? weightedSpread(pooled, weightAt) : plainSpread(pooled);
  const count = series.members.reduce((total, member) => total + present(member).length, 0);
  const observed = series.filled
    ? series.members.reduce((total, _, member) => total + present(observedValues(series, member)).length, 0)
    : count;
  const kept = new Set(used);
  return {
    count,
    missing: length * series.members.length - count,
    filled: count - observed,
    membersUsed: used.length,
    membersLeftOut: series.members.flatMap((_, member) => (kept.has(member) ? [] : [memberName(series, member)])),
    ...spread,
    lowest: at(0),
    fifthPercentile: at(0.05),
    median: at(0.5),
    ninetyFifthPercentile: at(0.95),
    highest: at(1),
    monthlyMeans: Array.from(totals, (total, month) => total / counts[month]),
  };
}
