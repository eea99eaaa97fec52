import { field, preset } from '../../schema/fields.ts';
import { roleByLimit } from '../constraint.ts';
import { defineRule, limitField } from '../definition.ts';

export const passInflow = defineRule({
  kind: 'pass-inflow',
  title: 'Pass the inflow',
  group: 'Releases',
  help: 'Releases a share of what flows in during the same step.',
  belongsLast: true,
  fields: { limit: limitField, share: preset(field.amount('Share of the inflow', 'fraction', { min: 0 }), 1) },
  sentence: 'Release {limit} {share} of the inflow.',
  role: roleByLimit,
  constraints: ({ reservoir, limit, share }) => [
    { elements: [reservoir], variable: 'release', limit, amount: share, isShareOfInflow: true },
  ],
  create: () => ({ limit: 'exactly' as const }),
  direct: ({ limit, share }, pool, scope) => ({
    limit,
    measure: 'flow',
    value: scope.graph.multiply(pool.inflow, scope.amount(share, 'fraction')),
  }),
});
