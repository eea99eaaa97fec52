import { lengthInYears } from '../../../base/time.ts';
import { field, preset, sameAs } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { mapProbe } from '../../scope/probe.ts';
import { evenedOut, partYear } from '../caveats.ts';
import { defineObjective, directionField } from '../definition.ts';
import { judgedOnField, sideField, spellsBeyond } from '../spells.ts';

export const pulses = defineObjective({
  kind: 'pulses',
  title: 'High or low pulses',
  group: 'Floods and flows',
  help: 'A pulse is an unbroken run of days beyond the threshold, often the natural flow’s 75th or 25th percentile.',
  fields: {
    measure: preset(field.choice('Measure', { count: 'number', duration: 'mean length' }), 'count'),
    of: field.variable('Of'),
    side: sideField,
    threshold: field.amount('Threshold', sameAs('of')),
    better: preset(directionField, 'minimise'),
    judgedOn: judgedOnField('each day’s mean, or its last level'),
  },
  sentence: 'The {measure} of pulses of {of} {side} {threshold}, better when {better}.',
  create: ({ flow }) => ({ of: variableOf(undefined, 'outflow'), side: 'above' as const, threshold: 2 * flow }),
  direction: ({ better }) => better,
  quantity: ({ measure }) => (measure === 'count' ? 'yearlyCount' : 'days'),
  caveats: ({ measure }, run) => [evenedOut(run), measure === 'count' && partYear(run)],
  score({ measure, of, side, threshold, judgedOn = 'days' }, scope) {
    const years = lengthInYears(scope.timeline);
    return mapProbe(spellsBeyond(scope, of, side, threshold, judgedOn), ({ count, days }) =>
      measure === 'count' ? count / years : count === 0 ? 0 : days / count,
    );
  },
});
