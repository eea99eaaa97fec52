/** The one way from a series' own steps to any others. It keeps the volume. */
import { calendarIn, type Instant, type TimeZone } from '../time/calendar.ts';
import { MILLISECONDS_PER_DAY, type Day } from '../time/dates.ts';
import { isTimed, type AnySeries, type Mark, type Sampling, type Series, type TimedSeries } from './series.ts';
import { usualAggregation, atStep, type Aggregation } from './steps.ts';
import { firstTick, instantOfTick, lastTick, placeAmong, tickIndex } from './ticks.ts';

function samplingOfSeries(series: AnySeries): Sampling {
  if (isTimed(series)) return series.sampling;
  const aggregation = usualAggregation(series.quantity);
  return aggregation === 'last' ? 'reading' : aggregation;
}

/** What values become over longer steps. */
export function aggregationOfSeries(series: AnySeries): Aggregation {
  return isTimed(series) && series.sampling === 'total' ? 'total' : usualAggregation(series.quantity);
}

/** Of the time from one instant up to another. NaN where the series lacks any of what that takes. */
export type Sampler = (from: Instant, to: Instant) => number;

/**
 * A mean or a total is spread evenly over its step, and readings are joined by straight lines. The `mean` of a
 * series of totals is a total for each day. `last` is the value at the end of the time asked for.
 */
export function createSampler(series: AnySeries, member: number, timeZone: TimeZone, wanted: Aggregation): Sampler {
  const given = series.members[member];
  const sampling = samplingOfSeries(series);
  // A day's reading is that of its end. Its first day, which has no reading before it, stays at its own.
  const values = sampling === 'reading' && !isTimed(series) ? new Float64Array(given.length + 1) : given;
  if (values !== given) {
    values.set(given, 1);
    values[0] = given[0];
  }
  const edges = new Float64Array(sampling === 'reading' ? values.length : values.length + 1).map((_, index) =>
    instantOfTick(series, firstTick(series, index), timeZone),
  );

  // Most calls follow on from the one before.
  let latest = 0;
  function stepHolding(instant: Instant): number {
    if (edges[latest] <= instant && instant < edges[latest + 1]) return latest;
    const isNext = edges[latest + 1] <= instant && instant < edges[latest + 2];
    return (latest = isNext ? latest + 1 : placeAmong(edges, instant));
  }

  function valueAt(step: number, instant: Instant): number {
    const value = values[step] ?? NaN;
    const length = edges[step + 1] - edges[step];
    if (sampling !== 'reading') return sampling === 'mean' ? value : value * (MILLISECONDS_PER_DAY / length);
    return instant === edges[step] ? value : value + ((values[step + 1] - value) * (instant - edges[step])) / length;
  }

  const mean: Sampler = (from, to) => {
    // Summing differences from the first part keeps a steady value exact.
    let first = NaN;
    let difference = 0;
    for (let step = stepHolding(from), time = from; time < to; latest = step++) {
      const end = Math.min(to, edges[step + 1]);
      const value = valueAt(step, (time + end) / 2);
      if (Number.isNaN(value + end)) return NaN;
      if (time === from) first = value;
      else difference += (value - first) * (end - time);
      time = end;
    }
    return first + difference / (to - from);
  };
  if (wanted === 'last') return (_, to) => valueAt(stepHolding(sampling === 'reading' ? to : to - 1), to);
  return wanted === 'mean' ? mean : (from, to) => mean(from, to) * ((to - from) / MILLISECONDS_PER_DAY);
}

/** A plain loop, since `map` boxes each of a long run's millions of values. */
export function sampleSteps(sample: Sampler, instants: Float64Array): Float64Array {
  const count = instants.length - 1;
  const values = new Float64Array(count);
  for (let step = 0; step < count; step++) values[step] = sample(instants[step], instants[step + 1]);
  return values;
}

/** A member's value for each step between rising instants. */
export function valuesOnAxis(
  series: AnySeries,
  member: number,
  { instants, timeZone }: { readonly instants: Float64Array; readonly timeZone: TimeZone },
  wanted: Aggregation = aggregationOfSeries(series),
): Float64Array {
  return sampleSteps(createSampler(series, member, timeZone, wanted), instants);
}

/** A reading or a step that ends after midnight has a part in the day before. Undefined where none has. */
function morningsMeasured(series: TimedSeries, first: Day, count: number, timeZone: TimeZone): Series['measuredBy'] {
  const { dayAt, startOfDay } = calendarIn(timeZone);
  const mornings = new Int32Array(count).map((_, offset) => {
    const edge = firstTick(series, tickIndex(series, startOfDay(first + offset + 1) - 1) + 1);
    // A reading that was filled in rests on the one after its gap.
    const fill =
      series.sampling === 'reading' && series.filled?.find((mark) => mark.first <= edge && edge <= mark.last);
    const needed = fill ? fill.last + 1 : edge;
    return Math.max(first + offset, Number.isFinite(needed) ? dayAt(needed - 1) : -Infinity) + 1;
  });
  return mornings.some((morning, offset) => morning > first + offset + 1) ? { first, mornings } : undefined;
}

const HALF_A_DAY = MILLISECONDS_PER_DAY / 2;

function timedInDays(series: TimedSeries, timeZone: TimeZone): Series {
  const { step, sampling, times, localTimes, start, members, corrected, syntheticDays, filled, forecasts, ...rest } =
    series;
  const { dayAt, startOfDay } = calendarIn(timeZone);
  function days(part: Pick<TimedSeries, 'start' | 'members'>): { start: Day; members: Float64Array[] } {
    const own = { ...series, ...part };
    const end = sampling === 'reading' ? firstTick(own, own.members[0].length - 1) - 1 : lastTick(own);
    const first = dayAt(part.start);
    const instants = new Float64Array(Math.max(dayAt(end) - first, 0) + 2).map((_, day) => startOfDay(first + day));
    return {
      start: first,
      members: part.members.map((_, member) => valuesOnAxis(own, member, { instants, timeZone })),
    };
  }
  const marked = <Kind extends Mark>(mark: Kind): Kind => ({
    ...mark,
    first: dayAt(mark.first),
    last: dayAt(mark.last),
  });
  // An issue from noon on is known the next morning. Of a morning's, the newest that covers its whole day counts.
  const issues = [...Map.groupBy(forecasts ?? [], ({ issued }) => dayAt(issued + HALF_A_DAY))].map(([issued, all]) => ({
    issued,
    ...days(all.findLast((each) => each.start <= startOfDay(issued)) ?? all[0]),
  }));
  const daily = days(series);
  const measuredBy = morningsMeasured(series, daily.start, daily.members[0].length, timeZone);
  return {
    ...rest,
    step: 'day',
    ...daily,
    ...(measuredBy && { measuredBy }),
    ...(syntheticDays && { syntheticDays: syntheticDays.map(marked) }),
    ...(filled && { filled: filled.map(marked) }),
    ...(forecasts && { forecasts: issues }),
  };
}

const madeDaily = new WeakMap<TimedSeries, { timeZone: TimeZone; daily: Series }>();

/** For daily methods. A day that the series covers only in part is a gap. A daily or monthly series is itself. */
export function inDays(series: AnySeries, timeZone: TimeZone): Series {
  if (!isTimed(series)) return series;
  let made = madeDaily.get(series);
  if (!made || made.timeZone !== timeZone)
    madeDaily.set(series, (made = { timeZone, daily: timedInDays(series, timeZone) }));
  return made.daily;
}

/** A series at the resolution of another, to fill that or be compared with it. Of its marks, only the synthetic stay. */
export function onSameSteps(series: AnySeries, other: AnySeries, timeZone: TimeZone): AnySeries {
  if (!isTimed(other)) return atStep(inDays(series, timeZone), other.step);
  const { name, quantity, source, synthetic, memberNames } = series;
  const { step, start, times, sampling } = other;
  const members = series.members.map((_, member) => {
    const sample = createSampler(series, member, timeZone, sampling === 'reading' ? 'last' : sampling);
    return other.members[0].map((__, index) => {
      const [from, to] = [firstTick(other, index), firstTick(other, index + 1)];
      return sample(from, sampling === 'reading' ? from : to);
    });
  });
  const syntheticDays = series.syntheticDays?.map((mark) => ({
    ...mark,
    first: instantOfTick(series, mark.first, timeZone),
    last: instantOfTick(series, mark.last + 1, timeZone) - 1,
  }));
  return { name, quantity, source, synthetic, memberNames, step, start, times, sampling, members, syntheticDays };
}

const listsMadeDaily = new WeakMap<readonly AnySeries[], { timeZone: TimeZone; daily: readonly Series[] }>();

/** The same list comes back for the same series, so that what is kept by its identity stays valid. */
export function allInDays(all: readonly AnySeries[], timeZone: TimeZone): readonly Series[] {
  if (all.every((series): series is Series => !isTimed(series))) return all;
  let made = listsMadeDaily.get(all);
  if (!made || made.timeZone !== timeZone)
    listsMadeDaily.set(all, (made = { timeZone, daily: all.map((series) => inDays(series, timeZone)) }));
  return made.daily;
}
