/** The ways in which a model gives a number: fixed, tunable, by date, from a series or from the state of the system. */
import { z } from 'zod';
import { describeHours, isMonthDay, parseIsoDate, weeklyHoursSchema } from '../../base/time.ts';
import { QUANTITY_NAMES, type Quantity } from '../../base/units.ts';
import { LIMITS } from './limits.ts';
import { twoWayTableSchema } from './two-way-table.ts';
import { VARIABLE_NAMES, VARIABLES } from './variables.ts';

export const nameSchema = z.string().max(LIMITS.nameLength, `A name has at most ${LIMITS.nameLength} characters`);
/** A thing's id, where that is not its name. See `model/ids.ts`. */
export const uidSchema = nameSchema.optional();
export const dateSchema = z.string().refine((text) => parseIsoDate(text) !== undefined, 'Expected a date, YYYY-MM-DD');
export const monthDaySchema = z.string().refine(isMonthDay, 'Expected a month and a day, MM-DD');

/** A number that a search may tune between `min` and `max`. */
export const parameterSchema = z.strictObject({
  name: nameSchema,
  label: z.string().max(300).default(''),
  quantity: z.enum(QUANTITY_NAMES).default('number'),
  value: z.number(),
  min: z.number(),
  max: z.number(),
  uid: uidSchema,
});
export type Parameter = z.infer<typeof parameterSchema>;

export const valueSchema = z.union([z.number(), z.strictObject({ kind: z.literal('parameter'), name: nameSchema })]);
export type Value = z.infer<typeof valueSchema>;

const seriesReference = z.strictObject({ kind: z.literal('series'), name: nameSchema });

/** With no element, the variable is the whole system's. */
export const variableSignalSchema = z.strictObject({
  kind: z.literal('variable'),
  element: nameSchema.optional(),
  variable: z.enum(VARIABLE_NAMES),
});
export type VariableSignal = z.infer<typeof variableSignalSchema>;

export const signalSchema = z.discriminatedUnion('kind', [variableSignalSchema, seriesReference]);
export type Signal = z.infer<typeof signalSchema>;

/** What one side of a two-way table goes by. */
const sideSourceSchema = z.discriminatedUnion('kind', [
  ...signalSchema.options,
  z.strictObject({ kind: z.literal('date'), between: z.enum(['linear', 'step']) }),
]);
const headingSchema = z.union([z.number(), monthDaySchema]);

export const amountSchema = z.union([
  valueSchema,
  seriesReference,
  z.strictObject({ kind: z.literal('monthly'), values: z.array(valueSchema).length(12) }),
  z.strictObject({
    kind: z.literal('seasonal'),
    between: z.enum(['linear', 'step']),
    points: z.array(z.strictObject({ date: monthDaySchema, value: valueSchema })).max(366),
  }),
  /** The first row whose hours hold gives the value. */
  z.strictObject({
    kind: z.literal('timetable'),
    hours: z.array(weeklyHoursSchema.extend({ value: valueSchema })).max(LIMITS.listItems),
    otherwise: valueSchema,
  }),
  z.strictObject({
    kind: z.literal('table'),
    of: signalSchema,
    points: z.array(z.strictObject({ at: valueSchema, value: valueSchema })).max(LIMITS.tableRows),
  }),
  z.strictObject({
    kind: z.literal('twoWay'),
    rowsBy: sideSourceSchema,
    columnsBy: sideSourceSchema,
    table: twoWayTableSchema.extend({
      rows: z.array(headingSchema).max(LIMITS.tableRows),
      columns: z.array(headingSchema).max(LIMITS.tableColumns),
    }),
  }),
  z.strictObject({
    kind: z.literal('formula'),
    text: z.string().max(LIMITS.formulaLength, `A formula has at most ${LIMITS.formulaLength} characters`),
  }),
]);
export type Amount = z.infer<typeof amountSchema>;
export type AmountOf<Kind> = Extract<Amount, { kind: Kind }>;

export function isValue(amount: Amount): amount is Value {
  return typeof amount === 'number' || amount.kind === 'parameter';
}

export function currentValue(value: Value, parameters: readonly Parameter[]): number {
  return typeof value === 'number' ? value : (parameters.find(({ name }) => name === value.name)?.value ?? NaN);
}

/** For work outside a run, on a model that has been through `withFixedPhysics`. */
export function fixedValue(value: Value): number {
  if (typeof value !== 'number') throw new Error(`The tunable number ${value.name} has no value outside a run.`);
  return value;
}

/** The least and the most that a search may make of it. */
export function valueRange(value: Value, parameters: readonly Parameter[]): readonly [min: number, max: number] {
  if (typeof value === 'number') return [value, value];
  const { min = NaN, max = NaN } = parameters.find(({ name }) => name === value.name) ?? {};
  return [min, max];
}

/** The values that an amount lists. A series, a formula or a two-way table has none. */
export function valuesIn(amount: Amount | undefined): Value[] {
  if (amount === undefined || isValue(amount)) return amount === undefined ? [] : [amount];
  if (amount.kind === 'timetable') return [...amount.hours.map(({ value }) => value), amount.otherwise];
  return amount.kind === 'monthly' ? amount.values : 'points' in amount ? amount.points.map(({ value }) => value) : [];
}

/** When one of a timetable's values holds, by its place in `valuesIn`. */
export function describeTimetableRow({ hours }: AmountOf<'timetable'>, index: number): string {
  return index < hours.length ? describeHours(hours[index]) : 'at other times';
}

/** By field, the figures that Headrace made up for it. See `guesses.ts`. */
export const guessesSchema = z.record(nameSchema, z.array(z.union([z.number(), nameSchema]))).optional();
export type Guesses = z.infer<typeof guessesSchema>;

export function variableOf(element: string | undefined, variable: VariableSignal['variable']): VariableSignal {
  return element === undefined ? { kind: 'variable', variable } : { kind: 'variable', element, variable };
}

/** What the series of a project measure, derived ones included. Undefined for a name that is none. */
export type SeriesQuantity = (name: string) => Quantity | undefined;

export function quantityOfSignal(signal: Signal, seriesQuantity: SeriesQuantity): Quantity {
  return signal.kind === 'series' ? (seriesQuantity(signal.name) ?? 'number') : VARIABLES[signal.variable].quantity;
}

export function describeSignal(signal: Signal): string {
  if (signal.kind === 'series') return signal.name;
  return `${signal.element ?? 'system'} ${VARIABLES[signal.variable].label}`;
}
