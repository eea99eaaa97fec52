import { extent, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  usualAggregation,
  firstDayOfStep,
  mergeMarks,
  stepIndex,
  tickIndex,
  type AnySeries,
  type Grid as AnyGrid,
  type Sampling,
  withLabelsRead,
  type Filled,
  type Forecast,
  type Series,
} from '../../base/series.ts';
import { civilDate, DAYS_PER_YEAR, startOfMonth, validDay, type Day, type TimeZone } from '../../base/time.ts';
import { toStored, type Quantity } from '../../base/units.ts';
import { fold } from './cells/words.ts';
import { onCalendar } from './clocks.ts';
import type { Column, FileStep, Track } from './column.ts';
import { dayOfTime, describeFileStep, detectStep, isStoredStep } from './file-step.ts';
import { quote, type Warn } from './hints.ts';
import { enforceLimit } from './limits.ts';
import { chooseMeaning, type Meaning } from './meaning.ts';
import { resample, spanOfTime, trueLength, type Resampling } from './resample.ts';
import { refuseSampling } from './sampling.ts';
import { warnOfStep } from './step-warnings.ts';
import { lastIssueOfEachDay } from './tracks.ts';

export interface Conversion<Kind extends AnySeries = Series> {
  readonly series: Kind;
  /** For a timed series: what the file's values and times were taken for. */
  readonly taken?: { readonly sampling: Sampling; readonly stamps: 'start' | 'end' };
  readonly fileStep: FileStep;
  readonly meaning: Meaning;
  /** Values added for an absent 29 February. */
  readonly leapDays: number;
}

export interface ConversionOptions {
  readonly source: string;
  readonly name?: string;
  /** What the series must be. The column's unit has to suit it. */
  readonly quantity?: Quantity;
  /** The project's. */
  readonly timeZone?: TimeZone;
  readonly warn: Warn;
}

/** In the source of a series with no unit, whose values were taken for rates as their step was changed. */
export const RESAMPLED = ', at the step: ';

type Grid = Pick<Series, 'step' | 'start'>;

function coveringGrid(tracks: readonly Track[], resampling: Resampling): { grid: Grid; count: number } {
  const ends = tracks.flatMap(({ times }) => [
    spanOfTime(times[0], resampling)[0],
    spanOfTime(times[times.length - 1], resampling)[1],
  ]);
  const [start, last] = extent(ends);
  const grid: Grid = { step: resampling.step.unit === 'month' ? 'month' : 'day', start };
  return { grid, count: stepIndex(grid, last) + 1 };
}

export function convertValues(
  values: Float64Array,
  grid: Grid,
  { unit, per }: Meaning,
  yearly: boolean,
  timeZone?: TimeZone,
): void {
  if (unit.factor === 1 && !unit.offset && !per) return;
  for (let index = 0; index < values.length; index++) {
    const day = per ? firstDayOfStep(grid, index) : 0;
    const monthly = per === 'month' || (per === 'step' && grid.step === 'month');
    const days =
      per === 'year' && !yearly
        ? DAYS_PER_YEAR
        : monthly || per === 'year'
          ? trueLength(startOfMonth(day), startOfMonth(day, 1), timeZone)
          : per
            ? trueLength(day, day + 1, timeZone)
            : 1;
    values[index] = toStored(values[index], unit) / days;
  }
}

export function refuseInfinite({ name }: Column, values: Float64Array): void {
  if (values.some((value) => Math.abs(value) === Infinity))
    throw new InputError(`${quote(name)} holds a number too large to convert.`);
}

/** For each member, the latest forecast of each step. */
export function latestForecasts(forecasts: readonly Forecast[], grid: AnyGrid, count: number): Float64Array[] {
  enforceLimit('steps', count * forecasts[0].members.length);
  const members = forecasts[0].members.map(() => new Float64Array(count).fill(NaN));
  for (const forecast of forecasts) {
    const offset = tickIndex(grid, forecast.start);
    forecast.members.forEach((values, member) =>
      values.forEach((value, index) => Number.isNaN(value) || (members[member][offset + index] = value)),
    );
  }
  return members;
}

const PRICE = /\b(prices?|preis|prix|precio|preco|prezzo|pris|lmp|tariff?)\b/;

/** Where the calendar of a file has no 29 February at all, each is the mean of the days around it. */
function fillLeapDays(track: Track, values: Float64Array, start: Day, endStamped: boolean): Day[] {
  const firstYear = civilDate(start).year;
  const years = range(civilDate(start + values.length - 1).year - firstYear + 1);
  const leapDays = years
    .flatMap((offset) => validDay(firstYear + offset, 2, 29) ?? [])
    .filter((day) => day > start && day < start + values.length - 1);
  if (leapDays.length === 0 || !leapDays.every((day) => Number.isNaN(values[day - start]))) return [];
  const wanted = new Set(leapDays);
  if (track.times.some((time) => wanted.has(dayOfTime(time, endStamped)))) return [];
  for (const day of leapDays) values[day - start] = (values[day - start - 1] + values[day - start + 1]) / 2;
  return leapDays.filter((day) => !Number.isNaN(values[day - start]));
}

function chooseResampling(column: Column, meaning: Meaning): Resampling {
  const step = detectStep(column);
  const { samplingGiven } = column;
  if (samplingGiven && meaning.per !== 'step') refuseSampling(column.name, meaning.quantity, samplingGiven);
  const totals =
    samplingGiven === 'total' ||
    meaning.per === 'step' ||
    (meaning.per === 'year' && step.unit === 'month' && step.count === 12);
  const first = dayOfTime(column.tracks[0].times[0], false);
  const datedAtEnd =
    column.precision === 'day' && (column.endStamped || (step.unit === 'month' && civilDate(first).day >= 28));
  // A date with no time of day names its whole day, even at the end of a week.
  const wholeDays =
    !column.instants &&
    step.unit !== 'second' &&
    step.count > 1 &&
    !(step.unit === 'month' && civilDate(first).day === 1);
  return {
    step,
    aggregation: totals ? 'total' : usualAggregation(meaning.quantity),
    endStamped: column.endStamped && !wholeDays && column.precision === 'day',
    datedAtEnd,
  };
}

/** A column as a series by day or by month, in stored units. */
export function convertColumn(
  column: Column,
  { source, name = column.name, quantity, timeZone, warn }: ConversionOptions,
): Conversion {
  const meaning = chooseMeaning(column, quantity, name);
  const resampling = { ...chooseResampling(column, meaning), timeZone };
  const { step, endStamped } = resampling;
  const isPrice = meaning.quantity === 'price' || PRICE.test(fold(column.name));
  const dated = lastIssueOfEachDay(column.name, column.tracks, warn).map((track) =>
    step.unit === 'second' ? onCalendar(column, track, { timeZone, isPrice, warn }) : track,
  );
  warnOfStep(column, resampling, meaning, warn);
  const memberNames = [...new Set(column.tracks.map(({ member = '' }) => member))];
  const filled: Filled[] = [];
  let [leapDays, partialDays, steps] = [0, 0, 0];

  const gather = (tracks: readonly Track[]): Grid & { members: Float64Array[] } => {
    const { grid, count } = coveringGrid(tracks, resampling);
    enforceLimit('steps', (steps += count * memberNames.length));
    const byMember = new Map(tracks.map((track) => [track.member ?? '', track]));
    const members = memberNames.map((memberName, index) => {
      const track = byMember.get(memberName);
      if (!track) return new Float64Array(count).fill(NaN);
      const { values, partial } = resample(track, resampling, grid, count);
      convertValues(values, grid, meaning, resampling.aggregation === 'total', timeZone);
      refuseInfinite(column, values);
      const leaps =
        step.unit === 'second' || (step.unit === 'day' && step.count === 1)
          ? fillLeapDays(track, values, grid.start, endStamped)
          : [];
      const member = memberNames.length > 1 ? { member: index } : {};
      const mark = (first: Day, last: Day, method: string): number => filled.push({ first, last, method, ...member });
      for (const day of leaps) mark(day, day, 'Mean of 28 February and 1 March');
      if (track.issued === undefined) {
        for (const day of partial) mark(day, day, 'Mean of part of the day');
        for (const [time, method] of track.marks ?? []) mark(...spanOfTime(time, resampling), method);
      }
      leapDays += leaps.length;
      partialDays += partial.length;
      return values;
    });
    return { ...grid, members };
  };

  const archive = column.tracks[0].issued !== undefined;
  const forecasts = archive
    ? [...Map.groupBy(dated, ({ issued = 0 }) => issued)]
        .sort(([a], [b]) => a - b)
        .map(([issued, tracks]): Forecast => {
          const { start, members } = gather(tracks);
          return { issued, start, members };
        })
    : undefined;
  const latest = (all: readonly Forecast[]): Grid & { members: Float64Array[] } => {
    const { grid, count } = coveringGrid(dated, resampling);
    return { ...grid, members: latestForecasts(all, grid, count) };
  };
  const series: Series = {
    name,
    quantity: meaning.quantity,
    ...(forecasts ? { ...latest(forecasts), forecasts } : gather(dated)),
    source:
      meaning.quantity === 'number' && !isStoredStep(step) ? `${source}${RESAMPLED}${describeFileStep(step)}` : source,
    synthetic: column.synthetic ?? false,
    ...(memberNames.length > 1 && { memberNames }),
    ...(filled.length > 0 && { filled: mergeMarks(filled) }),
  };
  if (leapDays > 0)
    warn('The file has no 29 February. Each was filled with the mean of 28 February and 1 March, and is marked.');
  if (partialDays > 0)
    warn('Some days have values for only part of the day. Their means are marked; a day with less than half is a gap.');
  return { series: withLabelsRead(series), fileStep: step, meaning, leapDays };
}
