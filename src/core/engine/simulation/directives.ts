/** Asks a reservoir's rules what they want, each under its condition. */
import { seasonTest } from '../../base/time.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { FilledPool } from '../physics/pool.ts';
import { splitSteps } from '../physics/step-parts.ts';
import type { When } from '../rules/condition.ts';
import { ruleDefinition, type Rule } from '../rules/registry.ts';
import { testTrends } from '../rules/trends.ts';
import { quantityOfSignal } from '../schema/values.ts';
import type { DayTest, Directive, Foresight, RuleScope, Timing } from '../scope/scope.ts';
import { createForesight } from './foresight.ts';

export interface StackEntry extends Directive {
  readonly rule: Rule;
}

/** What the rules that share something out have given each reservoir: by rule id, then by reservoir. */
export type Shares = ReadonlyMap<string, ReadonlyMap<string, Directive>>;

export function compare(
  scope: RuleScope,
  { signal, is, than }: When['comparisons'][number],
): { readonly left: Node; readonly right: Node; readonly holds: Condition } {
  const { graph } = scope;
  const [left, right] = [scope.signal(signal), scope.amount(than, quantityOfSignal(signal, scope.seriesQuantity))];
  const [low, high] = is === 'below' || is === 'atMost' ? [left, right] : [right, left];
  return {
    left,
    right,
    holds: is === 'below' || is === 'above' ? graph.less(low, high) : graph.lessOrEqual(low, high),
  };
}

function stateHolds(scope: RuleScope, pool: FilledPool, when: When): Condition {
  const { graph } = scope;
  const { zone, comparisons } = when;
  const inZone = zone === undefined ? graph.truth(true) : pool.isInZone(zone);
  const tests = [...comparisons.map((comparison) => compare(scope, comparison)), ...testTrends(scope, pool, when)];
  return tests.reduce((all, { holds }) => graph.and(all, holds), graph.and(pool.isInService, inZone));
}

function inSeason({ from, to }: When, own: DayTest | undefined): DayTest | undefined {
  if (from === undefined && to === undefined) return own;
  const test = seasonTest({ from: from ?? '01-01', to: to ?? '12-31' });
  return (day, date) => test(date) && (own?.(day, date) ?? true);
}

const whenInSeason = (when: When): Timing => ({ onDays: inSeason(when, undefined), hours: when.hours });

/** A ramp beneath a rule gives way to it, and so is no reason to act early. */
export function foresightFor(scope: RuleScope, pool: FilledPool, rules: readonly Rule[], rule: Rule): Foresight {
  const limits = rules
    .slice(0, rules.indexOf(rule))
    .flatMap((higher) =>
      higher.kind === 'flow-ramp' && higher.fall !== undefined
        ? { rate: higher.fall, timing: whenInSeason(higher.when), holds: () => stateHolds(scope, pool, higher.when) }
        : [],
    );
  return createForesight(scope, whenInSeason(rule.when), limits);
}

/** Whether a rule's condition holds at a reservoir, at any time in the step. */
export function conditionHolds(scope: RuleScope, pool: FilledPool, when: When): Condition {
  const { graph } = scope;
  const parts = splitSteps(scope, [whenInSeason(when)]);
  return graph.and(
    parts.map((part) => part.inSeason[0]).reduce((a, b) => graph.or(a, b)),
    stateHolds(scope, pool, when),
  );
}

export function entriesFor(scope: RuleScope, pool: FilledPool, rules: readonly Rule[], shares: Shares): StackEntry[] {
  const { graph } = scope;
  return rules.flatMap((rule) => {
    const definition = ruleDefinition(rule);
    const directives =
      definition.scope === 'reservoir'
        ? definition.direct(rule, pool, scope, foresightFor(scope, pool, rules, rule))
        : (shares.get(rule.id)?.get(pool.reservoir.name) ?? []);
    const holds = stateHolds(scope, pool, rule.when);
    return [directives].flat().map((directive) => ({
      ...directive,
      // A rule that asks for less than nothing asks for nothing.
      value:
        directive.measure === 'power' && definition.scope === 'system'
          ? directive.value
          : graph.max(directive.value, 0),
      setting: directive.setting && graph.max(directive.setting, 0),
      rule,
      holds: directive.holds ? graph.and(holds, directive.holds) : holds,
      onDays: inSeason(rule.when, directive.onDays),
      hours: rule.when.hours,
    }));
  });
}
