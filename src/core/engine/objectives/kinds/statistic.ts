import { field, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { VARIABLES } from '../../schema/variables.ts';
import { foldProbe } from '../../scope/probe.ts';
import { evenedOut, hiddenPeaks } from '../caveats.ts';
import { defineObjective, directionField } from '../definition.ts';
import { keepExtreme, peakWithinStep } from '../peaks.ts';
import { meanOverTime } from '../years.ts';

export const statistic = defineObjective({
  kind: 'statistic',
  title: 'Peak flow, or another extreme or mean',
  group: 'Floods and flows',
  help: 'The peak level or outflow of a lake with a spillway or rated gates is the greatest at any instant. Any other flow is a mean over its step.',
  fields: {
    statistic: field.choice('Statistic', { peak: 'peak', lowest: 'lowest', mean: 'mean', last: 'last' }),
    of: field.variable('Of'),
    better: preset(directionField, 'minimise'),
  },
  sentence: 'The {statistic} {of}, better when {better}.',
  create: ({ reservoir }) => ({ statistic: 'peak' as const, of: variableOf(reservoir, 'outflow') }),
  direction: ({ better }) => better,
  quantity: ({ of }) => VARIABLES[of.variable].quantity,
  caveats: ({ statistic, of }, run) => [
    ((statistic === 'peak' || statistic === 'lowest') && evenedOut(run)) ||
      (statistic === 'peak' && VARIABLES[of.variable].quantity === 'flow' && hiddenPeaks(run)),
  ],
  score({ statistic, of }, scope) {
    if (statistic === 'mean') return meanOverTime(scope, scope.signal(of));
    const { graph } = scope;
    if (statistic === 'last') return foldProbe(graph, 0, () => scope.signal(of));
    if (statistic === 'lowest')
      return foldProbe(graph, Infinity, (kept) => keepExtreme(graph, 'min', kept, scope.signal(of)));
    return foldProbe(graph, -Infinity, (kept) => keepExtreme(graph, 'max', kept, peakWithinStep(scope, of)));
  },
});
