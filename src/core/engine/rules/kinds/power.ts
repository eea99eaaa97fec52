import { field } from '../../schema/fields.ts';
import { roleByLimit } from '../constraint.ts';
import { defineRule } from '../definition.ts';

export const power = defineRule({
  kind: 'power',
  title: 'Power target',
  group: 'Power',
  help: 'Releases the flow that gives this power at the step’s head, with the best number of units.',
  needs: 'plant',
  fields: {
    limit: field.choice('Limit', { atLeast: 'at least', exactly: 'exactly' }),
    power: field.amount('Power', 'power', { min: 0 }),
  },
  sentence: 'Generate {limit} {power}.',
  role: roleByLimit,
  constraints: ({ reservoir, limit, power: amount }) => [{ elements: [reservoir], variable: 'power', limit, amount }],
  create: ({ network, reservoir }) => ({
    limit: 'atLeast' as const,
    power: (network.plantsOn(reservoir.name)[0]?.capacity ?? 0) / 2,
  }),
  direct: (rule, _, scope) => ({ limit: rule.limit, measure: 'power', value: scope.amount(rule.power, 'power') }),
});
