import { z } from 'zod';
import { required } from '../../base/errors.ts';
import type { Owner } from '../schema/fields.ts';
import { inMenuOrder } from '../schema/menu-order.ts';
import { RULE_GROUPS, type RuleDefinition } from './definition.ts';
import * as kinds from './kinds/index.ts';

const KINDS = inMenuOrder(Object.values(kinds), RULE_GROUPS);

type RuleSchema = (typeof KINDS)[number]['schema'];
export const ruleSchema = z.discriminatedUnion(
  'kind',
  KINDS.map(({ schema }) => schema) as [RuleSchema, ...RuleSchema[]],
);
export type Rule = z.infer<RuleSchema>;

/** A definition is only ever given rules of its own kind, which the type system cannot follow through a list. */
export const RULE_KINDS = KINDS as unknown as readonly RuleDefinition<Rule>[];

export function ruleDefinition({ kind }: { readonly kind: string }): RuleDefinition<Rule> {
  return required(
    RULE_KINDS.find((definition) => definition.kind === kind),
    `rule kind ${kind}`,
  );
}

export function ruleReservoirs(rule: Rule): readonly string[] {
  return 'reservoirs' in rule ? rule.reservoirs : [rule.reservoir];
}

/** The names of the archives of forecasts that it reads issue by issue. */
export function archivesReadBy(rule: Rule): string[] {
  return Object.entries(ruleDefinition(rule).fields).flatMap(([key, field]) =>
    field.type === 'series' && field.isArchive ? String((rule as Owner)[key]) : [],
  );
}
