import { field } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { defineRule } from '../definition.ts';

export const levelLimit = defineRule({
  kind: 'level-limit',
  title: 'Keep the level above or below',
  group: 'Limits',
  help: 'Holds back or releases what it takes to end the step on the right side of a level.',
  fields: {
    side: field.choice('Side', { below: 'at or below', above: 'at or above' }),
    level: field.amount('Level', 'level'),
  },
  sentence: 'Keep the level {side} {level}.',
  role: 'obligation',
  constraints: ({ reservoir, side, level }) => [
    { elements: [reservoir], variable: 'level', limit: side === 'below' ? 'atMost' : 'atLeast', amount: level },
  ],
  create: ({ geometry }) => ({ side: 'above' as const, level: geometry.minimumLevel }),
  direct: ({ side, level }, pool, scope) => ({
    limit: side === 'below' ? 'atLeast' : 'atMost',
    measure: 'flow',
    aim: {
      of: variableOf(pool.reservoir.name, 'level'),
      limit: side === 'below' ? 'atMost' : 'atLeast',
      target: scope.amount(level, 'level'),
    },
    ...pool.releaseToReach(pool.storageAt(scope.amount(level, 'level'))),
  }),
});
