import { z } from 'zod';
import { QUANTITY_NAMES } from '../../base/units.ts';

/** The normal scores at which a distribution is tabulated. */
export const SCORES = Array.from({ length: 15 }, (_, index) => (index - 7) / 2);

const byMonth = z.array(z.number()).length(12);
const matrix = z.array(z.array(z.number()));

const distributionSchema = z.object({
  values: z.array(z.number()).length(SCORES.length),
  /** A score below this one is a dry day. */
  zeroBelow: z.number().optional(),
});

const autoregressionSchema = z.object({
  /** A row for each site, a column for each of its terms. */
  coefficients: matrix,
  /** Turns independent shocks into correlated ones of unit variance. */
  mixing: matrix,
  /** The size of the shocks, by site and season. */
  shocks: matrix,
});

const siteSchema = z.object({
  name: z.string(),
  quantity: z.enum(QUANTITY_NAMES),
  step: z.enum(['day', 'month']),
  /** False for a monthly series, and for a daily one that only repeats a monthly value. */
  variesDaily: z.boolean(),
  /** Departures from the seasonal mean are ratios if true, else differences. */
  proportional: z.boolean(),
  neverNegative: z.boolean(),
  means: byMonth,
  departures: z.array(distributionSchema).length(12),
  /** The standard deviation of a month's mean score, over that of the monthly autoregression. */
  monthlySpread: byMonth,
  /** The spread of scores within a month, over that of the daily autoregression. */
  dailySpread: byMonth,
});

export const generatorStatisticsSchema = z.object({
  sites: z.array(siteSchema).min(1),
  monthly: autoregressionSchema,
  /** For the sites that vary daily, in their order. */
  daily: autoregressionSchema,
});

export type Distribution = z.infer<typeof distributionSchema>;
export type Autoregression = z.infer<typeof autoregressionSchema>;
export type Site = z.infer<typeof siteSchema>;
export type GeneratorStatistics = z.infer<typeof generatorStatisticsSchema>;
