/**
 * Stratified sampling. The annual chance of a flood's size is cut into bands of equal width on Gumbel paper, each
 * band gets as many floods, and each flood weighs its band's chance over their number. So a flood of 1 in a million is
 * met as often as one of 1 in 10.
 */
import { range } from '../../../base/arrays.ts';
import { gumbelVariate } from '../../../numerics/extremes.ts';
import { uniform, type RandomState } from '../../../numerics/statistics.ts';

export const STRATA = 50;
export const RAREST_EDGE = 1e-7;

/** Falling from 1. The last band stands for all that is rarer than `RAREST_EDGE`. */
export const STRATUM_EDGES = [
  1,
  ...range(STRATA - 1).map((edge) => {
    const [first, last] = [gumbelVariate(0.99), gumbelVariate(RAREST_EDGE)];
    return -Math.expm1(-Math.exp(-first - ((last - first) * edge) / (STRATA - 2)));
  }),
  0,
];

/** The annual chance of each flood, band after band, spread evenly within its band. */
export function sampleChances(random: RandomState, perStratum: number): Float64Array {
  return new Float64Array(STRATA * perStratum).map((_, flood) => {
    const stratum = Math.floor(flood / perStratum);
    const [common, rare] = [STRATUM_EDGES[stratum], STRATUM_EDGES[stratum + 1] || RAREST_EDGE / 2];
    return common - ((common - rare) * ((flood % perStratum) + uniform(random))) / perStratum;
  });
}

/** `edges` are the chances of exceeding each band's edges, under the fitted curve or under any other. */
export function floodWeight(edges: readonly number[], flood: number, count: number): number {
  const perStratum = count / STRATA;
  const stratum = Math.floor(flood / perStratum);
  return (edges[stratum] - edges[stratum + 1]) / perStratum;
}

/** Gives the values that are exceeded with some rising chances, for any weighting of the bands. */
export function createExceedanceCurve(
  values: Float64Array,
): (edges: readonly number[], chances: readonly number[]) => number[] {
  const falling = range(values.length).sort((a, b) => values[b] - values[a]);
  return (edges, chances) => {
    let [place, total] = [0, floodWeight(edges, falling[0], values.length)];
    return chances.map((chance) => {
      while (total < chance && place < falling.length - 1) total += floodWeight(edges, falling[++place], values.length);
      return values[falling[place]];
    });
  };
}
