/**
 * Elements, rules and objectives describe their settings as fields. The saved schema, the checks, renaming,
 * the sentences and the forms of the window all follow from that one description.
 */
import { z } from 'zod';
import { stepSchema, timeOfDaySchema, weeklyHoursSchema } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { LIMITS } from './limits.ts';
import { twoWayTableSchema } from './two-way-table.ts';
import {
  amountSchema,
  dateSchema,
  guessesSchema,
  monthDaySchema,
  nameSchema,
  quantityOfSignal,
  signalSchema,
  uidSchema,
  valueSchema,
  variableSignalSchema,
  type SeriesQuantity,
  type Signal,
} from './values.ts';
import type { VARIABLES_OF } from './variables.ts';

export type ElementKind = Exclude<keyof typeof VARIABLES_OF, 'system'>;
/** The object that holds a field's value, beside those of its sibling fields. */
export type Owner = Record<string, unknown>;
export type FieldQuantity = Quantity | ((owner: Owner, seriesQuantity: SeriesQuantity) => Quantity);

interface Common {
  readonly label: string;
  readonly help?: string;
  /** The words for a field left empty. A field without them must be filled in. */
  readonly absent?: string;
  /** A field that does not apply is neither shown nor checked. */
  readonly applies?: (owner: Owner) => boolean;
  /** Forms fold the fields of a section away until they are wanted. */
  readonly section?: string;
  /** Whether a series that it names is a record, which need not cover the run. */
  readonly mayHaveGaps?: (owner: Owner) => boolean;
}

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  /** `min` itself is not allowed. */
  readonly aboveMin?: boolean;
  readonly whole?: boolean;
}

export interface Column extends Bounds {
  readonly label: string;
  readonly quantity: Quantity;
  readonly rises?: boolean;
  /** Only a last column can be left out, and then on every row. */
  readonly optional?: boolean;
}

/** Its label is written as within a sentence: "gate opening". */
export interface TwoWayAxis extends Bounds {
  readonly label: string;
  readonly quantity: Quantity;
  /** The headings are days of the year. */
  readonly isDate?: boolean;
  /** A date's values hold until the next date, and are not interpolated. */
  readonly holdsUntilNext?: boolean;
}

export type TwoWayAxes = Readonly<Record<'rows' | 'columns' | 'cells', TwoWayAxis>>;

/** The sibling field that may narrow a date to a time of day, and the time that holds without it. */
interface TimeOfDate {
  readonly key: string;
  readonly absent: '00:00' | '24:00';
}

export type Field = Common & { readonly schema: z.ZodType } & (
    | ({ readonly type: 'number' | 'value' | 'amount' | 'months'; readonly quantity: FieldQuantity } & Bounds)
    | { readonly type: 'choice'; readonly options: Readonly<Record<string, string>> }
    | { readonly type: 'element' | 'elements'; readonly kinds: readonly ElementKind[] }
    | {
        readonly type: 'series';
        readonly quantity?: FieldQuantity;
        readonly isArchive?: boolean;
      }
    | { readonly type: 'table'; readonly columns: readonly Column[]; readonly fewestRows: number }
    | { readonly type: 'twoWay'; readonly axes: TwoWayAxes; readonly isDrawnElsewhere?: boolean }
    | {
        readonly type: 'list';
        readonly item: string;
        readonly fields: Fields;
        readonly create: (date?: string) => Owner;
      }
    | { readonly type: 'variable'; readonly only?: Quantity }
    | { readonly type: 'date'; readonly time?: TimeOfDate }
    | { readonly type: 'signal' | 'text' | 'time' | 'step' | 'hours' | 'monthDay' | 'flag' | 'zone' | 'gates' }
  );
export type Fields = { readonly [key: string]: Field };
export type FieldOf<Type extends Field['type']> = Field & { readonly type: Type };

type Typed<Schema extends z.ZodType> = Field & { readonly schema: Schema };
type Options = Omit<Common, 'label' | 'absent'>;
type Described = { readonly [key: string]: { readonly schema: z.ZodType } };
export type Shape<F extends Described> = { -readonly [Key in keyof F]: F[Key]['schema'] };

export function shapeOf<F extends Described>(fields: F): Shape<F> {
  return Object.fromEntries(Object.entries(fields).map(([key, { schema }]) => [key, schema])) as Shape<F>;
}

/** A field as its schema alone, for inference, and as a `Field` for everything else. */
export type Declared<Schema extends z.ZodType> = { readonly schema: Schema; readonly label: string };

function declare<Schema extends z.ZodType>(field: Typed<Schema>): Declared<Schema> {
  return field;
}

/** The fields made by this file's functions, as what they are. */
export function asFields(fields: Described): Fields {
  return fields as Fields;
}

function measured<Schema extends z.ZodType>(type: 'number' | 'value' | 'amount' | 'months', schema: Schema) {
  return (label: string, quantity: FieldQuantity, options: Options & Bounds = {}): Declared<Schema> =>
    declare({ type, label, quantity, schema, ...options });
}

function plain<Schema extends z.ZodType>(
  type: 'signal' | 'text' | 'date' | 'time' | 'step' | 'hours' | 'monthDay' | 'flag' | 'zone' | 'gates',
  schema: Schema,
) {
  return (label: string, options: Options = {}): Declared<Schema> => declare({ type, label, schema, ...options });
}

const rowsSchema = z.array(z.array(z.number()).max(8)).max(LIMITS.tableRows);
const namesSchema = z.array(nameSchema).max(LIMITS.elements);

export const field = {
  number: measured('number', z.number()),
  /** A number that can be made tunable. */
  value: measured('value', valueSchema),
  amount: measured('amount', amountSchema),
  months: measured('months', z.array(z.number()).length(12)),
  signal: plain('signal', signalSchema),
  text: plain('text', nameSchema),
  date: plain('date', dateSchema),
  /** Shown and edited with the date that names it: see `firstDay` and `lastDay`. */
  time: plain('time', timeOfDaySchema.optional()),
  step: plain('step', stepSchema),
  hours: plain('hours', z.array(weeklyHoursSchema).max(LIMITS.listItems)),
  monthDay: plain('monthDay', monthDaySchema),
  flag: plain('flag', z.boolean().default(false)),
  zone: plain('zone', nameSchema),
  /** The name of an outlet with openings, at the rule's own reservoir. */
  gates: plain('gates', nameSchema),

  firstDay(label: string, timeKey: string): Declared<typeof dateSchema> {
    return declare({ type: 'date', label, schema: dateSchema, time: { key: timeKey, absent: '00:00' } });
  },
  /** All of it is included, or else the part before its time. */
  lastDay(label: string, timeKey: string): Declared<typeof dateSchema> {
    return declare({ type: 'date', label, schema: dateSchema, time: { key: timeKey, absent: '24:00' } });
  },
  choice<const Key extends string>(
    label: string,
    options: Record<Key, string>,
    more: Options = {},
  ): Declared<z.ZodType<Key, Key>> {
    const schema = z.enum(Object.keys(options)) as z.ZodType as z.ZodType<Key, Key>;
    return declare({ type: 'choice', label, options, schema, ...more });
  },
  /** A simulated variable, and no series. */
  variable(label: string, options: Options & { only?: Quantity } = {}): Declared<typeof variableSignalSchema> {
    return declare({ type: 'variable', label, schema: variableSignalSchema, ...options });
  },
  element(label: string, kinds: readonly ElementKind[], options: Options = {}): Declared<typeof nameSchema> {
    return declare({ type: 'element', label, kinds, schema: nameSchema, ...options });
  },
  elements(label: string, kinds: readonly ElementKind[], options: Options = {}): Declared<typeof namesSchema> {
    return declare({ type: 'elements', label, kinds, schema: namesSchema, ...options });
  },
  series(label: string, quantity?: FieldQuantity, options: Options = {}): Declared<typeof nameSchema> {
    return declare({ type: 'series', label, quantity, schema: nameSchema, ...options });
  },
  /** A series that is read issue by issue, and so need not cover a run. */
  archive(label: string, quantity: Quantity, options: Options = {}): Declared<typeof nameSchema> {
    return declare({ type: 'series', label, quantity, isArchive: true, schema: nameSchema, ...options });
  },
  table(label: string, columns: Column[], fewestRows: number, options: Options = {}): Declared<typeof rowsSchema> {
    return declare({ type: 'table', label, columns, fewestRows, schema: rowsSchema, ...options });
  },
  /** Read it with `scope.twoWay`, so that a run says when it was read past an edge. */
  twoWay(
    label: string,
    axes: TwoWayAxes,
    options: Options & { isDrawnElsewhere?: boolean } = {},
  ): Declared<typeof twoWayTableSchema> {
    return declare({ type: 'twoWay', label, axes, schema: twoWayTableSchema, ...options });
  },
  list<F extends Described>(
    label: string,
    item: string,
    fields: F,
    /** `date` is the first day of the project's first period. */
    create: (date?: string) => z.input<z.ZodObject<Shape<F>>>,
    options: Options = {},
  ): Declared<z.ZodDefault<z.ZodArray<z.ZodObject<Shape<F>, z.core.$strict>>>> {
    const one = z.strictObject({ ...shapeOf(fields), guesses: guessesSchema, uid: uidSchema });
    const schema = z
      .array(one as z.ZodObject<Shape<F>, z.core.$strict>)
      .max(LIMITS.listItems)
      .default([]);
    const made = (date?: string): Owner => one.parse(create(date));
    return declare({ type: 'list', label, item, fields: asFields(fields), create: made, schema, ...options });
  },
};

/** A field that may be left empty, which reads as `absent`. */
export function optional<Schema extends z.ZodType>(
  declared: Declared<Schema>,
  absent: string,
): Declared<z.ZodOptional<Schema>> {
  return { ...declared, ...{ absent }, schema: declared.schema.optional() };
}

export function preset<Schema extends z.ZodType>(
  declared: Declared<Schema>,
  value: z.core.util.NoUndefined<z.output<Schema>>,
): Declared<z.ZodDefault<Schema>> {
  return { ...declared, schema: declared.schema.default(value) };
}

/** The quantity of the signal in a sibling field. */
export function sameAs(key: string): FieldQuantity {
  return (owner, seriesQuantity) => quantityOfSignal(owner[key] as Signal, seriesQuantity);
}

export function resolveQuantity(quantity: FieldQuantity, owner: Owner, seriesQuantity: SeriesQuantity): Quantity {
  return typeof quantity === 'string' ? quantity : quantity(owner, seriesQuantity);
}

export function applies(field: Field, owner: Owner): boolean {
  return field.type !== 'time' && (field.applies?.(owner) ?? true);
}
