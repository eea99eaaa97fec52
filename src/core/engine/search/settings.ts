import { z } from 'zod';
import { range } from '../../base/arrays.ts';
import { plural } from '../../base/units.ts';
import { ALGORITHM_NAMES } from '../../numerics/optimisers.ts';
import { nameSchema, signalSchema } from '../schema/values.ts';

export const SEARCH_LIMITS = {
  objectives: 8,
  evaluations: 1_000_000_000,
  seed: 2_000_000_000,
  seeds: 100,
  members: 500,
  functions: 20,
  years: 10_000,
};
export const ENSEMBLE_STATISTICS = ['mean', 'percentile', 'worst'] as const;

export const blackBoxSchema = z.strictObject({
  /** By default, what the tunable rules themselves can see. */
  inputs: z.array(signalSchema).max(30).optional(),
  season: z.boolean().default(true),
  functions: z.int().min(1).max(SEARCH_LIMITS.functions).default(4),
});
export type BlackBox = z.infer<typeof blackBoxSchema>;

export const settingsSchema = z.strictObject({
  scenario: nameSchema.optional(),
  period: nameSchema.optional(),
  /** By default the first period that does not overlap the searched one. Null for none. */
  testPeriod: nameSchema.nullable().optional(),
  /** For each seed. */
  evaluations: z.int().min(1).max(SEARCH_LIMITS.evaluations),
  seed: z.int().min(0).max(SEARCH_LIMITS.seed).default(1),
  seeds: z.int().min(1).max(SEARCH_LIMITS.seeds).default(1),
  algorithm: z.enum(ALGORITHM_NAMES).default('adaptive'),
  noise: z.boolean().default(true),
  fromCurrent: z.boolean().default(true),
  /** Search on this many synthetic versions of the period, in place of the project's series. */
  syntheticMembers: z.int().min(1).max(SEARCH_LIMITS.members).optional(),
  /** How the members of an ensemble, synthetic or imported, become one score. */
  statistic: z.enum(ENSEMBLE_STATISTICS).default('mean'),
  /** The score that this percentage of the members meet or beat. */
  percentile: z.number().min(1).max(99).default(90),
  blackBox: blackBoxSchema.optional(),
  /** A saved flood in which no policy may overtop a dam. */
  flood: nameSchema.optional(),
});
export type Settings = z.output<typeof settingsSchema>;

export function listSeeds({ seed, seeds }: Pick<Settings, 'seed' | 'seeds'>): number[] {
  return range(seeds).map((offset) => seed + offset);
}

export function describeStatistic({ statistic, percentile }: Settings): string {
  return { mean: 'the mean', worst: 'the worst case', percentile: `what ${percentile} % reach` }[statistic];
}

/** What sets a search apart, in a few words. */
export function describeSettings(settings: Settings): string {
  const { scenario, period, blackBox, algorithm, seed, seeds, syntheticMembers, statistic, noise } = settings;
  return [
    blackBox && 'black box',
    scenario,
    period,
    syntheticMembers
      ? `${describeStatistic(settings)} of ${plural(syntheticMembers, 'synthetic member')}`
      : statistic !== 'mean' && describeStatistic(settings),
    settings.flood && `safe in “${settings.flood}”`,
    algorithm === 'nsga2' && 'NSGA-II',
    seeds > 1 ? `seeds ${seed}–${seed + seeds - 1}` : `seed ${seed}`,
    !noise && 'no noise',
  ]
    .filter(Boolean)
    .join(', ');
}
