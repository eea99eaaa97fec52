import { z } from 'zod';
import type { Quantity } from '../../base/units.ts';

export const ROLE_LABELS = {
  inflow: 'Inflow',
  release: 'Release',
  storage: 'Storage',
  level: 'Level',
  evaporation: 'Evaporation',
  power: 'Power',
} as const;
export type Role = keyof typeof ROLE_LABELS;
export const ROLES = Object.keys(ROLE_LABELS) as [Role, ...Role[]];

/** What a column in each role may measure, the likeliest first. */
export const ROLE_QUANTITIES: Record<Role, readonly Quantity[]> = {
  inflow: ['flow'],
  release: ['flow'],
  storage: ['volume', 'fraction'],
  level: ['level'],
  evaporation: ['flow', 'depthRate'],
  power: ['power'],
};

/** The names of the columns in each role. Several are added up. A role that is absent is guessed, and an empty one is not. */
export const rolesSchema = z.partialRecord(z.enum(ROLES), z.array(z.string()).optional());
export type RoleNames = z.infer<typeof rolesSchema>;
