import type { Quantity } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Amount } from '../schema/values.ts';
import type { Directive, Scope } from '../scope/scope.ts';
import type { Constraint } from './constraint.ts';

type Way = 'rise' | 'fall';

/** A ramp that limits one way only speaks of that way alone. */
export function shortenRamp(rates: Partial<Record<Way, Amount>>, oneWay: Record<Way, string>): string | undefined {
  if ((rates.rise === undefined) === (rates.fall === undefined)) return undefined;
  return rates.rise === undefined ? oneWay.fall : oneWay.rise;
}

export function rampConstraints(
  rule: Partial<Record<Way, Amount>> & { readonly reservoir: string },
  variable: 'release' | 'level',
): Constraint[] {
  return (['rise', 'fall'] as const).flatMap((change) =>
    rule[change] === undefined
      ? []
      : { elements: [rule.reservoir], variable, limit: 'atMost', amount: rule[change], change },
  );
}

/** A directive for each way that has a rate, from the signed change that the rate allows over `days`. */
export function rampDirectives(
  scope: Scope,
  rates: Partial<Record<Way, Amount>>,
  quantity: Quantity,
  days: Node,
  direct: (change: Node, way: Way) => Omit<Directive, 'measure'>,
): Directive[] {
  const { graph } = scope;
  return (['rise', 'fall'] as const).flatMap((way) => {
    const rate = rates[way];
    if (rate === undefined) return [];
    const change = graph.multiply(scope.amount(rate, quantity), graph.multiply(days, way === 'rise' ? 1 : -1));
    return { measure: 'flow', ...direct(change, way) };
  });
}
