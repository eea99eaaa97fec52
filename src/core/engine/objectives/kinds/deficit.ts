import { DAY_ENERGY, DAY_VOLUME } from '../../../base/units.ts';
import { VARIABLES } from '../../schema/variables.ts';
import { evenedOut, partYear } from '../caveats.ts';
import { defineObjective } from '../definition.ts';
import { beyond, supplyTarget, targetFields } from '../spells.ts';
import { meanOverTime, yearlyTotal } from '../years.ts';

export const deficit = defineObjective({
  kind: 'deficit',
  title: 'Deficit',
  group: 'Supply',
  help: 'What is missing from a target: a volume a year for a flow, an energy a year for a power, and otherwise the mean shortfall.',
  fields: targetFields,
  sentence: 'How much {of} falls short of {target}.',
  create: supplyTarget,
  direction: () => 'minimise',
  quantity({ of }) {
    const { quantity } = VARIABLES[of.variable];
    return quantity === 'flow' ? 'yearlyVolume' : quantity === 'power' ? 'yearlyEnergy' : quantity;
  },
  caveats: ({ of }, run) => [
    evenedOut(run),
    ['flow', 'power'].includes(VARIABLES[of.variable].quantity) && partYear(run),
  ],
  score({ of, target }, scope) {
    const { quantity } = VARIABLES[of.variable];
    const shortfall = beyond(scope, of, 'below', target);
    if (quantity !== 'flow' && quantity !== 'power') return meanOverTime(scope, shortfall);
    return yearlyTotal(scope, shortfall, quantity === 'flow' ? DAY_VOLUME : DAY_ENERGY);
  },
});
