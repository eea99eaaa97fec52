/** A kind of rule is one file: its fields, its sentence and its graph. `kinds/index.ts` lists them. */
import { z } from 'zod';
import type { Units } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { CurveFamily } from '../schema/curve-family.ts';
import type { Reservoir } from '../schema/elements/index.ts';
import { asFields, field, shapeOf, type Declared, type Fields, type Shape } from '../schema/fields.ts';
import type { Geometry } from '../schema/geometry.ts';
import type { Network } from '../schema/network.ts';
import { guessesSchema, nameSchema, uidSchema, type Amount, type Value } from '../schema/values.ts';
import type { Directive, Foresight, Pool, RuleScope } from '../scope/scope.ts';
import { whenSchema, type When } from './condition.ts';
import type { Constraint, Role } from './constraint.ts';

/** The headings of the menu that offers them. */
export const RULE_GROUPS = ['Releases', 'Limits', 'Floods', 'Power', 'Several reservoirs'] as const;

const base = {
  id: nameSchema,
  name: nameSchema,
  enabled: z.boolean().default(true),
  /** With none, that of its kind. */
  role: z.enum(['obligation', 'strategy']).optional(),
  when: whenSchema.default({ comparisons: [] }),
  guesses: guessesSchema,
  uid: uidSchema,
};

type Described = Record<string, Declared<z.ZodType>>;
type Settings<F extends Described> = z.output<z.ZodObject<Shape<F>>>;
type Schema<Kind extends string, F extends Described> = z.ZodObject<
  { kind: z.ZodLiteral<Kind> } & typeof base & Shape<F>,
  z.core.$strict
>;

/** What a new rule is made for, so that it starts with numbers that suit. */
export interface Site {
  readonly reservoir: Reservoir;
  readonly geometry: Geometry;
  readonly network: Network;
  /** A round flow of the size that this reservoir releases. */
  readonly flow: number;
  readonly date: string;
  /** A price of energy that follows the hour. */
  readonly price: Amount;
  /** Ramps that are round in the units shown, which may be by the hour. */
  readonly ramps: { readonly flow: number; readonly level: number };
}

export interface DiagramSetting {
  readonly geometry: Geometry;
  readonly units: Units;
  readonly currentValue: (value: Value) => number;
  /** Of the flood that is drawn on it, or 0. */
  readonly greatestInflow: number;
}

interface Common<Rule> {
  readonly title: string;
  readonly group: (typeof RULE_GROUPS)[number];
  readonly help: string;
  /** For the operating manual, where the sentence alone does not say how to work the rule out. */
  readonly method?: string;
  /** Words, with `{field}` where a setting stands. Fields that it leaves out are shown below it. */
  readonly sentence: string;
  /** Until the user says otherwise. */
  readonly role: Role | ((rule: Rule) => Role);
  /** What it binds an optimiser to as an obligation. By default, exactly the release that it asks for. */
  constraints?(rule: Rule & { readonly when: When }, network: Network): Constraint[];
  /** The sentence without the clauses that this rule does not use. */
  shorten?(rule: Rule): string | undefined;
  /** What the reservoir must have. */
  readonly needs?: 'plant' | 'gates';
  /** It allows for other reservoirs' releases, and so is settled after them. */
  readonly looksDownstream?: boolean;
  /** It must outrank the limits, so a new rule of another kind starts beneath it. */
  readonly belongsFirst?: boolean;
  /** It says what to do when nothing else does, so a new one starts at the foot of the stack. */
  readonly belongsLast?: boolean;
  /** It takes the place of such a rule at times, so a new one starts just above that, beneath the limits. */
  readonly belongsAboveLast?: boolean;
  /** For the explanation, where a directive's own `holds` was false. */
  whyIdle?(step: { readonly expectedFilling: number }): string;
  /** Drawn on its card and in the operating manual. A path across it is level against outflow. */
  diagram?(rule: Rule, setting: DiagramSetting): CurveFamily;
  /** What is wrong beyond any one field. */
  check?(rule: Rule, network: Network): string | undefined;
}

export interface ReservoirBehaviour<Rule> extends Common<Rule> {
  direct(rule: Rule, pool: Pool, scope: RuleScope, foresight: Foresight): Directive | Directive[];
}

export interface Member {
  readonly pool: Pool;
  /** What the reservoir's own rules generate. */
  readonly committedPower: Node;
  /** For a rule that `makesUp`: the most that the water, the head and the higher rules let it generate. */
  readonly mostPower?: Node;
  /** What it would let out but for the rules that share. */
  readonly wantedOutflow: Node;
  /** What it would let out, so many steps from now, if this rule allowed it nothing from now on. */
  leastOutflow(): (steps: number) => Node;
  readonly foresight: Foresight;
}

export interface SystemBehaviour<Rule> extends Common<Rule> {
  /** The shares are tried, and shared again with what each member can do. That triples the work of a step. */
  readonly makesUp?: boolean;
  /** What a reservoir is taken to release, beyond its bypass, before the shares are known. By default, what its own rules do. */
  guess?(rule: Rule, pool: Pool, scope: RuleScope): Node;
  /** One directive for each member. */
  share(rule: Rule, members: readonly Member[], scope: RuleScope): Directive[];
}

interface Made<RuleSchema> {
  readonly kind: string;
  readonly fields: Fields;
  readonly schema: RuleSchema;
  create(site: Site): object;
}

export type RuleDefinition<Rule, RuleSchema = z.ZodType<Rule>> = Made<RuleSchema> &
  (
    | ({ readonly scope: 'reservoir' } & ReservoirBehaviour<Rule>)
    | ({ readonly scope: 'system' } & SystemBehaviour<Rule>)
  );

interface Declaration<Kind extends string, F extends Described> {
  readonly kind: Kind;
  readonly fields: F;
  create(site: Site): z.input<z.ZodObject<Shape<F>>>;
}

function schemaOf<Kind extends string, F extends Described>(kind: Kind, fields: F): Schema<Kind, F> {
  return z.strictObject({ kind: z.literal(kind), ...base, ...shapeOf(fields) });
}

const onOne = { reservoir: field.element('Reservoir', ['reservoir']) };

export function defineRule<const Kind extends string, F extends Described>(
  declared: Declaration<Kind, F> & ReservoirBehaviour<Settings<F> & { reservoir: string }>,
): RuleDefinition<Settings<F> & { reservoir: string }, Schema<Kind, typeof onOne & F>> {
  const fields = { ...onOne, ...declared.fields };
  return { ...declared, scope: 'reservoir', fields: asFields(fields), schema: schemaOf(declared.kind, fields) };
}

const onSeveral = { reservoirs: field.elements('Reservoirs', ['reservoir']) };

/** A rule that shares something out among reservoirs. */
export function defineSystemRule<const Kind extends string, F extends Described>(
  declared: Declaration<Kind, F> & SystemBehaviour<Settings<F> & { reservoirs: string[] }>,
): RuleDefinition<Settings<F> & { reservoirs: string[] }, Schema<Kind, typeof onSeveral & F>> {
  const fields = { ...onSeveral, ...declared.fields };
  return { ...declared, scope: 'system', fields: asFields(fields), schema: schemaOf(declared.kind, fields) };
}

export const limitField = field.choice('Limit', { atLeast: 'at least', atMost: 'at most', exactly: 'exactly' });
