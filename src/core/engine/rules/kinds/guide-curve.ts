import { field, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { defineRule } from '../definition.ts';

export const guideCurve = defineRule({
  kind: 'guide-curve',
  title: 'Follow the guide curve',
  group: 'Releases',
  help: 'Releases what stands above the guide curve, or above the full level if there is none. It belongs last.',
  belongsLast: true,
  fields: { days: preset(field.value('Time to return', 'days', { min: 0 }), 1) },
  sentence: 'Release what brings the level back to the guide curve within {days}.',
  create: () => ({}),
  direct({ days }, pool, scope) {
    const { graph } = scope;
    // Inflow and the curve's own movement pass at once. Only the distance from the curve is spread over the days.
    const distance = graph.subtract(
      pool.storage,
      scope.previous(pool.guideStorage, `guide storage of “${pool.reservoir.name}”`),
    );
    const kept = graph.subtract(1, graph.divide(scope.days, graph.max(scope.value(days), scope.days)));
    const target = graph.add(pool.guideStorage, graph.multiply(kept, distance));
    const { value, setting } = pool.releaseToReach(target);
    // A lake is drawn below its curve in every dry season. The curve is missed where water is left above it.
    const aim = {
      of: variableOf(pool.reservoir.name, 'release'),
      limit: 'atLeast',
      target: graph.max(value, 0),
    } as const;
    return { limit: 'exactly', measure: 'flow', value, setting, aim };
  },
});
