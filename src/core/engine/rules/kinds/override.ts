import { toDay } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { defineRule, limitField } from '../definition.ts';

export const override = defineRule({
  kind: 'override',
  title: 'Manual override',
  group: 'Releases',
  help: 'A release on given dates. Put it first, so that no other rule changes it.',
  fields: {
    first: field.date('First day'),
    last: field.date('Last day'),
    limit: limitField,
    flow: field.amount('Release', 'flow', { min: 0 }),
  },
  sentence: 'From {first} to {last}, release {limit} {flow}.',
  create: ({ flow, date }) => ({ first: date, last: date, limit: 'exactly' as const, flow }),
  check: ({ first, last }) => (last < first ? `It ends on ${last}, before it begins on ${first}.` : undefined),
  direct(rule, _, scope) {
    const [first, last] = [toDay(rule.first), toDay(rule.last)];
    const value = scope.amount(rule.flow, 'flow');
    return { limit: rule.limit, measure: 'flow', value, onDays: (day) => first <= day && day <= last };
  },
});
