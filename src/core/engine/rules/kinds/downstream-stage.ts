import { lookUp } from '../../../numerics/kernel.ts';
import { flowByStage } from '../../physics/river-tables.ts';
import { ofKind } from '../../schema/elements/index.ts';
import { field } from '../../schema/fields.ts';
import { valuesIn, variableOf } from '../../schema/values.ts';
import { roleByLimit } from '../constraint.ts';
import { defineRule, limitField } from '../definition.ts';
import { cannotSupply, notDownstream, OUT_OF_REACH, releaseForFlowAt, stepsToReach } from '../downstream.ts';

export const downstreamStage = defineRule({
  kind: 'downstream-stage',
  title: 'Stage at a gauge downstream',
  group: 'Limits',
  help: 'As a flow at a point downstream, with the flow read from the junction’s rating curve.',
  method:
    'Read the flow for the stage from the gauge’s rating curve. Take off the other flows that will reach the gauge when this release does, and add what is lost on the way.',
  looksDownstream: true,
  fields: { point: field.element('Gauge', ['junction']), limit: limitField, stage: field.amount('Stage', 'level') },
  sentence: 'Release so that the stage at {point} is {limit} {stage}.',
  role: roleByLimit,
  constraints: ({ point, limit, stage }) => [{ elements: [point], variable: 'stage', limit, amount: stage }],
  create({ network, reservoir }) {
    const below = ofKind(network.order, 'junction').filter(({ name }) => network.below(reservoir.name).has(name));
    const gauge = below.find(({ rating }) => rating) ?? below.at(0);
    return { point: gauge?.name ?? '', limit: 'atMost' as const, stage: gauge?.rating?.at(-1)?.[0] ?? 0 };
  },
  check({ reservoir, point, limit, stage }, network) {
    const gauge = network.find(point);
    const lowest = gauge?.kind === 'junction' ? gauge.rating?.[0]?.[0] : undefined;
    if (lowest === undefined) return `Give “${point}” a rating curve.`;
    if (valuesIn(stage).some((value) => typeof value === 'number' && value < lowest))
      return `The stage is below the first row of the rating curve of “${point}”.`;
    return (limit === 'atMost' ? notDownstream : cannotSupply)(network, reservoir, point);
  },
  whyIdle: () => OUT_OF_REACH,
  direct({ point, limit, stage }, pool, scope, foresight) {
    const [gauge] = ofKind(scope.network.elements, 'junction').filter(({ name }) => name === point);
    const rating = flowByStage(gauge);
    const stepsLater = stepsToReach(scope, pool, point);
    const target = scope.later(stepsLater).amount(stage, 'level');
    return {
      limit,
      measure: 'flow',
      ...releaseForFlowAt(
        scope,
        pool,
        point,
        limit,
        (then) => lookUp(scope.graph, rating, then.amount(stage, 'level'), 'extend'),
        foresight,
      ),
      aim: { of: variableOf(point, 'stage'), limit, target, stepsLater },
    };
  },
});
