/** An archive of ensemble forecasts made from the flows that came, for a project that has no real one. */
import { z } from 'zod';
import { range, toDigits } from '../../base/arrays.ts';
import { dailyValues, type Forecast, type Series } from '../../base/series.ts';
import { civilDate, seasonTest } from '../../base/time.ts';
import { normal, seedRandom } from '../../numerics/statistics.ts';

export const archiveRecipeSchema = z.object({
  name: z.string(),
  /** The season in which forecasts are issued, as MM-DD. */
  from: z.string(),
  to: z.string(),
  members: z.int().min(1),
  leads: z.int().min(1),
  /** The standard deviation of the error in the flow's logarithm, at a lead of one day. It grows with the lead's root. */
  error: z.number().min(0),
  seed: z.int(),
});

/** Each member is the truth with two random walks in its logarithm: the issue's own error, and the member's spread. */
export function syntheticArchive(truth: Series, recipe: z.infer<typeof archiveRecipeSchema>): Series {
  const { name, leads, error, seed } = recipe;
  const [flows, random, inSeason] = [dailyValues(truth), seedRandom(seed), seasonTest(recipe)];
  const walk = (): number[] => {
    let sofar = 0;
    return range(leads).map(() => (sofar += error * normal(random)));
  };
  const forecasts = range(flows.length - leads).flatMap((offset): Forecast[] => {
    const start = truth.start + offset;
    if (!inSeason(civilDate(start))) return [];
    const shared = walk();
    const members = range(recipe.members).map(() =>
      Float64Array.from(walk(), (own, lead) => toDigits(flows[offset + lead] * Math.exp(shared[lead] + own), 3)),
    );
    return [{ issued: start - 1, start, members }];
  });
  const { start } = forecasts[0];
  const length = forecasts[forecasts.length - 1].start + leads - start;
  const members = range(recipe.members).map(() => new Float64Array(length).fill(NaN));
  for (const forecast of forecasts)
    forecast.members.forEach((values, member) => members[member].set(values, forecast.start - start));
  const source = `Synthetic forecasts: the synthetic “${truth.name}” with random errors, seed ${seed}`;
  return { name, quantity: truth.quantity, step: 'day', start, members, source, synthetic: true, forecasts };
}
