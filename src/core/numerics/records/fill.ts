import { z } from 'zod';
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  atStep,
  extendedTo,
  findByName,
  firstDayOfStep,
  joinLayers,
  lastDay,
  missingRuns,
  PROVENANCE,
  provenanceByStep,
  refuseArchive,
  splitLayers,
  stepIndex,
  trimmed,
  valuesBetween,
  type Series,
} from '../../base/series.ts';
import { civilDate, dayOf, isoDate } from '../../base/time.ts';
import { formatNumber, formatQuantity, listInWords, QUANTITIES, type UnitSystem } from '../../base/units.ts';
import { observedValues, present } from '../statistics/series.ts';
import { regress, type Validation } from './regression.ts';

export const daySchema = z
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
  /** How many of those filled in took the place of a value, as a splice does. */
  readonly replaced: number;
  readonly validation?: Validation;
}

/** A member's observed values and its present ones, on the steps from `start`. */
type Estimator = (observed: Float64Array, values: Float64Array, member: number) => Float64Array;

/** The seasonal mean of a day takes in this many days on either side. */
const HALF_WINDOW = 7;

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
  const calendarSlots = range(observed.length).map((index) => {
    const { month, day } = civilDate(firstDayOfStep(series, index));
    return series.step === 'day' ? dayOf(2000, month, day) - dayOf(2000, 1, 1) : month - 1;
  });
  const [totals, counts] = [new Float64Array(slots), new Float64Array(slots)];
  observed.forEach((value, index) => {
    for (let offset = -reach; offset <= reach && !Number.isNaN(value); offset++) {
      totals[(calendarSlots[index] + offset + slots) % slots] += value;
      counts[(calendarSlots[index] + offset + slots) % slots]++;
    }
  });
  return observed.map((_, index) => totals[calendarSlots[index]] / counts[calendarSlots[index]]);
}

function prepare(
  { method }: Fill,
  series: Series,
  all: readonly Series[],
  units: UnitSystem,
  onValidation: (validation: Validation) => void,
): { label: () => string; estimate: Estimator; sources?: readonly Series[] } {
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
        label: () => `Set to ${formatQuantity(method.value, series.quantity, units)}`,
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
        label: () => `From ${source.name}${source.synthetic && !source.syntheticDays ? ' (synthetic)' : ''}`,
        estimate: (_, __, member) => aligned(source, member),
        sources: [source],
      };
    }
    case 'regression': {
      const sources = method.names.map(other);
      let efficiency = NaN;
      return {
        sources,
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

/** Whether any of the sources is synthetic at a step of the series. */
function restsOnSynthetic(sources: readonly Series[], series: Series, member: number): (index: number) => boolean {
  const provenances = sources.map((source) => provenanceByStep(source, member % source.members.length));
  return (index) =>
    sources.some(
      (source, place) => provenances[place][stepIndex(source, firstDayOfStep(series, index))] === PROVENANCE.synthetic,
    );
}

/** Fills gaps, extends the series or splices another into it. Whatever it writes is marked, and typed values stay. */
export function fillSeries(original: Series, fill: Fill, all: readonly Series[], units: UnitSystem = 'si'): FillResult {
  refuseArchive(original);
  const { first = original.start, last = lastDay(original), method } = fill;
  if (first > last) throw new InputError(`The first day, ${isoDate(first)}, is after the last, ${isoDate(last)}.`);
  const series = extendedTo(original, [first, last]);
  let validation: Validation | undefined;
  const {
    label,
    estimate,
    sources = [],
  } = prepare(
    fill,
    series,
    all,
    units,
    (each) => (validation = validation && validation.efficiency < each.efficiency ? validation : each),
  );
  const replaces = method.kind === 'series' && method.replace === true;
  const [from, to] = [stepIndex(series, first), stepIndex(series, last)];
  let [filled, replaced, left] = [0, 0, 0];
  const members = series.members.map((values, member) => {
    const layers = splitLayers(series, member);
    if (!replaces && series.members.length > 1 && !values.subarray(from, to + 1).includes(NaN)) return layers;
    const estimates = estimate(observedValues(series, member), values, member);
    const method = label();
    const isSynthetic = restsOnSynthetic(sources, series, member);
    for (let index = from; index <= to; index++) {
      const isGap = Number.isNaN(values[index]);
      const isTyped = (layers.corrections.get(index)?.value ?? null) !== null;
      if (!Number.isFinite(estimates[index]) || !(isGap || (replaces && !isTyped))) continue;
      values[index] = estimates[index];
      layers.fills.set(index, { method, ...(isSynthetic(index) && { synthetic: true }) });
      filled++;
      if (!isGap) replaced++;
    }
    left += to - from + 1 - present(values.subarray(from, to + 1)).length;
    return layers;
  });
  return { series: filled > 0 ? trimmed(joinLayers(series, members)) : original, filled, replaced, left, validation };
}
