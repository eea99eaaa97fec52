import { clockSpan, describeEmptySpan } from '../../../base/time.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';
import { checkOpenings, createOpenings, directOpenings, openingFields, OPENINGS_METHOD } from '../openings.ts';
import { overrideDates } from './override.ts';

export const gateOverride = defineRule({
  kind: 'gate-override',
  title: 'Manual override of gates',
  group: 'Releases',
  help: 'An opening on given dates. Put it first, so that no other rule changes it.',
  method: OPENINGS_METHOD,
  belongsFirst: true,
  fields: { ...overrideDates, ...openingFields },
  sentence: 'From {first} to {last}, open {gates} of the gates of {outlet} by {opening}.',
  role: 'obligation',
  // The turbines may add to what the gates pass.
  constraints: ({ reservoir, first, last, firstTime, lastTime }) => [
    { ...askedRelease(reservoir, 'atLeast'), between: clockSpan(first, last, firstTime, lastTime) },
  ],
  create: (site) => ({ first: site.date, last: site.date, ...createOpenings(site) }),
  check: (rule, network) =>
    describeEmptySpan(rule.first, rule.last, rule.firstTime, rule.lastTime) ?? checkOpenings(rule, network),
  direct: (rule, pool, scope) => ({
    ...directOpenings(rule, pool, scope),
    between: clockSpan(rule.first, rule.last, rule.firstTime, rule.lastTime),
  }),
});
