import { z } from 'zod';
import { foldCase } from '../text.ts';
import type { Instant } from '../time/calendar.ts';
import { civilDate, dayOf, startOfMonth, type Day } from '../time/dates.ts';
import { QUANTITY_NAMES, type Quantity } from '../units/quantities.ts';
import { readAsSchema, type ReadAs } from './read-as.ts';

/** How a series counts time: in days if it is daily or monthly, and else in instants. Either way, in whole numbers. */
export type Tick = Day | Instant;

/** Ticks of a series, both included. */
export interface Mark {
  readonly first: Tick;
  readonly last: Tick;
  /** Absent when the mark holds for every member. */
  readonly member?: number;
}

/** Values that were filled in and not observed. */
export interface Filled extends Mark {
  /** How, in words. */
  readonly method: string;
  /** Made from synthetic values. */
  readonly synthetic?: boolean;
}

/** One step whose value the user has set, or turned into a gap. Such a gap may then be filled like any other. */
export interface Correction extends Mark {
  /** Null is a gap, here and in `replaced`. */
  readonly value: number | null;
  /** What taking the correction back restores. */
  readonly replaced: number | null;
  /** How that value had been filled in, if it had. */
  readonly replacedFill?: Pick<Filled, 'method' | 'synthetic'>;
  /** Why, in words. */
  readonly reason: string;
}

/** One forecast of an archive, at the step of its series. The lead of a value is its tick less `issued`. */
export interface Forecast {
  readonly issued: Tick;
  /** The first tick of the first step. */
  readonly start: Tick;
  /** One array of the same length for each member of the series. */
  readonly members: readonly Float64Array[];
}

/** Values in the stored unit of their quantity. NaN marks a gap. */
interface SeriesBody {
  readonly name: string;
  /** Its id, where that is not its name. */
  readonly uid?: string;
  readonly quantity: Quantity;
  /** The first tick of the first step. */
  readonly start: Tick;
  /** One array, or one of the same length for each member of an ensemble. */
  readonly members: readonly Float64Array[];
  /** Where the values come from, in words. */
  readonly source: string;
  /** In whole, or in the part that `syntheticDays` gives. */
  readonly synthetic: boolean;
  readonly syntheticDays?: readonly Mark[];
  /** One for each member, where the source names them. */
  readonly memberNames?: readonly string[];
  readonly filled?: readonly Filled[];
  readonly corrected?: readonly Correction[];
  /** Makes the series an archive, oldest first. `members` then holds the latest forecast of each step. */
  readonly forecasts?: readonly Forecast[];
  /** It plays no part in results, and exported text leaves it out. */
  readonly readAs?: ReadAs;
}

/**
 * By the days or the months of the project's calendar. A rate is its mean over the step, an energy its total, and
 * a level or a storage its value at the end.
 */
export interface Series extends SeriesBody {
  readonly step: 'day' | 'month';
  /** Of one made from a timed series, and never stored: from `first`, the morning by which each day was all measured. */
  readonly measuredBy?: { readonly first: Day; readonly mornings: Int32Array };
}

export const SAMPLINGS = ['mean', 'total', 'reading'] as const;
export type Sampling = (typeof SAMPLINGS)[number];

/** The project's clocks with their changes, or its winter time all year. */
export const LOCAL_TIMES = ['clock', 'winter'] as const;
export type LocalTimes = (typeof LOCAL_TIMES)[number];

/** By instants, whatever the project's time zone. It is no `Series`, so daily methods cannot be given one. */
export interface TimedSeries extends SeriesBody {
  /** Of one true length, whatever the clocks do. */
  readonly step: `${number}min` | `${number}h` | 'irregular';
  /** A mean or a total is over its step. A reading is of the instant at which its step begins. */
  readonly sampling: Sampling;
  /** If irregular: when each step begins, and then when the last ends. */
  readonly times?: Float64Array;
  /** How its file's times were placed, where the file gave no zone. They should then follow a new zone of the project. */
  readonly localTimes?: LocalTimes;
}

export type AnySeries = Series | TimedSeries;

export function isTimed(series: AnySeries): series is TimedSeries {
  return series.step !== 'day' && series.step !== 'month';
}

export function timedStep(minutes: number): TimedSeries['step'] {
  return minutes % 60 === 0 ? `${minutes / 60}h` : `${minutes}min`;
}

/** NaN for an irregular step. */
export function minutesInStep(step: TimedSeries['step']): number {
  return parseInt(step) * (step.endsWith('h') ? 60 : 1);
}

const membersSchema = z
  .array(z.custom<Float64Array>((values) => values instanceof Float64Array && values.length > 0, 'Expected values'))
  .min(1)
  .refine((members) => members.every(({ length }) => length === members[0].length), 'Members differ in length')
  .readonly();

const days = { first: z.int(), last: z.int() };
const memberSchema = z.int().min(0).optional();
const filling = { method: z.string(), synthetic: z.boolean().optional() };
// Saved results know a series by a hash of its text, so the order of these keys must stay.
const filledSchema = z.strictObject({ ...days, ...filling, member: memberSchema });
const correctionSchema = z.strictObject({
  ...days,
  member: memberSchema,
  value: z.number().nullable(),
  replaced: z.number().nullable(),
  replacedFill: z.strictObject(filling).optional(),
  reason: z.string(),
});

const headShape = { name: z.string().min(1), quantity: z.enum(QUANTITY_NAMES) };
const bodyShape = {
  start: z.int(),
  members: membersSchema,
  source: z.string(),
  synthetic: z.boolean(),
  syntheticDays: z
    .array(z.strictObject({ ...days, member: memberSchema }))
    .readonly()
    .optional(),
  memberNames: z.array(z.string()).readonly().optional(),
  filled: z.array(filledSchema).readonly().optional(),
  corrected: z.array(correctionSchema).readonly().optional(),
  forecasts: z
    .array(z.strictObject({ issued: z.int(), start: z.int(), members: membersSchema }))
    .readonly()
    .optional(),
  uid: z.string().optional(),
  readAs: readAsSchema.optional(),
};

function hasEvenMembers({ members, memberNames, forecasts = [] }: SeriesBody): boolean {
  const { length } = members;
  return (memberNames?.length ?? length) === length && forecasts.every((each) => each.members.length === length);
}
const UNEVEN_MEMBERS = 'The number of members differs within the series';

export const seriesSchema: z.ZodType<Series, Series> = z
  .strictObject({ ...headShape, step: z.enum(['day', 'month']), ...bodyShape })
  .refine(({ step, start }) => step === 'day' || start === startOfMonth(start), 'A month starts on its first day')
  .refine(hasEvenMembers, UNEVEN_MEMBERS);

function hasItsTimes({ step, start, times, members }: TimedSeries): boolean {
  if (step !== 'irregular' || !times) return step !== 'irregular' && !times;
  const rises = times.every((time, index) => Number.isInteger(time) && time > (times[index - 1] ?? -Infinity));
  return rises && times[0] === start && times.length === members[0]?.length + 1;
}

export const timedSeriesSchema: z.ZodType<TimedSeries, TimedSeries> = z
  .strictObject({
    ...headShape,
    step: z.custom<TimedSeries['step']>(
      (step) => typeof step === 'string' && /^([1-9]\d{0,3}(min|h)|irregular)$/.test(step),
      'Expected day, month, irregular, or a step such as 15min or 1h',
    ),
    sampling: z.enum(SAMPLINGS),
    times: z.instanceof(Float64Array<ArrayBufferLike>).optional(),
    localTimes: z.enum(LOCAL_TIMES).optional(),
    ...bodyShape,
  })
  .refine(hasItsTimes, 'An irregular series, and no other, has rising times: its start, and the end of each step')
  .refine(({ step, forecasts }) => step !== 'irregular' || !forecasts, 'An archive of forecasts needs a regular step')
  .refine(
    ({ sampling, quantity }) => sampling !== 'total' || ['energy', 'volume', 'depth', 'number'].includes(quantity),
    'Only an energy, a volume, a depth or a plain number can be a total. Give a rate as its mean',
  )
  .refine(hasEvenMembers, UNEVEN_MEMBERS);

export function memberName(series: Pick<Series, 'memberNames'>, member: number): string {
  return series.memberNames?.[member] ?? String(member + 1);
}

type Stepped = Pick<Series, 'step' | 'start'>;

/** The position of the step that holds `day`; outside the series it is negative or past the end. */
export function stepIndex({ step, start }: Stepped, day: Day): number {
  if (step === 'day') return day - start;
  const [from, to] = [civilDate(start), civilDate(day)];
  return 12 * (to.year - from.year) + to.month - from.month;
}

export function firstDayOfStep(series: Stepped, index: number): Day {
  return series.step === 'day' ? series.start + index : startOfMonth(series.start, index);
}

export function lastDay(series: Stepped & Pick<Series, 'members'>): Day {
  return firstDayOfStep(series, series.members[0].length) - 1;
}

/** A member's value for every day from `start` to `lastDay`. */
export function dailyValues(series: Series, member = 0): Float64Array {
  const values = series.members[member];
  if (series.step === 'day') return values;
  const daily = new Float64Array(lastDay(series) - series.start + 1);
  const { year, month } = civilDate(series.start);
  values.forEach((value, index) => {
    const [from, to] = [dayOf(year, month + index, 1), dayOf(year, month + index + 1, 1)];
    daily.fill(value, from - series.start, to - series.start);
  });
  return daily;
}

/** In lower case, without accents, and with single spaces between words. */
export function foldName(name: string): string {
  return foldCase(name)
    .replace(/[\s_]+/g, ' ')
    .trim();
}

/** Names are the same whatever their letter case, accents or bracketed unit. */
export function nameKey(name: string): string {
  const plain = foldName(name);
  return plain.replace(/ ?(\[[^\]]*\]|\([^)]*\))$/, '') || plain;
}

/** The item with exactly that name, or else the first whose name matches by `nameKey`. */
export function findByName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => nameKey(item.name) === nameKey(name));
}
