import { mean, range } from '../../base/arrays.ts';
import type { Variable } from '../../numerics/optimisers.ts';

/** What raising a parameter by a tenth of its range does to an objective, in the objective's unit. */
export interface Effect {
  /** The mean change whatever its sign, and the mean change. */
  readonly size: number;
  readonly mean: number;
}

const STEP = 0.1;

/**
 * Elementary effects (Morris) at policies of a front, by parameter and objective. A correlation across the front
 * would not do: parameters move together there, and one that is the same in every policy may matter most.
 */
export function measureInfluence(
  variables: readonly Variable[],
  policies: readonly number[][],
  score: (parameterSets: readonly number[][]) => number[][],
): Effect[][] {
  const before = score(policies);
  return variables.map(({ min, max, whole }, parameter) => {
    const tenth = STEP * (max - min);
    const length = whole ? Math.max(1, Math.round(tenth)) : tenth;
    const steps = policies.map((policy) => (policy[parameter] + length <= max ? length : -length));
    const after = tenth > 0 ? score(policies.map((each, at) => each.with(parameter, each[parameter] + steps[at]))) : [];
    return range(before[0].length).map((objective) => {
      const changes = after
        .map((values, at) => ((values[objective] - before[at][objective]) * tenth) / steps[at])
        .filter(Number.isFinite);
      return { size: mean(changes.map(Math.abs)) || 0, mean: mean(changes) || 0 };
    });
  });
}
