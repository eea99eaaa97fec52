/** A kind of objective is one file: its fields, its sentence and how it is scored. `kinds/index.ts` lists them. */
import { z } from 'zod';
import type { Quantity } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Direction } from '../../numerics/optimisers.ts';
import { asFields, field, optional, shapeOf, type Declared, type Fields, type Shape } from '../schema/fields.ts';
import {
  guessesSchema,
  nameSchema,
  uidSchema,
  variableOf,
  type SeriesQuantity,
  type Amount,
  type VariableSignal,
} from '../schema/values.ts';
import type { Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import type { Caveat, ScoredRun } from './caveats.ts';

/** The headings of the menu that offers them. */
export const OBJECTIVE_GROUPS = ['Power', 'Supply', 'Floods and flows', 'First filling', 'Calibration'] as const;

const base = {
  /** The key of its value in results. */
  id: nameSchema,
  name: nameSchema,
  /** Whether a search optimises it, or only reports it. A limit holds either way. */
  use: z.enum(['optimise', 'report']).default('optimise'),
  /** The least difference that matters to a search. */
  epsilon: z.number().positive().optional(),
  /** A constraint: the worst value that a search may accept. */
  limit: z.number().optional(),
  /** Whose concern it is. A scorecard groups its rows by this. */
  stakeholder: nameSchema.optional(),
  guesses: guessesSchema,
  uid: uidSchema,
};

export type { Direction };

export interface ObjectiveScope extends Scope {
  /** The month in which years begin. */
  readonly yearStart: number;
  /** The project's price of energy. The checks refuse a model that needs it and has none. */
  readonly price: Amount;
  /** A series by step: one array, or one for each member. */
  readSeries(name: string): Float64Array[];
  /** The first member of a series by step, with NaN where it has no value. */
  readRecord(name: string): Float64Array;
}

interface Behaviour<Objective> {
  readonly title: string;
  readonly group: (typeof OBJECTIVE_GROUPS)[number];
  readonly help: string;
  /** Words, with `{field}` where a setting stands. */
  readonly sentence: string;
  direction(objective: Objective): Direction;
  quantity(objective: Objective, seriesQuantity: SeriesQuantity): Quantity;
  /** What the step or the run's dates hide from the score, or leave out of it. */
  caveats?(objective: Objective, run: ScoredRun): Caveat[];
  /** NaN where the run does not define the score. */
  score(objective: Objective, scope: ObjectiveScope): Probe<number>;
}

/** What a new objective can start from. */
export interface Start {
  readonly reservoir: string | undefined;
  readonly diversion: string | undefined;
  readonly flowSeries: string;
  /** The project's first record of operation. */
  readonly observation: { readonly of: VariableSignal; readonly series: string } | undefined;
  readonly flow: number;
  readonly level: number;
  readonly power: number;
  /** None where the project has a price of its own. */
  readonly price: Amount | undefined;
}

export interface ObjectiveDefinition<Objective, Schema = z.ZodType<Objective>> extends Behaviour<Objective> {
  readonly kind: string;
  readonly fields: Fields;
  readonly schema: Schema;
  create(start: Start): object;
}

export function defineObjective<const Kind extends string, F extends Record<string, Declared<z.ZodType>>>(
  declared: Behaviour<z.output<z.ZodObject<Shape<F>>>> & {
    readonly kind: Kind;
    readonly fields: F;
    create(start: Start): z.input<z.ZodObject<Shape<F>>>;
  },
): ObjectiveDefinition<
  z.output<z.ZodObject<Shape<F>>>,
  z.ZodObject<{ kind: z.ZodLiteral<Kind> } & typeof base & Shape<F>, z.core.$strict>
> {
  const schema = z.strictObject({ kind: z.literal(declared.kind), ...base, ...shapeOf(declared.fields) });
  return { ...declared, fields: asFields(declared.fields), schema };
}

export const generatorField = optional(field.element('Of', ['plant', 'reservoir']), 'the whole system');
export const directionField = field.choice('Better when', { minimise: 'lower', maximise: 'higher' });

export function powerSignal(scope: Scope, element: string | undefined): Node {
  return scope.signal(variableOf(element, 'power'));
}
