/** A flood need not fall within the record, so the series that it does not replace are made to cover it. */
import { mean, range } from '../../base/arrays.ts';
import {
  firstTick,
  inDays,
  instantOfTick,
  isTimed,
  tickAt,
  tickIndex,
  valuesBetween,
  type AnySeries,
} from '../../base/series.ts';
import { calendarIn, civilDate, type Instant, type TimeZone } from '../../base/time.ts';

export interface Covering {
  readonly series: AnySeries;
  /** To follow the series' name. */
  readonly assumed: string;
  readonly isAsRecorded: boolean;
}

/** By calendar month from January. A month that the record lacks has the mean of the whole. */
function monthlyMeans(daily: AnySeries, member: number): number[] {
  const months = range(12).map((): number[] => []);
  daily.members[member].forEach((value, index) => {
    if (!Number.isNaN(value)) months[civilDate(firstTick(daily, index)).month - 1].push(value);
  });
  return months.map((values) => mean(values.length > 0 ? values : months.flat()));
}

function meanOfMembers(series: AnySeries): AnySeries {
  const { members } = series;
  const means = members[0].map((_, index) =>
    mean(members.map((values) => values[index]).filter((value) => !Number.isNaN(value))),
  );
  const { name, quantity, start, source, synthetic } = series;
  const body = { name, quantity, start, source, synthetic, members: [means] };
  return isTimed(series)
    ? { ...body, step: series.step, sampling: series.sampling, times: series.times }
    : { ...body, step: series.step };
}

function valuesInFlood(series: AnySeries, member: number, start: Instant, end: Instant, zone: TimeZone): Float64Array {
  const isReading = isTimed(series) && series.sampling === 'reading';
  const [first, last] = [start, end - 1].map((instant) => tickIndex(series, tickAt(series, instant, zone)));
  return new Float64Array(last - first + 1 + Number(isReading)).map(
    (_, index) => series.members[member][first + index] ?? NaN,
  );
}

/** The series over the flood alone. What it lacks there is its mean for the calendar month. */
function filledWithMeans(given: AnySeries, start: Instant, end: Instant, zone: TimeZone): AnySeries {
  const series = given.step === 'irregular' ? inDays(given, zone) : given;
  const [first, last] = [start, end].map((instant) => tickIndex(series, tickAt(series, instant, zone)));
  const grid = { step: series.step, start: firstTick(series, first) };
  const monthAt = (index: number): number =>
    civilDate(calendarIn(zone).dayAt(instantOfTick(series, firstTick(grid, index), zone))).month - 1;
  // A day's total is no measure of an hour's.
  const byDay = isTimed(series) && series.sampling === 'total' ? undefined : inDays(series, zone);
  const members = series.members.map((own, member) => {
    const whole = mean(own.filter((value) => !Number.isNaN(value)));
    const means = byDay ? monthlyMeans(isTimed(series) ? byDay : series, member) : [];
    const usual = (index: number): number => (Number.isFinite(means[monthAt(index)]) ? means[monthAt(index)] : whole);
    return valuesBetween(series, member, grid.start, firstTick(series, last + 1)).map((value, index) =>
      Number.isNaN(value) ? usual(index) : value,
    );
  });
  return { ...series, start: grid.start, members, filled: undefined, corrected: undefined, syntheticDays: undefined };
}

export function coverFlood(given: AnySeries, start: Instant, end: Instant, zone: TimeZone): Covering {
  // A run's members are floods. An archive keeps its own, for the rules that weigh them.
  const isEnsemble = given.members.length > 1 && !given.forecasts;
  const series = isEnsemble ? meanOfMembers(given) : given;
  const within = valuesInFlood(series, 0, start, end, zone);
  const missing = within.filter(Number.isNaN).length;
  const ensemble = isEnsemble ? `is the mean of its ${given.members.length} members, and ` : '';
  if (missing === 0) return { series, assumed: `${ensemble}is read on the flood’s dates`, isAsRecorded: !isEnsemble };
  const lacks = missing === within.length ? 'has no values on the flood’s dates' : 'covers only part of the flood';
  return {
    series: filledWithMeans(series, start, end, zone),
    assumed: `${ensemble}${lacks}, so its mean for the calendar month stands in`,
    isAsRecorded: false,
  };
}
