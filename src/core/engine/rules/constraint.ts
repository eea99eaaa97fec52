/** What a rule binds an optimiser to, as plain data. Each kind declares its own, so that no study need know the kinds. */
import type { ClockSpan } from '../../base/time.ts';
import type { Amount } from '../schema/values.ts';
import type { Limit } from '../scope/scope.ts';

/** An optimiser keeps an obligation, and takes the place of a strategy. A simulation runs both alike. */
export const ROLES = { obligation: 'Obligation', strategy: 'Strategy' } as const;
export type Role = keyof typeof ROLES;

/** It holds while its rule's condition does. */
export interface Constraint {
  /** The variable is added up over them. */
  readonly elements: readonly string[];
  readonly variable: 'level' | 'release' | 'outflow' | 'inflow' | 'stage' | 'delivered' | 'power';
  readonly limit: Limit;
  /** With none, it is the release that the rule asks for, which only the simulator can work out. */
  readonly amount?: Amount;
  /** The amount is the most that the variable may rise or fall in a day. */
  readonly change?: 'rise' | 'fall';
  /** The amount is a share of the element's inflow. */
  readonly isShareOfInflow?: boolean;
  /** It is an order for these times alone. */
  readonly between?: ClockSpan;
}

/** A minimum or a maximum is owed to someone. A figure that is set outright is a way of operating. */
export const roleByLimit = ({ limit }: { readonly limit: Limit }): Role =>
  limit === 'exactly' ? 'strategy' : 'obligation';

export const askedRelease = (reservoir: string, limit: Limit): Constraint => ({
  elements: [reservoir],
  variable: 'release',
  limit,
});

/** Spill counts towards a maximum, since the river does not tell it from a release. */
export const releaseOrOutflow = (limit: Limit): Constraint['variable'] => (limit === 'atMost' ? 'outflow' : 'release');
