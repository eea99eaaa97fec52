import { z } from 'zod';
import { asFields, field, optional, sameAs, shapeOf } from '../schema/fields.ts';

/** What a condition can ask to be rising or falling. See `trends.ts`. */
export const TRENDS = ['lake', 'inflow'] as const;
export type Trend = (typeof TRENDS)[number];

/** In metres, and as a share of the last high or low. */
export const USUAL_MARGINS = { lake: 0.03, inflow: 0.05 };

const DIRECTIONS = { rising: 'rising', falling: 'falling' };
const margin = {
  min: 0,
  aboveMin: true,
  help: 'It has turned once it is this far from its last high or low. Until then it counts as going the same way.',
};

const fields = {
  from: optional(field.monthDay('From'), '1 January'),
  to: optional(field.monthDay('To'), '31 December'),
  /** Within any of these. */
  hours: optional(field.hours('Hours of the week'), 'all'),
  zone: optional(field.zone('Zone'), 'any zone'),
  lake: optional(field.choice('The lake', DIRECTIONS), 'going either way'),
  lakeMargin: optional(field.number('Margin of level', 'level', margin), '3 cm'),
  inflow: optional(field.choice('The inflow', DIRECTIONS), 'going either way'),
  inflowMargin: optional(field.number('Margin of inflow', 'fraction', { ...margin, max: 0.9 }), '5 %'),
  comparisons: field.list(
    'Comparisons',
    'comparison',
    {
      signal: field.signal('Compare'),
      is: field.choice('Is', { above: 'above', below: 'below', atLeast: 'at least', atMost: 'at most' }),
      than: field.amount('With', sameAs('signal')),
    },
    () => ({ signal: { kind: 'variable' as const, variable: 'inflow' as const }, is: 'above' as const, than: 0 }),
  ),
};

export const WHEN_FIELDS = asFields(fields);

/** A rule is in force when all the parts of its condition hold. */
export const whenSchema = z.strictObject(shapeOf(fields));
export type When = z.infer<typeof whenSchema>;
