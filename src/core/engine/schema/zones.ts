import { z } from 'zod';
import { asFields, field, preset, shapeOf } from './fields.ts';
import { guessesSchema, uidSchema } from './values.ts';

const fields = {
  reservoir: field.element('Reservoir', ['reservoir']),
  name: field.text('Name'),
  measure: preset(field.choice('Given as', { level: 'level', storage: 'storage' }), 'level'),
  top: field.amount('Top', (zone) => (zone.measure === 'storage' ? 'volume' : 'level')),
  guide: field.flag('Its top is the guide curve'),
};

export const ZONE_FIELDS = asFields(fields);

/** A reservoir's zones are listed from the highest down. The highest also holds all that is above its top. */
export const zoneSchema = z.strictObject({ ...shapeOf(fields), guesses: guessesSchema, uid: uidSchema });
export type Zone = z.infer<typeof zoneSchema>;
