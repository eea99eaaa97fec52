import { lengthInYears } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { lakeGeometry } from '../../schema/geometry.ts';
import { variableOf } from '../../schema/values.ts';
import { mapProbe } from '../../scope/probe.ts';
import { evenedOut, partYear } from '../caveats.ts';
import { defineObjective } from '../definition.ts';
import { reservoirIn } from '../first-filling.ts';
import { spellsProbe } from '../spells.ts';
import { byStage } from '../../physics/service.ts';

/** m by which rounding may put a level that is held at the line above it. */
const TOLERANCE = 1e-6;

export const shoreFlooding = defineObjective({
  kind: 'shore-flooding',
  title: 'Shore flooding',
  group: 'Floods and flows',
  help: 'The shore is measured from the full level, so that one objective serves dams of any height.',
  fields: {
    reservoir: field.element('Reservoir', ['reservoir']),
    height: field.number('Height above the full level', 'level'),
  },
  sentence: 'The days on which {reservoir} is more than {height} above its full level.',
  create: ({ reservoir = '' }) => ({ reservoir, height: 1 }),
  direction: () => 'minimise',
  quantity: () => 'yearlyDays',
  caveats: (_, run) => [evenedOut(run), partYear(run)],
  score({ reservoir: name, height }, scope) {
    const { graph, timeline } = scope;
    const reservoir = reservoirIn(scope, name);
    const shore = graph.add(
      byStage(scope, reservoir, ({ fullLevel }) => scope.value(fullLevel ?? lakeGeometry(reservoir).topLevel)),
      height + TOLERANCE,
    );
    const depth = graph.excess(scope.signal(variableOf(name, 'level')), shore);
    return mapProbe(spellsProbe(scope, depth), ({ days }) => days / lengthInYears(timeline));
  },
});
