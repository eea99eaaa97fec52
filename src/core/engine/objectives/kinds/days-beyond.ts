import { lengthInYears } from '../../../base/time.ts';
import { field, preset, sameAs } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { mapProbe } from '../../scope/probe.ts';
import { evenedOut, partYear } from '../caveats.ts';
import { defineObjective, directionField } from '../definition.ts';
import { judgedOnField, sideField, spellsBeyond } from '../spells.ts';

export const daysBeyond = defineObjective({
  kind: 'days-beyond',
  title: 'Days above or below',
  group: 'Floods and flows',
  help: 'Counts the days past a threshold: for shore flooding, recreation, overtopping, or any other level or flow that matters.',
  fields: {
    of: field.variable('Of'),
    side: sideField,
    threshold: field.amount('Threshold', sameAs('of')),
    better: preset(directionField, 'minimise'),
    judgedOn: judgedOnField('every step, so that six hours are a quarter of a day'),
  },
  sentence: 'The days with {of} {side} {threshold}, better when {better}.',
  create: ({ reservoir, level }) => ({
    of: variableOf(reservoir, reservoir === undefined ? 'outflow' : 'level'),
    side: 'below' as const,
    threshold: level,
  }),
  direction: ({ better }) => better,
  quantity: () => 'yearlyDays',
  caveats: (_, run) => [evenedOut(run), partYear(run)],
  score({ of, side, threshold, judgedOn = 'steps' }, scope) {
    const years = lengthInYears(scope.timeline);
    return mapProbe(spellsBeyond(scope, of, side, threshold, judgedOn), ({ days }) => days / years);
  },
});
