import { field } from '../../schema/fields.ts';
import { defineRule } from '../definition.ts';

export const waterValue = defineRule({
  kind: 'water-value',
  title: 'Generate by water value',
  group: 'Power',
  role: 'strategy',
  help: 'Sells when a MWh earns more now than its water would later. Today’s water values can fill in the table.',
  method:
    'At or above the value, run every unit at full power. Otherwise generate only with the water that would take the lake above full, ' +
    'and at a price below zero not even with that.',
  needs: 'plant',
  belongsLast: true,
  fields: { price: field.amount('Price', 'price'), value: field.amount('Value of the water', 'price') },
  sentence: 'Generate when the price, {price}, is above the value of the water, {value}.',
  create: () => ({ price: 40, value: 30 }),
  direct(rule, pool, scope) {
    const { graph } = scope;
    const price = scope.amount(rule.price, 'price');
    const fullFlow = graph.add(pool.turbineFlowFor(pool.availablePower), pool.bypass);
    const overflow = graph.min(graph.max(pool.releaseToReach(pool.fullStorage).value, 0), fullFlow);
    const otherwise = graph.select(graph.less(price, 0), 0, overflow);
    // Water is often worth just the best price that it can get, and would then never be sold.
    const pays = graph.not(graph.less(price, scope.amount(rule.value, 'price')));
    return { limit: 'exactly', measure: 'flow', value: graph.select(pays, fullFlow, otherwise) };
  },
});
