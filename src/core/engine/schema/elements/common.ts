import { z } from 'zod';
import { asFields, field, optional, shapeOf, type Declared, type Fields, type Shape } from '../fields.ts';
import { guessesSchema, nameSchema, uidSchema } from '../values.ts';
import { SERVICE, serviceFields } from '../service.ts';

/** The kinds that water can flow into. A plant is one only where it has no reservoir. */
export const RECEIVERS = ['reservoir', 'plant', 'junction', 'channel', 'reach', 'diversion'] as const;

export const flowsTo = optional(field.element('Flows to', RECEIVERS), 'out of the system');

const base = {
  name: nameSchema,
  note: z.string().max(4000).optional(),
  /** Where the user put it on the schematic. */
  position: z.strictObject({ x: z.number(), y: z.number() }).optional(),
  guesses: guessesSchema,
  uid: uidSchema,
};

type Described = Record<string, Declared<z.ZodType>>;

export interface ElementDefinition<Kind extends string, F extends Described> {
  readonly kind: Kind;
  readonly title: string;
  readonly help: string;
  readonly fields: Fields;
  readonly schema: z.ZodObject<
    { kind: z.ZodLiteral<Kind> } & typeof base & Shape<typeof serviceFields> & Shape<F>,
    z.core.$strict
  >;
}

export function defineElement<const Kind extends string, F extends Described>(
  kind: Kind,
  title: string,
  help: string,
  fields: F,
): ElementDefinition<Kind, F> {
  const schema = z.strictObject({ kind: z.literal(kind), ...base, ...shapeOf(serviceFields), ...shapeOf(fields) });
  // The dates come last, but before the kind's own fields of their section. A junction does nothing that could stop.
  const [own, ofService] = [false, true].map((isOfService) =>
    Object.fromEntries(
      Object.entries(asFields(fields)).filter(([, { section }]) => (section === SERVICE.section) === isOfService),
    ),
  );
  return {
    kind,
    title,
    help,
    fields: { ...own, ...(kind !== 'junction' && asFields(serviceFields)), ...ofService },
    schema,
  };
}
