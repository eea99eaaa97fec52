import { field, preset } from '../../schema/fields.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule, limitField } from '../definition.ts';
import { anotherReservoir, notDownstream } from '../downstream.ts';

export const balanceSeries = defineRule({
  kind: 'balance-series',
  title: 'Balance with a reservoir downstream',
  group: 'Several reservoirs',
  help: 'Moves water down until the two fillings stand in the ratio given.',
  fields: {
    limit: limitField,
    other: field.element('Reservoir downstream', ['reservoir']),
    ratio: preset(field.value('Ratio of fillings', 'fraction', { min: 0 }), 1),
  },
  sentence: 'Release {limit} what brings the filling of {other} to {ratio} of this one’s.',
  role: 'strategy',
  constraints: ({ reservoir, limit }) => [askedRelease(reservoir, limit)],
  create: (site) => ({ limit: 'atLeast' as const, other: anotherReservoir(site) }),
  check: ({ reservoir, other }, network) => notDownstream(network, reservoir, other),
  direct(rule, pool, scope) {
    const { graph } = scope;
    const other = scope.lake(rule.other);
    const ratio = scope.value(rule.ratio);
    // Moving a volume V: other's filling + V / its size = ratio · (this filling − V / this size).
    const gap = graph.subtract(graph.multiply(ratio, pool.fillingAt(pool.water)), other.filling);
    const perVolume = graph.add(graph.divide(1, other.usefulStorage), graph.divide(ratio, pool.usefulStorage));
    return { limit: rule.limit, measure: 'flow', value: scope.flowOf(graph.per(gap, perVolume)) };
  },
});
