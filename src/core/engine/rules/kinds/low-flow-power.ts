import { WATER_POWER } from '../../../base/units.ts';
import { interpolate } from '../../../numerics/kernel.ts';
import { field, preset } from '../../schema/fields.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';

export const lowFlowPower = defineRule({
  kind: 'low-flow-power',
  title: 'Low flow as a least power',
  group: 'Power',
  help: 'Turns an environmental flow into a least power, so that it counts towards a shared power target.',
  needs: 'plant',
  fields: {
    share: field.value('Share of the low flow', 'fraction', { min: 0 }),
    flow: field.amount('Low flow', 'flow', { min: 0 }),
    efficiency: preset(field.number('Efficiency', 'fraction', { min: 0, max: 1 }), 0.9),
  },
  sentence:
    'Generate at least the power in {share} of a low flow of {flow}, less the bypass, at an efficiency of {efficiency}.',
  role: 'obligation',
  constraints: ({ reservoir }) => [askedRelease(reservoir, 'atLeast')],
  create: ({ flow }) => ({ share: 1, flow }),
  direct(rule, pool, scope) {
    const { graph } = scope;
    const [{ tailwater }] = scope.network.plantsOn(rule.reservoir);
    const tail = interpolate({ x: tailwater.map(([flow]) => flow), y: tailwater.map(([, level]) => level) }, 0);
    const flow = graph.excess(scope.amount(rule.flow, 'flow'), scope.amount(pool.reservoir.bypass, 'flow'));
    const filling = graph.min(graph.multiply(graph.add(pool.filling, pool.expectedFilling), 0.5), 1);
    const head = graph.subtract(
      pool.levelAt(graph.add(pool.deadStorage, graph.multiply(filling, pool.usefulStorage))),
      tail,
    );
    const perHead = graph.multiply(flow, graph.multiply(scope.value(rule.share), WATER_POWER * rule.efficiency));
    return { limit: 'atLeast', measure: 'power', value: graph.multiply(perHead, head) };
  },
});
