import { field, preset } from '../../model/fields.ts';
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
    const distance = graph.subtract(pool.storage, scope.previous(pool.guideStorage));
    const kept = graph.subtract(1, graph.divide(scope.days, graph.max(scope.value(days), scope.days)));
    const target = graph.add(pool.guideStorage, graph.multiply(kept, distance));
    return { limit: 'exactly', measure: 'flow', value: pool.releaseToReach(target) };
  },
});
