import { RECEIVERS } from '../../schema/elements/common.ts';
import { field, optional } from '../../schema/fields.ts';
import type { Network } from '../../schema/network.ts';
import { variableOf, type Amount } from '../../schema/values.ts';
import { roleByLimit } from '../constraint.ts';
import { defineRule, limitField } from '../definition.ts';
import { cannotSupply, notDownstream, OUT_OF_REACH, releaseForFlowAt, stepsToReach } from '../downstream.ts';

function flowAtPoint({ point, flow }: { point: string; flow?: Amount }, network: Network): Amount {
  const element = network.find(point);
  return flow ?? (element?.kind === 'channel' ? element.capacity : 0);
}

export const downstreamFlow = defineRule({
  kind: 'downstream-flow',
  title: 'Flow at a point downstream',
  group: 'Limits',
  help: 'Allows for the travel time, for losses on the way, and for the other flows that reach the point when this release does. Beneath a ramp limit, a maximum starts ramping down in time.',
  method:
    'Take off the other flows that will reach the point when this release does, and add what is lost on the way. For a maximum beneath a ramp limit, do the same for each later step and add what the release may fall until then: the least of these is the most that may go.',
  looksDownstream: true,
  fields: {
    point: field.element('Point', RECEIVERS),
    limit: limitField,
    flow: optional(field.amount('Flow at the point', 'flow', { min: 0 }), 'its capacity'),
  },
  sentence: 'Release so that the flow into {point} is {limit} {flow}.',
  role: roleByLimit,
  constraints: (rule, network) => [
    { elements: [rule.point], variable: 'inflow', limit: rule.limit, amount: flowAtPoint(rule, network) },
  ],
  create: ({ reservoir, flow }) => ({ point: reservoir.to ?? '', limit: 'atMost' as const, flow: 10 * flow }),
  check({ reservoir, point, flow, limit }, network) {
    const lacksFlow = flow === undefined && network.find(point)?.kind !== 'channel';
    return lacksFlow
      ? `Give a flow: “${point}” has no capacity of its own.`
      : (limit === 'atMost' ? notDownstream : cannotSupply)(network, reservoir, point);
  },
  whyIdle: () => OUT_OF_REACH,
  direct({ point, limit, flow }, pool, scope, foresight) {
    const amount = flowAtPoint({ point, flow }, scope.network);
    const release = releaseForFlowAt(scope, pool, point, limit, (then) => then.amount(amount, 'flow'), foresight);
    const stepsLater = stepsToReach(scope, pool, point);
    return {
      limit,
      measure: 'flow',
      ...release,
      aim: {
        of: variableOf(point, 'inflow'),
        limit,
        target: scope.later(stepsLater).amount(amount, 'flow'),
        stepsLater,
      },
    };
  },
});
