import { clockSpan, describeEmptySpan, toDay } from '../../../base/time.ts';
import { field, optional, type Owner } from '../../schema/fields.ts';
import { variableOf, type Amount } from '../../schema/values.ts';
import { defineRule, limitField } from '../definition.ts';

export const overrideDates = {
  first: field.firstDay('First day', 'firstTime'),
  firstTime: field.time('Time on the first day'),
  last: field.lastDay('Last day', 'lastTime'),
  lastTime: field.time('Time on the last day'),
};

const isFromSeries = (rule: Owner): boolean => {
  const flow = rule.flow as Amount;
  return typeof flow === 'object' && flow.kind === 'series';
};

export const override = defineRule({
  kind: 'override',
  title: 'Manual override',
  group: 'Releases',
  help: 'A release on given dates. Put it first, so that no other rule changes it.',
  belongsFirst: true,
  fields: {
    ...overrideDates,
    limit: limitField,
    flow: field.amount('Release', 'flow', { min: 0, mayHaveGaps: (rule) => rule.replays !== undefined }),
    replays: optional(
      field.choice(
        'The series is',
        { release: 'a record of the release', outflow: 'a record of the outflow, spill included' },
        { applies: isFromSeries, help: 'A record is replayed. In its gaps, the other rules govern.' },
      ),
      'an order, with no gaps',
    ),
  },
  sentence: 'From {first} to {last}, release {limit} {flow}.',
  role: 'obligation',
  // A record is of the past, and orders nothing of the days that are planned.
  constraints: ({ reservoir, limit, flow, replays, first, last, firstTime, lastTime }) =>
    replays && isFromSeries({ flow })
      ? []
      : [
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
  whyIdle: () => 'the record has a gap',
  direct(rule, pool, scope) {
    const { graph, timeline } = scope;
    const { limit, flow, replays } = rule;
    const between = clockSpan(rule.first, rule.last, rule.firstTime, rule.lastTime);
    if (!replays || typeof flow === 'number' || flow.kind !== 'series')
      return { limit, measure: 'flow', value: scope.amount(flow, 'flow'), between };

    const [record] = scope.seriesOver(flow.name, timeline);
    const target = graph.input(record.map((value) => (value > 0 ? value : 0)));
    const holds = graph.less(0, graph.input(record.map((value) => Number(!Number.isNaN(value)))));
    const [first, last] = [toDay(rule.first), toDay(rule.last)];
    const inDates = scope.byDay(`from ${first} to ${last}`, (day) => Number(first <= day && day <= last));
    return {
      ...(replays === 'outflow' ? pool.releaseForOutflow(target) : { value: target }),
      ...{ limit, measure: 'flow', between, holds },
      aim: { of: variableOf(rule.reservoir, replays), limit, target },
      reason: {
        figures: [target],
        tell: ([recorded], words) => `It replays the recorded ${replays} of ${words.flow(recorded)}.`,
      },
      notices: [
        {
          happens: graph.and(graph.less(0, inDates), graph.not(holds)),
          describe: (when) => `“${flow.name}” has no value ${when}. The other rules govern then.`,
        },
      ],
    };
  },
});
