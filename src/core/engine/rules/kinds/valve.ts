import { field } from '../../schema/fields.ts';
import { defineRule } from '../definition.ts';

export const valve = defineRule({
  kind: 'valve',
  title: 'Valve opening by level',
  group: 'Releases',
  help: 'Opens the gated outlets by the level as it moves within the step, so that a small lake does not swing. A level below the one before it counts as that one.',
  needs: 'gates',
  belongsLast: true,
  fields: {
    lowest: field.value('Closed at', 'level'),
    opening: field.value('Usual opening', 'fraction', { min: 0, max: 1 }),
    from: field.value('Usual opening from', 'level'),
    to: field.value('Usual opening up to', 'level'),
    highest: field.value('Fully open at', 'level'),
  },
  sentence:
    'Keep the outlets closed at {lowest}, open them to {opening} at {from}, hold that up to {to}, and open them fully at {highest}.',
  role: 'strategy',
  create({ geometry: { minimumLevel, topLevel } }) {
    const at = (share: number): number => Number((minimumLevel + share * (topLevel - minimumLevel)).toFixed(2));
    return { lowest: at(0), opening: 0.3, from: at(0.3), to: at(0.8), highest: at(1) };
  },
  direct({ lowest, from, to, highest, opening }, pool, scope) {
    const law = {
      levels: [lowest, from, to, highest].map((level) => scope.value(level)),
      openings: [0, opening, opening, 1].map((share) => scope.value(share)),
    };
    return { limit: 'exactly', measure: 'flow', value: pool.releaseUnder(law), law };
  },
});
