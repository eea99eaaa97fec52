import { field, optional } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { defineRule } from '../definition.ts';
import { rampConstraints, rampDirectives, shortenRamp } from '../ramps.ts';

export const flowRamp = defineRule({
  kind: 'flow-ramp',
  title: 'Ramp limit on flow',
  group: 'Limits',
  help: 'Limits the change from the last step’s release. On the first step it needs the release before the start.',
  fields: {
    rise: optional(field.amount('Fastest rise', 'flowRamp', { min: 0 }), 'any amount'),
    fall: optional(field.amount('Fastest fall', 'flowRamp', { min: 0 }), 'any amount'),
  },
  sentence: 'Raise the release by at most {rise}, and lower it by at most {fall}.',
  shorten: (rule) =>
    shortenRamp(rule, { rise: 'Raise the release by at most {rise}.', fall: 'Lower the release by at most {fall}.' }),
  role: 'obligation',
  constraints: (rule) => rampConstraints(rule, 'release'),
  create: ({ ramps }) => ({ rise: ramps.flow, fall: ramps.flow }),
  whyIdle: () => 'the release before the start is not known',
  direct(rule, { reservoir }, scope) {
    const { graph } = scope;
    const released = variableOf(reservoir.name, 'release');
    const before = scope.signal(released);
    // Mean flows belong to the middles of their steps.
    const days = graph.multiply(graph.add(scope.days, scope.previous(scope.days, 'step’s length')), 0.5);
    const holds = reservoir.initialRelease === undefined ? graph.not(scope.isFirstStep) : undefined;
    return rampDirectives(scope, rule, 'flowRamp', days, (change, way) => {
      const [limit, value] = [way === 'rise' ? 'atMost' : 'atLeast', graph.add(before, change)] as const;
      return { limit, value, holds, aim: { of: released, limit, target: value } };
    });
  },
});
