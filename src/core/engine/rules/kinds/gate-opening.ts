import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';
import { checkOpenings, createOpenings, directOpenings, openingFields, OPENINGS_METHOD } from '../openings.ts';

export const gateOpening = defineRule({
  kind: 'gate-opening',
  title: 'Gate opening',
  group: 'Releases',
  help: 'Holds gates at an opening, so that their flow follows the level. The turbines go on with what the rules below release.',
  method: OPENINGS_METHOD,
  fields: openingFields,
  sentence: 'Open {gates} of the gates of {outlet} by {opening}.',
  role: 'strategy',
  constraints: ({ reservoir }) => [askedRelease(reservoir, 'atLeast')],
  create: createOpenings,
  check: checkOpenings,
  direct: directOpenings,
});
