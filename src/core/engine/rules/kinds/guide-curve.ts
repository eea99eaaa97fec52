import { isUnderADay } from '../../../base/time.ts';
import type { Node } from '../../../numerics/kernel.ts';
import { field, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import type { Pool, Scope } from '../../scope/scope.ts';
import { defineRule } from '../definition.ts';

/** Days by which a sum of steps may fall short of a whole. */
const ROUNDING = 1e-9;

/**
 * The distance from the curve at the end of the step. The pace is the distance over the time to return. It is set
 * once a day, whatever the step, and sooner only if the lake strays further or crosses the curve.
 * A lake that is to be refilled within a day has no pace, which would pass a flood that it has room for.
 */
function distanceLeft(scope: Scope, { reservoir }: Pool, distance: Node, daysToReturn: Node): Node {
  const { graph, memory, days } = scope;
  const share = graph.divide(days, graph.max(daysToReturn, days));
  const planned = memory.carry(`distance to the guide curve of “${reservoir.name}”`, 0);
  const age = memory.carry(`days since “${reservoir.name}” set its pace to the guide curve`, 0);
  if (!isUnderADay(scope.step)) {
    for (const state of [planned, age]) graph.setNext(state, graph.node(0));
    return graph.multiply(graph.subtract(1, share), distance);
  }
  const isNearer = graph.less(graph.multiply(distance, distance), graph.multiply(distance, planned));
  const holds = graph.and(isNearer, graph.less(graph.add(age, ROUNDING), graph.min(daysToReturn, 1)));
  const plan = graph.select(holds, planned, distance);
  graph.setNext(planned, plan);
  graph.setNext(age, graph.add(graph.select(holds, age, 0), days));
  const left = graph.subtract(distance, graph.multiply(share, plan));
  const isPaced = graph.or(graph.less(0, distance), graph.less(1, daysToReturn));
  return graph.select(graph.and(isPaced, graph.less(0, graph.multiply(left, distance))), left, 0);
}

export const guideCurve = defineRule({
  kind: 'guide-curve',
  title: 'Follow the guide curve',
  group: 'Releases',
  help: 'Releases what stands above the guide curve, or above the full level if there is none. It belongs last.',
  belongsLast: true,
  fields: {
    days: preset(
      field.value('Time to return', 'days', {
        min: 0,
        help: 'The pace is the distance over this time, and is set afresh each day. With a day or less, a lake under its curve stores all that it can.',
      }),
      1,
    ),
  },
  sentence: 'Release what brings the level back to the guide curve within {days}.',
  role: 'strategy',
  create: () => ({}),
  direct({ days }, pool, scope) {
    const { graph } = scope;
    // Inflow and the curve's own movement pass at once. Only the distance from the curve is spread over the days.
    const distance = graph.subtract(
      pool.storage,
      scope.previous(pool.guideStorage, `guide storage of “${pool.reservoir.name}”`),
    );
    const target = graph.add(pool.guideStorage, distanceLeft(scope, pool, distance, scope.value(days)));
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
