import { field, optional, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';

/** In metres. A lake that closes a share of the gap each day would otherwise never be back. */
const NEAR_ENOUGH = 0.01;

export const peakInflow = defineRule({
  kind: 'peak-inflow',
  title: 'No more than the peak inflow',
  group: 'Floods',
  help: 'Keeps the dam from making a flood worse than it would have been.',
  method:
    'A flood begins when the inflow passes the flow given. It ends when the inflow is back at or under that flow and the lake is back within a centimetre of the level given, or under it. Its peak is then forgotten. Spill counts towards the limit.',
  fields: {
    share: preset(field.amount('Share of the peak', 'fraction', { min: 0 }), 1),
    begins: field.amount('A flood begins above', 'flow', { min: 0 }),
    until: optional(field.amount('Until the level is', 'level'), 'the guide curve'),
  },
  sentence:
    'Once the inflow passes {begins}, release at most {share} of its peak so far, until the flood is over and the lake is back at {until}.',
  role: 'obligation',
  constraints: ({ reservoir }) => [askedRelease(reservoir, 'atMost')],
  create: ({ flow }) => ({ begins: 10 * flow }),
  whyIdle: () => 'no flood is under way',
  direct({ share, begins, until }, pool, scope) {
    const { graph } = scope;
    const { name } = pool.reservoir;
    const normalLevel = until === undefined ? pool.levelAt(pool.guideStorage) : scope.amount(until, 'level');
    // A level by date is that of the step's end, and the lake's is that of its start.
    const atStart = scope.previous(normalLevel, `level at which a flood of “${name}” ends`);
    const isFlooding = graph.less(graph.max(scope.amount(begins, 'flow'), 0), pool.inflow);
    const before = scope.memory.carry(`peak inflow of “${name}”`, 0);
    const isStillHigh = graph.and(graph.less(0, before), graph.less(graph.add(atStart, NEAR_ENOUGH), pool.level));
    const holds = graph.or(isFlooding, isStillHigh);
    const peak = graph.select(holds, graph.max(before, pool.inflow), 0);
    graph.setNext(before, peak);
    const target = graph.multiply(peak, scope.amount(share, 'fraction'));
    return {
      limit: 'atMost',
      measure: 'flow',
      ...pool.releaseForOutflow(target),
      holds,
      reason: {
        figures: [peak],
        tell: ([greatest], { flow }) => `The flood’s peak inflow so far is ${flow(greatest)}.`,
      },
      aim: { of: variableOf(name, 'outflow'), limit: 'atMost', target },
    };
  },
});
