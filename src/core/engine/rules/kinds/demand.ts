import type { Node } from '../../../numerics/kernel.ts';
import { ofKind } from '../../schema/elements/index.ts';
import { field, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';
import { demandIn } from '../../physics/river.ts';
import { whileInService } from '../../physics/service.ts';
import { cannotSupply, releaseForFlowAt, stepsToReach } from '../downstream.ts';

export const demand = defineRule({
  kind: 'demand',
  title: 'Meet a demand, with hedging',
  group: 'Releases',
  help: 'Releases what a diversion needs beyond the other flows that reach it. Hedging rations early to avoid running dry.',
  looksDownstream: true,
  fields: {
    diversion: field.element('Diversion', ['diversion']),
    hedgeBelow: preset(field.amount('Hedge below', 'fraction', { min: 0, max: 1 }), 0),
    leastShare: preset(field.value('Share when empty', 'fraction', { min: 0, max: 1 }), 0.5),
  },
  sentence:
    'Release enough to meet the demand of {diversion}. Below a filling of {hedgeBelow}, ration it, down to {leastShare} when empty.',
  role: 'obligation',
  constraints: ({ reservoir, diversion, hedgeBelow }, network) => {
    const user = network.find(diversion);
    return hedgeBelow === 0 && user?.kind === 'diversion'
      ? [{ elements: [diversion], variable: 'delivered', limit: 'atLeast', amount: user.demand }]
      : [askedRelease(reservoir, 'atLeast')];
  },
  create: ({ network, reservoir }) => ({
    diversion:
      ofKind(network.elements, 'diversion').find(
        (user) => user.reservoir === undefined && network.below(reservoir.name).has(user.name),
      )?.name ?? '',
  }),
  check({ reservoir, diversion }, network) {
    const user = network.find(diversion);
    return user?.kind === 'diversion' && user.reservoir !== undefined
      ? `“${diversion}” draws straight from “${user.reservoir}”, and needs no release. Keep that lake up with a level limit or a transfer.`
      : cannotSupply(network, reservoir, diversion);
  },
  direct(rule, pool, scope) {
    const { graph } = scope;
    const trigger = scope.amount(rule.hedgeBelow, 'fraction');
    const dryness = graph.per(graph.excess(trigger, pool.filling), graph.max(trigger, 1e-12));
    const share = graph.subtract(1, graph.multiply(dryness, graph.subtract(1, scope.value(rule.leastShare))));
    const [diversion] = ofKind(scope.network.elements, 'diversion').filter(({ name }) => name === rule.diversion);
    function dueIn(steps: number): Node {
      const hedged = graph.multiply(share, demandIn(scope.later(steps), diversion));
      return diversion.licence === undefined ? hedged : graph.min(hedged, scope.allowedDemand(diversion, steps));
    }
    const release = releaseForFlowAt(scope, pool, rule.diversion, 'atLeast', (then, steps) =>
      graph.add(dueIn(steps), whileInService(then, then.amount(diversion.leaves, 'flow'), diversion)),
    );
    const stepsLater = stepsToReach(scope, pool, rule.diversion);
    const target = dueIn(stepsLater);
    return {
      limit: 'atLeast',
      measure: 'flow',
      ...release,
      aim: { of: variableOf(rule.diversion, 'delivered'), limit: 'atLeast', target, stepsLater },
    };
  },
});
