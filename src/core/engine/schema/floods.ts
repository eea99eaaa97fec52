/** A flood that is saved in the project: its hydrographs, and the state in which it finds the system. */
import { z } from 'zod';
import { asFields, field, optional, preset, shapeOf } from './fields.ts';
import { LIMITS } from './limits.ts';
import { uidSchema } from './values.ts';

const hydrographFields = { inflow: field.element('Feeds', ['inflow']) };

const pointsSchema = z.array(z.number()).min(2, 'A hydrograph needs at least two flows').max(LIMITS.steps);

/** Instantaneous flows, joined by straight lines, at hours from the flood's start. */
const hydrographSchema = z
  .strictObject({ ...shapeOf(hydrographFields), hours: pointsSchema, flows: pointsSchema })
  .refine(({ hours, flows }) => hours.length === flows.length, 'A hydrograph has one flow for each of its hours')
  .refine(
    ({ hours }) => hours.every((hour, index) => (index === 0 ? hour >= 0 : hour > hours[index - 1])),
    'The hours of a hydrograph must rise, from 0 or later',
  );
export type Hydrograph = z.infer<typeof hydrographSchema>;

const floodFields = {
  name: field.text('Name'),
  start: field.firstDay('Begins', 'startTime'),
  startTime: field.time('Time on the first day'),
  scale: preset(field.number('Multiplied by', 'number', { min: 0 }), 1),
  runOn: preset(
    field.number('Run on for', 'days', { min: 0, max: 366, help: 'After its last flow, which then holds.' }),
    0,
  ),
  freeboard: preset(
    field.number('Freeboard to keep', 'level', {
      min: 0,
      help: 'Below the crest, for the largest multiple and the highest start.',
    }),
    0,
  ),
  step: optional(field.step('Step'), 'shortened until nothing changes'),
  hydrographs: field.list('Hydrographs', 'hydrograph', hydrographFields, () => ({ inflow: '' })),
  levels: field.list(
    'Starting levels',
    'starting level',
    { reservoir: field.element('Reservoir', ['reservoir']), level: field.number('Level', 'level') },
    () => ({ reservoir: '', level: 0 }),
  ),
  outages: field.list(
    'Out of service',
    'outage',
    {
      element: field.element('At', ['reservoir', 'plant']),
      outlet: optional(field.text('Outlet'), 'the plant’s units'),
      count: preset(field.number('How many', 'number', { min: 1, whole: true }), 1),
    },
    () => ({ element: '' }),
  ),
};
export const FLOOD_FIELDS = asFields(floodFields);

export const floodSchema = z.strictObject({
  ...shapeOf(floodFields),
  hydrographs: z.array(hydrographSchema).min(1, 'A flood needs a hydrograph').max(LIMITS.elements),
  /** Where its flows come from, in words. */
  source: z.string().max(2000).default(''),
  uid: uidSchema,
});
export type Flood = z.infer<typeof floodSchema>;
