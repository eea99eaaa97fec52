import type { Node } from '../../kernel/graph.ts';
import { lookUpComputed } from '../../kernel/tables.ts';
import { field } from '../../model/fields.ts';
import { defineRule } from '../definition.ts';

const HALVINGS = 12;

export const valve = defineRule({
  kind: 'valve',
  title: 'Valve opening by level',
  help: 'Opens the gated outlets by the level at the end of the step, so that a small lake does not swing.',
  needs: 'gates',
  fields: {
    lowest: field.value('Closed at', 'level'),
    opening: field.value('Usual opening', 'fraction', { min: 0, max: 1 }),
    from: field.value('Usual opening from', 'level'),
    to: field.value('Usual opening up to', 'level'),
    highest: field.value('Fully open at', 'level'),
  },
  sentence:
    'Keep the outlets closed at {lowest}, open them to {opening} at {from}, hold that up to {to}, and open them fully at {highest}.',
  create({ geometry: { minimumLevel, topLevel } }) {
    const at = (share: number): number => Number((minimumLevel + share * (topLevel - minimumLevel)).toFixed(2));
    return { lowest: at(0), opening: 0.3, from: at(0.3), to: at(0.8), highest: at(1) };
  },
  direct(rule, pool, scope) {
    const { graph } = scope;
    // A level that a search has put out of order counts as the one before it.
    const levels = [rule.lowest, rule.from, rule.to, rule.highest].map((level) => scope.value(level));
    for (let index = 1; index < levels.length; index++) levels[index] = graph.max(levels[index], levels[index - 1]);
    const openings = [0, scope.value(rule.opening), scope.value(rule.opening), 1];
    const flowAt = (storage: Node): Node =>
      graph.multiply(lookUpComputed(graph, levels, openings, pool.levelAt(storage)), pool.gateFlowAt(storage));

    // Backward Euler: the end storage S solves S + Δt·flow(S) = water. The left side rises with S.
    const water = graph.subtract(pool.water, scope.volumeOf(pool.bypass));
    const surplus = (storage: Node): Node => graph.subtract(graph.add(storage, scope.volumeOf(flowAt(storage))), water);
    let width = scope.volumeOf(flowAt(water));
    let low = graph.subtract(water, width);
    for (let halving = 0; halving < HALVINGS; halving++) {
      width = graph.multiply(width, 0.5);
      const middle = graph.add(low, width);
      low = graph.select(graph.less(surplus(middle), 0), middle, low);
    }
    const [under, over] = [surplus(low), surplus(graph.add(low, width))];
    const part = graph.clamp(graph.divide(under, graph.min(graph.subtract(under, over), -1e-300)), 0, 1);
    return {
      limit: 'exactly',
      measure: 'flow',
      value: pool.releaseToReach(graph.add(low, graph.multiply(part, width))),
    };
  },
});
