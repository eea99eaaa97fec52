/** The rules as an optimiser sees them: those that it must keep, and those whose place it takes. */
import type { Network } from '../schema/network.ts';
import { askedRelease, type Constraint, type Role } from './constraint.ts';
import { ruleDefinition, ruleReservoirs, type Rule } from './registry.ts';

export function defaultRole(rule: Rule): Role {
  const { role } = ruleDefinition(rule);
  return typeof role === 'string' ? role : role(rule);
}

export const ruleRole = (rule: Rule): Role => rule.role ?? defaultRole(rule);

/** Those in use, in order of priority. */
export function listObligations(rules: readonly Rule[]): Rule[] {
  return rules.filter((rule) => rule.enabled && ruleRole(rule) === 'obligation');
}

export function ruleConstraints(rule: Rule, network: Network): Constraint[] {
  return (
    ruleDefinition(rule).constraints?.(rule, network) ??
    ruleReservoirs(rule).map((reservoir) => askedRelease(reservoir, 'exactly'))
  );
}

/** The rules under which a proposal is simulated: it takes the place of the strategies, and every obligation outranks it. */
export function beneathObligations(rules: readonly Rule[], proposal: readonly Rule[]): Rule[] {
  return [...listObligations(rules), ...proposal];
}
