import { z } from 'zod';
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  describeTick,
  extendedTo,
  findByName,
  firstTick,
  isTimed,
  joinLayers,
  lastTick,
  missingRuns,
  onSameSteps,
  PROVENANCE,
  provenanceByStep,
  refuseArchive,
  splitLayers,
  tickIndex,
  trimmed,
  valuesBetween,
  type AnySeries,
  type Series,
  type TimedSeries,
} from '../../base/series.ts';
import { calendarIn, civilDate, dayOf, MILLISECONDS_PER_DAY, type TimeZone } from '../../base/time.ts';
import { formatNumber, formatQuantity, listInWords, QUANTITIES, type UnitSystem } from '../../base/units.ts';
import { observedValues, present } from '../statistics/series.ts';
import { regress, type Validation } from './regression.ts';

/** A day, or for a timed series an instant. `refuseFarTicks` checks it against its series. */
export const tickSchema = z.int();

export function refuseFarTicks(series: AnySeries, ticks: readonly number[]): void {
  const scale = isTimed(series) ? MILLISECONDS_PER_DAY : 1;
  if (ticks.some((tick) => tick < scale * dayOf(1, 1, 1) || tick >= scale * dayOf(10_000, 1, 1)))
    throw new InputError('A date must lie in the years 1 to 9999.');
}

export const fillSchema = z.strictObject({
  method: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('interpolation'), longestGap: z.number().positive().optional() }),
    z.strictObject({ kind: z.literal('seasonal') }),
    z.strictObject({ kind: z.literal('constant'), value: z.number() }),
    /** With `replace`, the other series is spliced in over the values that are there. */
    z.strictObject({ kind: z.literal('series'), name: z.string(), replace: z.boolean().optional() }),
    z.strictObject({ kind: z.literal('regression'), names: z.array(z.string()).min(1).max(20) }),
  ]),
  /** The days to fill: by default, those of the series. Days beyond it extend it. */
  first: tickSchema.optional(),
  last: tickSchema.optional(),
});
/** Of a timed series, `first` and `last` are instants, and the zone sets its days and seasons. */
export type Fill = z.infer<typeof fillSchema> & { readonly timeZone?: TimeZone };

export interface FillResult<Kind extends AnySeries = Series> {
  readonly series: Kind;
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

function interpolate(values: Float64Array, series: AnySeries, longestGap = Infinity): Float64Array {
  const result = values.slice();
  const longest = isTimed(series) ? Math.round(longestGap * MILLISECONDS_PER_DAY) : longestGap;
  // Steps count alike, unless they are irregular. A reading then stands at its start, and a mean at its middle.
  const isReading = isTimed(series) && series.sampling === 'reading';
  const place = (index: number): number =>
    series.step === 'irregular'
      ? (firstTick(series, index) + firstTick(series, index + Number(!isReading))) / 2
      : index;
  for (const [from, to] of missingRuns(values)) {
    if (firstTick(series, to + 1) - firstTick(series, from) > longest) continue;
    const [before, after] = [values[from - 1] ?? NaN, values[to + 1] ?? NaN];
    for (let index = from; index <= to; index++)
      result[index] =
        before + ((after - before) * (place(index) - place(from - 1))) / (place(to + 1) - place(from - 1));
  }
  return result;
}

/** Of the same hour of the day, at that time of the year. */
function seasonalMeansByHour(observed: Float64Array, series: TimedSeries, timeZone: TimeZone): Float64Array {
  const { clockTime } = calendarIn(timeZone);
  const slots = observed.map((_, index) => {
    const hours = Math.floor(clockTime(firstTick(series, index)) / (MILLISECONDS_PER_DAY / 24));
    const date = Math.floor(hours / 24);
    const { month, day } = civilDate(date);
    return 24 * (dayOf(2000, month, day) - dayOf(2000, 1, 1) - date) + hours;
  });
  const [totals, counts] = [new Float64Array(24 * 366), new Float64Array(24 * 366)];
  observed.forEach((value, index) => {
    for (let offset = -HALF_WINDOW; offset <= HALF_WINDOW && !Number.isNaN(value); offset++) {
      const slot = (slots[index] + 24 * offset + totals.length) % totals.length;
      totals[slot] += value;
      counts[slot]++;
    }
  });
  return slots.map((slot) => totals[slot] / counts[slot]);
}

function seasonalMeans(observed: Float64Array, series: AnySeries): Float64Array {
  const [slots, reach] = series.step === 'day' ? [366, HALF_WINDOW] : [12, 0];
  const calendarSlots = range(observed.length).map((index) => {
    const { month, day } = civilDate(firstTick(series, index));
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
  { method, timeZone }: Fill,
  series: AnySeries,
  all: readonly AnySeries[],
  units: UnitSystem,
  onValidation: (validation: Validation) => void,
): { label: () => string; estimate: Estimator; sources?: readonly AnySeries[] } {
  const other = (name: string): AnySeries => {
    const found = findByName(all, name);
    if (!found) throw new InputError(`There is no series “${name}”.`);
    if (found.name === series.name) throw new InputError(`“${name}” cannot be filled from itself.`);
    if (found.members.length > 1 && found.members.length !== series.members.length) {
      throw new InputError(
        `“${name}” has ${found.members.length} members, and “${series.name}” has ${series.members.length}.`,
      );
    }
    return onSameSteps(found, series, timeZone);
  };
  const aligned = (source: AnySeries, member: number): Float64Array =>
    valuesBetween(source, member % source.members.length, series.start, lastTick(series));
  switch (method.kind) {
    case 'interpolation':
      return { label: () => 'Interpolated', estimate: (_, values) => interpolate(values, series, method.longestGap) };
    case 'seasonal':
      return {
        label: () => 'Seasonal mean',
        estimate: (observed) =>
          isTimed(series) ? seasonalMeansByHour(observed, series, timeZone) : seasonalMeans(observed, series),
      };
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
function restsOnSynthetic(
  sources: readonly AnySeries[],
  series: AnySeries,
  member: number,
): (index: number) => boolean {
  const provenances = sources.map((source) => provenanceByStep(source, member % source.members.length));
  return (index) =>
    sources.some(
      (source, place) => provenances[place][tickIndex(source, firstTick(series, index))] === PROVENANCE.synthetic,
    );
}

/** Fills gaps, extends the series or splices another into it. Whatever it writes is marked, and typed values stay. */
export function fillSeries<Kind extends AnySeries>(
  original: Kind,
  fill: Fill,
  all: readonly AnySeries[],
  units: UnitSystem = 'si',
): FillResult<Kind> {
  refuseArchive(original);
  const { first = original.start, last = lastTick(original), method } = fill;
  refuseFarTicks(original, [first, last]);
  if (first > last) {
    const [from, to] = [first, last].map((tick) => describeTick(original, tick, fill.timeZone));
    throw new InputError(`The first ${isTimed(original) ? 'time' : 'day'}, ${from}, is after the last, ${to}.`);
  }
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
  const [from, to] = [tickIndex(series, first), tickIndex(series, last)];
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
