import { z } from 'zod';
import { civilDate, dayOf, isoDate, startOfMonth, type Day } from '../calendar/dates.ts';
import { InputError } from '../errors.ts';
import { extent, range } from '../statistics/summary.ts';
import { formatNumber, formatQuantity, listInWords } from '../units/format.ts';
import { QUANTITIES } from '../units/quantities.ts';
import { mergeMarks, missingRuns, trimmed, withoutOverlap } from './gaps.ts';
import { regress, type Validation } from './regression.ts';
import { findByName, firstDayOfStep, lastDay, stepIndex, type Filled, type Series } from './series.ts';
import { observedValues, present } from './statistics.ts';
import { atStep, valuesBetween } from './steps.ts';

const daySchema = z
  .int()
  .min(dayOf(1, 1, 1))
  .max(dayOf(9999, 12, 31));

export const fillSchema = z.strictObject({
  method: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('interpolation'), longestGap: z.int().min(1).optional() }),
    z.strictObject({ kind: z.literal('seasonal') }),
    z.strictObject({ kind: z.literal('constant'), value: z.number() }),
    /** With `replace`, the other series is spliced in over the values that are there. */
    z.strictObject({ kind: z.literal('series'), name: z.string(), replace: z.boolean().optional() }),
    z.strictObject({ kind: z.literal('regression'), names: z.array(z.string()).min(1).max(20) }),
  ]),
  /** The days to fill: by default, those of the series. Days beyond it extend it. */
  first: daySchema.optional(),
  last: daySchema.optional(),
});
export type Fill = z.infer<typeof fillSchema>;

export interface FillResult {
  readonly series: Series;
  /** Values filled in, and values still missing on the days asked for, over all members. */
  readonly filled: number;
  readonly left: number;
  readonly validation?: Validation;
}

/** A member's observed values and its present ones, on the steps from `start`. */
type Estimator = (observed: Float64Array, values: Float64Array, member: number) => Float64Array;

/** The seasonal mean of a day takes in this many days on either side. */
const HALF_WINDOW = 7;
const MOST_VALUES = 50_000_000;

function interpolate(values: Float64Array, series: Series, longestGap = Infinity): Float64Array {
  const result = values.slice();
  for (const [from, to] of missingRuns(values)) {
    if (firstDayOfStep(series, to + 1) - firstDayOfStep(series, from) > longestGap) continue;
    const [before, after] = [values[from - 1] ?? NaN, values[to + 1] ?? NaN];
    for (let index = from; index <= to; index++)
      result[index] = before + ((after - before) * (index - from + 1)) / (to - from + 2);
  }
  return result;
}

function seasonalMeans(observed: Float64Array, series: Series): Float64Array {
  const [slots, reach] = series.step === 'day' ? [366, HALF_WINDOW] : [12, 0];
  const slotOf = range(observed.length).map((index) => {
    const { month, day } = civilDate(firstDayOfStep(series, index));
    return series.step === 'day' ? dayOf(2000, month, day) - dayOf(2000, 1, 1) : month - 1;
  });
  const [totals, counts] = [new Float64Array(slots), new Float64Array(slots)];
  observed.forEach((value, index) => {
    for (let offset = -reach; offset <= reach && !Number.isNaN(value); offset++) {
      totals[(slotOf[index] + offset + slots) % slots] += value;
      counts[(slotOf[index] + offset + slots) % slots]++;
    }
  });
  return observed.map((_, index) => totals[slotOf[index]] / counts[slotOf[index]]);
}

function prepare(
  { method }: Fill,
  series: Series,
  all: readonly Series[],
  onValidation: (validation: Validation) => void,
): { label: () => string; estimate: Estimator } {
  const other = (name: string): Series => {
    const found = findByName(all, name);
    if (!found) throw new InputError(`There is no series “${name}”.`);
    if (found.name === series.name) throw new InputError(`“${name}” cannot be filled from itself.`);
    if (found.members.length > 1 && found.members.length !== series.members.length) {
      throw new InputError(
        `“${name}” has ${found.members.length} members, and “${series.name}” has ${series.members.length}.`,
      );
    }
    return atStep(found, series.step);
  };
  const aligned = (source: Series, member: number): Float64Array =>
    valuesBetween(source, member % source.members.length, series.start, lastDay(series));
  switch (method.kind) {
    case 'interpolation':
      return { label: () => 'Interpolated', estimate: (_, values) => interpolate(values, series, method.longestGap) };
    case 'seasonal':
      return { label: () => 'Seasonal mean', estimate: (observed) => seasonalMeans(observed, series) };
    case 'constant':
      return {
        label: () => `Set to ${formatQuantity(method.value, series.quantity)}`,
        estimate: (observed) => observed.map(() => method.value),
      };
    case 'series': {
      const source = other(method.name);
      if (source.quantity !== series.quantity) {
        const [theirs, ours] = [source, series].map(({ quantity }) => QUANTITIES[quantity].label.toLowerCase());
        throw new InputError(
          `“${source.name}” is ${theirs}, and “${series.name}” is ${ours}. Use a regression to relate them.`,
        );
      }
      return {
        label: () => `From ${source.name}${source.synthetic ? ' (synthetic)' : ''}`,
        estimate: (_, __, member) => aligned(source, member),
      };
    }
    case 'regression': {
      const sources = method.names.map(other);
      let efficiency = NaN;
      return {
        label: () =>
          `Regression on ${listInWords(sources.map(({ name }) => name))}, efficiency ${formatNumber(efficiency, 2)}`,
        estimate(observed, _, member) {
          const { estimates, validation } = regress(
            observed,
            sources.map((source) => aligned(source, member)),
          );
          efficiency = validation.efficiency;
          onValidation(validation);
          return estimates;
        },
      };
    }
  }
}

/** Fills gaps, extends the series or splices another into it. Whatever it writes is marked. */
export function fillSeries(original: Series, fill: Fill, all: readonly Series[]): FillResult {
  if (original.forecasts)
    throw new InputError(`“${original.name}” is an archive of forecasts, which is kept as it was issued.`);
  const { first = original.start, last = lastDay(original), method } = fill;
  if (first > last) throw new InputError(`The first day, ${isoDate(first)}, is after the last, ${isoDate(last)}.`);
  const [earliest, latest]: Day[] = extent([first, last, original.start, lastDay(original)]);
  const start = original.step === 'month' ? startOfMonth(earliest) : earliest;
  if ((stepIndex({ ...original, start }, latest) + 1) * original.members.length > MOST_VALUES) {
    throw new InputError(`From ${isoDate(start)} to ${isoDate(latest)} the series would hold too many values.`);
  }
  const series = {
    ...original,
    start,
    members: original.members.map((_, member) => valuesBetween(original, member, start, latest)),
  };
  let validation: Validation | undefined;
  const { label, estimate } = prepare(
    fill,
    series,
    all,
    (each) => (validation = validation && validation.efficiency < each.efficiency ? validation : each),
  );
  const replaces = method.kind === 'series' && method.replace === true;
  const [from, to] = [stepIndex(series, first), stepIndex(series, last)];
  const marks: Filled[] = [];
  let [filled, left] = [0, 0];
  series.members.forEach((values, member) => {
    if (!replaces && series.members.length > 1 && !values.subarray(from, to + 1).includes(NaN)) return;
    const estimates = estimate(observedValues(series, member), values, member);
    const mark = { method: label(), ...(series.members.length > 1 && { member }) };
    for (let index = from; index <= to; index++) {
      if (!Number.isFinite(estimates[index]) || !(replaces || Number.isNaN(values[index]))) continue;
      values[index] = estimates[index];
      marks.push({ first: firstDayOfStep(series, index), last: firstDayOfStep(series, index + 1) - 1, ...mark });
      filled++;
    }
    left += to - from + 1 - present(values.subarray(from, to + 1)).length;
  });
  const newer = mergeMarks(marks);
  const kept = replaces ? withoutOverlap(original.filled ?? [], newer) : (original.filled ?? []);
  return {
    series: filled > 0 ? trimmed({ ...series, filled: mergeMarks([...kept, ...newer]) }) : original,
    filled,
    left,
    validation,
  };
}

/** With a gap again in place of every filled value. */
export function withoutFilled(series: Series): Series {
  const { filled, ...rest } = series;
  return trimmed({ ...rest, members: series.members.map((_, member) => observedValues(series, member)) });
}
