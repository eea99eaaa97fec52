import { lengthInYears } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import { field, preset } from '../../schema/fields.ts';
import { foldProbe, mapProbe } from '../../scope/probe.ts';
import { evenedOut, partYear } from '../caveats.ts';
import { defineObjective, directionField } from '../definition.ts';
import { keepExtreme } from '../peaks.ts';
import { spellsProbe } from '../spells.ts';
import { meanOverTime } from '../years.ts';

const MEASURED = {
  flow: 'a flow',
  level: 'a level',
  volume: 'a volume',
  power: 'a power',
  energy: 'an energy',
  days: 'a duration',
  fraction: 'a share, or a comparison',
  number: 'a plain number',
} satisfies Partial<Record<Quantity, string>>;

/** Less than this above nought is rounding. */
const TOLERANCE = 1e-9;

export const ownFormula = defineObjective({
  kind: 'formula',
  title: 'A formula of your own',
  group: 'Floods and flows',
  help: 'Scores any formula, worked out at every step. A comparison counts as 100 % while it holds, so its mean is a share of the time.',
  fields: {
    statistic: field.choice('Statistic', {
      mean: 'mean',
      peak: 'peak',
      lowest: 'lowest value',
      last: 'last value',
      days: 'days a year with a positive value',
    }),
    subject: field.amount('Formula', (objective) => objective.quantity as Quantity),
    quantity: field.choice('It gives', MEASURED),
    better: preset(directionField, 'minimise'),
  },
  sentence: 'The {statistic} of {subject}, which is {quantity}, better when {better}.',
  create: () => ({
    statistic: 'mean' as const,
    subject: { kind: 'formula' as const, text: 'ABS(SYSTEM.outflow - SYSTEM.inflow)' },
    quantity: 'flow' as const,
  }),
  direction: ({ better }) => better,
  quantity: ({ statistic, quantity }) => (statistic === 'days' ? 'yearlyDays' : quantity),
  caveats: ({ statistic }, run) => [statistic !== 'last' && evenedOut(run), statistic === 'days' && partYear(run)],
  score({ statistic, subject, quantity }, scope) {
    const { graph } = scope;
    const value = scope.amount(subject, quantity);
    if (statistic === 'mean') return meanOverTime(scope, value);
    if (statistic === 'last') return foldProbe(graph, 0, () => value);
    if (statistic === 'peak') return foldProbe(graph, -Infinity, (kept) => keepExtreme(graph, 'max', kept, value));
    if (statistic === 'lowest') return foldProbe(graph, Infinity, (kept) => keepExtreme(graph, 'min', kept, value));
    const positive = graph.select(graph.lessOrEqual(value, TOLERANCE), 0, value);
    return mapProbe(spellsProbe(scope, positive), ({ days }) => days / lengthInYears(scope.timeline));
  },
});
