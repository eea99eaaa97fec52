import { field } from '../../schema/fields.ts';
import { releaseOrOutflow, roleByLimit } from '../constraint.ts';
import { defineRule, limitField } from '../definition.ts';

export const release = defineRule({
  kind: 'release',
  title: 'Minimum, maximum or set release',
  group: 'Releases',
  help: 'The flow can be a number, a seasonal pattern, a series, a table of level, inflow or any series, or a formula.',
  fields: { limit: limitField, flow: field.amount('Release', 'flow', { min: 0 }) },
  sentence: 'Release {limit} {flow}.',
  role: roleByLimit,
  constraints: ({ reservoir, limit, flow }) => [
    { elements: [reservoir], variable: releaseOrOutflow(limit), limit, amount: flow },
  ],
  create: ({ flow }) => ({ limit: 'atLeast' as const, flow }),
  direct: ({ limit, flow }, _, scope) => ({ limit, measure: 'flow', value: scope.amount(flow, 'flow') }),
});
