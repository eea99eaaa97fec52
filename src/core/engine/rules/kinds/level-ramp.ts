import { field, optional } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { defineRule } from '../definition.ts';
import { rampConstraints, rampDirectives, shortenRamp } from '../ramps.ts';

export const levelRamp = defineRule({
  kind: 'level-ramp',
  title: 'Ramp limit on level',
  group: 'Limits',
  help: 'Releases more or less, to keep the level from moving too fast for the banks or the dam.',
  fields: {
    rise: optional(field.amount('Fastest rise', 'levelRamp', { min: 0 }), 'any amount'),
    fall: optional(field.amount('Fastest fall', 'levelRamp', { min: 0 }), 'any amount'),
  },
  sentence: 'Let the level rise by at most {rise}, and fall by at most {fall}.',
  shorten: (rule) =>
    shortenRamp(rule, { rise: 'Let the level rise by at most {rise}.', fall: 'Let the level fall by at most {fall}.' }),
  role: 'obligation',
  constraints: (rule) => rampConstraints(rule, 'level'),
  create: ({ ramps }) => ({ fall: ramps.level }),
  direct: (rule, pool, scope) =>
    rampDirectives(scope, rule, 'levelRamp', scope.days, (change, way) => ({
      limit: way === 'rise' ? 'atLeast' : 'atMost',
      aim: {
        of: variableOf(rule.reservoir, 'level'),
        limit: way === 'rise' ? 'atMost' : 'atLeast',
        target: scope.graph.add(pool.level, change),
      },
      ...pool.releaseToReach(pool.storageAt(scope.graph.add(pool.level, change))),
    })),
});
