/** Parts shared by the saved results of both kinds of forecast. */
import { z } from 'zod';
import { QUANTITY_NAMES } from '../../base/units.ts';
import { valuesSchema } from '../../numerics/learning.ts';
import { ROLES } from './drivers.ts';

/** A score may be undefined. */
export const scoreSchema = z.custom<number>((value) => typeof value === 'number', 'Expected a number');

export function list<Item extends z.ZodType>(item: Item): z.ZodReadonly<z.ZodArray<Item>> {
  return z.array(item).readonly();
}

export const importancesSchema = list(z.object({ input: z.string(), share: z.number() }));

export const seasonalSchema = z.object({ means: valuesSchema, deviations: valuesSchema });

const channelSchema = z.object({
  name: z.string(),
  quantity: z.enum(QUANTITY_NAMES),
  role: z.enum([...ROLES, 'target']),
});

/** What a result was learnt from. */
export const originSchema = z.object({
  /** The target, and then its drivers. */
  channels: list(channelSchema),
  synthetic: z.boolean(),
});

export type Origin = z.infer<typeof originSchema>;
