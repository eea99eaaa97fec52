/**
 * Inflows that persist: a periodic autoregression with multiplicative errors. Wetness w is a stage's total inflow over
 * its normal. The next stage's inflows are ε·(1 − φ + φ·w), where ε is drawn from those of the earlier years. That is
 * linear in w, as the cuts need, and with 0 ≤ φ < 1 never negative.
 */
import { clamp, mean, range, sum } from '../../base/arrays.ts';
import type { Opening } from '../../numerics/linear-programming.ts';
import { covariance } from '../../numerics/statistics.ts';

export interface Season {
  /** The mean of the total inflow, and its standard deviation after a stage of normal inflow. */
  readonly normal: number;
  readonly spread: number;
  /** The flow of each inflow, and then the wetness, from dry to wet. */
  readonly openings: readonly Opening[];
  /** The greatest wetness on record. */
  readonly wettest: number;
}

/** With fewer years, persistence cannot be told from chance, and is taken to be none. */
export const FEWEST_YEARS = 5;
const MOST_PERSISTENCE = 0.9;
const MOST_OPENINGS = 8;

/** φ: the slope of a wetness on the one before. */
export function persistence(before: readonly number[], after: readonly number[], most = MOST_PERSISTENCE): number {
  if (before.length < FEWEST_YEARS) return 0;
  const variance = covariance(before, before);
  return variance > 1e-12 ? clamp(covariance(before, after) / variance, 0, most) : 0;
}

/** Classes of like total, from dry to wet. The outer ones are small, so that droughts and floods are not averaged away. */
function classify(errors: readonly number[][]): number[][][] {
  const ordered = errors.toSorted((a, b) => sum(a) - sum(b));
  if (ordered.length <= MOST_OPENINGS) return ordered.map((each) => [each]);
  const edges = range(MOST_OPENINGS + 1).map((edge) => {
    const place = Math.round((ordered.length * (1 - Math.cos((Math.PI * edge) / MOST_OPENINGS))) / 2);
    return clamp(place, edge, ordered.length - MOST_OPENINGS + edge);
  });
  return range(MOST_OPENINGS).map((index) => ordered.slice(edges[index], edges[index + 1]));
}

/** `years[year][inflow][stage]` is a mean flow. `follows[year]` says that it comes straight after the one before it. */
export function fitSeasons(
  years: readonly (readonly Float64Array[])[],
  follows: readonly boolean[],
  stageCount: number,
): Season[] {
  const flows = range(stageCount).map((stage) => years.map((year) => year.map((each) => Math.max(0, each[stage]))));
  const normals = flows.map((byYear) => mean(byYear.map(sum)));
  const wetness = flows.map((byYear, stage) =>
    byYear.map((each) => (normals[stage] > 0 ? sum(each) / normals[stage] : 1)),
  );
  return flows.map((byYear, stage) => {
    const normal = normals[stage];
    const before =
      wetness[stage - 1] ?? follows.map((isNext, year) => (isNext ? wetness[stageCount - 1][year - 1] : 1));
    const share = persistence(before, wetness[stage]);
    const errors = byYear.map((each, year) => each.map((flow) => flow / (1 - share + share * before[year])));
    // So that a normal stage is followed, on average, by a normal one.
    const scale = normal / mean(errors.map(sum)) || 0;
    const outcomes = classify(errors).map((group) => ({
      weight: group.length / years.length,
      inflows: group[0].map((_, inflow) => scale * mean(group.map((each) => each[inflow]))),
    }));
    return {
      normal,
      spread: Math.sqrt(sum(outcomes.map(({ weight, inflows }) => weight * (sum(inflows) - normal) ** 2))),
      wettest: Math.max(...wetness[stage]),
      openings: outcomes.map(({ weight, inflows }) => {
        const numbers = [...inflows, normal > 0 ? sum(inflows) / normal : 1];
        return { weight, base: numbers.map((each) => each * (1 - share)), slope: numbers.map((each) => each * share) };
      }),
    };
  });
}
