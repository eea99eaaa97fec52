/** A forecast of a chosen skill, made from the flows that came. It shows what skill is worth, and forecasts nothing. */
import { extent } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { dailyValues, lastDay, type Series } from '../../../base/series.ts';
import { createTimeline, isoDate } from '../../../base/time.ts';
import { seedRandom } from '../../../numerics/statistics.ts';
import { isWhole } from '../earlier-years.ts';
import { daysOfYear, seasonalNormals } from '../normals.ts';
import { USUAL_SKILL } from '../options.ts';
import type { Source } from '../source.ts';
import { forecastsOfSkill, logOffset } from '../synthetic-forecasts.ts';

/** The best estimate of x from a signal s that correlates with it by ρ: μ + ρ·(s − μ), about the seasonal mean μ. */
function bestEstimate(flow: Series, truth: Float64Array, skill: number, seed: number): Float64Array {
  const days = daysOfYear(createTimeline(flow.start, lastDay(flow), { unit: 'day', count: 1 }));
  const [signal] = forecastsOfSkill({ days, observed: [truth] }, skill, seedRandom(seed));
  return seasonalNormals(truth, days).means.map((usual, day) => usual + skill * (signal[day] - usual));
}

/** A member is the estimate plus its errors on the same dates of an earlier year. */
export function syntheticSource(flow: Series): Source {
  const { name, start } = flow;
  const values = dailyValues(flow);
  const [offset, floor] = [logOffset(values), Math.min(extent(values)[0], 0)];
  // Like a logarithm, so that errors grow with the flow, but defined for a net inflow below zero too.
  const truth = values.map((value) => Math.asinh(value / offset));
  const estimates = new Map<string, Float64Array>();
  return {
    answer({ first, skill = USUAL_SKILL, seed = 1 }) {
      const now = first - start;
      if (!Number.isFinite(truth[now]))
        throw new InputError(
          `A synthetic forecast is made from the flows that came, and “${name}” has none on ${isoDate(first)}. Choose another source.`,
        );
      const estimate = estimates.get(`${skill} ${seed}`) ?? bestEstimate(flow, truth, skill, seed);
      estimates.set(`${skill} ${seed}`, estimate);
      const gap = truth.subarray(now).findIndex(Number.isNaN);
      return {
        origin: { source: 'synthetic', synthetic: { skill, seed } },
        since: start,
        until: gap < 0 ? lastDay(flow) : first + gap - 1,
        memberFrom(earlier, days) {
          const then = earlier - start;
          const member = estimate
            .slice(now, now + days)
            .map((centre, lead) =>
              Math.max(floor, offset * Math.sinh(centre + truth[then + lead] - estimate[then + lead])),
            );
          return isWhole(member) ? member : undefined;
        },
      };
    },
  };
}
