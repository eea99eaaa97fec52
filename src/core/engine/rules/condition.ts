import { z } from 'zod';
import { asFields, field, optional, sameAs, shapeOf } from '../schema/fields.ts';

const fields = {
  from: optional(field.monthDay('From'), '1 January'),
  to: optional(field.monthDay('To'), '31 December'),
  /** Within any of these. */
  hours: optional(field.hours('Hours of the week'), 'all'),
  zone: optional(field.zone('Zone'), 'any zone'),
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
