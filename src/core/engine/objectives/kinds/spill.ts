import { DAY_VOLUME } from '../../../base/units.ts';
import { field, optional } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { partYear } from '../caveats.ts';
import { defineObjective } from '../definition.ts';
import { yearlyTotal } from '../years.ts';

export const spill = defineObjective({
  kind: 'spill',
  title: 'Spill',
  group: 'Power',
  help: 'Water that no rule released: over spillways, over the crest, or above the full level.',
  fields: { element: optional(field.element('Of', ['reservoir', 'plant', 'channel']), 'all reservoirs') },
  sentence: 'The volume spilt by {element}.',
  create: () => ({}),
  direction: () => 'minimise',
  quantity: () => 'yearlyVolume',
  caveats: (_, run) => [partYear(run)],
  score: ({ element }, scope) => yearlyTotal(scope, scope.signal(variableOf(element, 'spill')), DAY_VOLUME),
});
