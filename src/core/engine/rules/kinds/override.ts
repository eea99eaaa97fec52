import { clockSpan, describeEmptySpan } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { defineRule, limitField } from '../definition.ts';

export const overrideDates = {
  first: field.firstDay('First day', 'firstTime'),
  firstTime: field.time('Time on the first day'),
  last: field.lastDay('Last day', 'lastTime'),
  lastTime: field.time('Time on the last day'),
};

export const override = defineRule({
  kind: 'override',
  title: 'Manual override',
  group: 'Releases',
  help: 'A release on given dates. Put it first, so that no other rule changes it.',
  fields: {
    ...overrideDates,
    limit: limitField,
    flow: field.amount('Release', 'flow', { min: 0 }),
  },
  sentence: 'From {first} to {last}, release {limit} {flow}.',
  role: 'obligation',
  constraints: ({ reservoir, limit, flow, first, last, firstTime, lastTime }) => [
    {
      elements: [reservoir],
      variable: 'release',
      limit,
      amount: flow,
      between: clockSpan(first, last, firstTime, lastTime),
    },
  ],
  create: ({ flow, date }) => ({ first: date, last: date, limit: 'exactly' as const, flow }),
  check: ({ first, last, firstTime, lastTime }) => describeEmptySpan(first, last, firstTime, lastTime),
  direct(rule, _, scope) {
    const between = clockSpan(rule.first, rule.last, rule.firstTime, rule.lastTime);
    const value = scope.amount(rule.flow, 'flow');
    return { limit: rule.limit, measure: 'flow', value, between };
  },
});
