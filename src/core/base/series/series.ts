import { z } from 'zod';
import { civilDate, dayOf, startOfMonth, type Day } from '../time/dates.ts';
import { QUANTITY_NAMES, type Quantity } from '../units/quantities.ts';

/** Days of a series, both included. */
export interface Mark {
  readonly first: Day;
  readonly last: Day;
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

/** One forecast of an archive, at the step of its series. The lead of a value is its day less `issued`. */
export interface Forecast {
  readonly issued: Day;
  /** The first day of the first step. */
  readonly start: Day;
  /** One array of the same length for each member of the series. */
  readonly members: readonly Float64Array[];
}

/**
 * Values by day or by month, in the stored unit of their quantity. A rate is its mean over the step; a
 * level or a storage is its value at the end of the step. NaN marks a gap.
 */
export interface Series {
  readonly name: string;
  /** Its id, where that is not its name. */
  readonly uid?: string;
  readonly quantity: Quantity;
  readonly step: 'day' | 'month';
  /** The first day of the first step. */
  readonly start: Day;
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

export const seriesSchema: z.ZodType<Series, Series> = z
  .strictObject({
    name: z.string().min(1),
    quantity: z.enum(QUANTITY_NAMES),
    step: z.enum(['day', 'month']),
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
  })
  .refine(({ step, start }) => step === 'day' || start === startOfMonth(start), 'A month starts on its first day')
  .refine(
    ({ members, memberNames = members, forecasts = [] }) =>
      memberNames.length === members.length && forecasts.every((each) => each.members.length === members.length),
    'The number of members differs within the series',
  );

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
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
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
