import { z } from 'zod';
import { required } from '../../base/errors.ts';
import { inMenuOrder } from '../schema/menu-order.ts';
import { OBJECTIVE_GROUPS, type ObjectiveDefinition } from './definition.ts';
import * as kinds from './kinds/index.ts';

const KINDS = inMenuOrder(Object.values(kinds), OBJECTIVE_GROUPS);

type ObjectiveSchema = (typeof KINDS)[number]['schema'];
export const objectiveSchema = z.discriminatedUnion(
  'kind',
  KINDS.map(({ schema }) => schema) as [ObjectiveSchema, ...ObjectiveSchema[]],
);
export type Objective = z.infer<ObjectiveSchema>;

/** A definition is only ever given objectives of its own kind, which the type system cannot follow through a list. */
export const OBJECTIVE_KINDS = KINDS as unknown as readonly ObjectiveDefinition<Objective>[];

export function objectiveDefinition({ kind }: { readonly kind: string }): ObjectiveDefinition<Objective> {
  return required(
    OBJECTIVE_KINDS.find((definition) => definition.kind === kind),
    `objective kind ${kind}`,
  );
}
