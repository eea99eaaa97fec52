/** Policies on synthetic years, as the record would have them and in other climates. */
import { mean, range } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { lengthInYears } from '../../base/time.ts';
import {
  resolveScenario,
  timelineOf,
  variableOf,
  type Model,
  type Operation,
  type Resolved,
} from '../../engine/model.ts';
import { createEvaluator, currentParameters, simulate, type ObjectiveInfo } from '../../engine/runs.ts';
import { objectiveGoal, type Settings } from '../../engine/search.ts';
import { overMembers, runEveryMember } from '../../inflows/synthetic.ts';
import { shortfall } from '../../numerics/optimisers.ts';

/** Changes of inflow, in the wet half of the year along one side of the grid and in the dry half along the other. */
export const CLIMATE_CHANGES = [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3];

export interface Named {
  readonly name: string;
  readonly operation: Operation;
}

export function yearsInPeriod({ model, period }: Resolved): number {
  return lengthInYears(timelineOf(model, period));
}

/** Of the period's calendar months, from 0, the six with the most inflow. */
export function wettestMonths({ model, series, period }: Resolved): number[] {
  const { runs, timeline } = simulate(model, series, [variableOf(undefined, 'inflow')], { period, noise: false });
  const [totals, days] = [new Float64Array(12), new Float64Array(12)];
  runs[0].found[0].forEach((flow, step) => {
    const { month } = timeline.dates[timeline.edges[step] - timeline.first];
    totals[month - 1] += flow;
    days[month - 1]++;
  });
  const meanInflow = (month: number): number => totals[month] / (days[month] || 1);
  return range(12)
    .filter((month) => days[month] > 0)
    .sort((a, b) => meanInflow(b) - meanInflow(a))
    .slice(0, 6)
    .sort((a, b) => a - b);
}

export function climateFactors(wetMonths: readonly number[], wet: number, dry: number): number[] {
  return range(12).map((month) => 1 + (wetMonths.includes(month) ? wet : dry));
}

export interface PolicyRuns {
  /** By member and objective. */
  readonly scores: number[][];
  /** By member. None unless the runs were watched. */
  readonly notices: (readonly Problem[])[];
}

export interface Climate {
  /** On the inflow of each month. */
  readonly factors: number[];
  readonly isWatched: boolean;
}

/** By policy. Policies that differ only in their numbers share one compiled model. */
export function runMembers(
  models: readonly Model[],
  series: readonly AnySeries[],
  options: { period: Resolved['period']; noise: boolean },
  { factors, isWatched }: Climate,
): PolicyRuns[] {
  const keys = models.map(({ rules, zones, parameters }) =>
    JSON.stringify([rules, zones, parameters.map(({ name }) => name)]),
  );
  const runs: PolicyRuns[] = [];
  for (const key of new Set(keys)) {
    const alike = range(models.length).filter((index) => keys[index] === key);
    const inflowSets = [{ name: 'Climate', factors, substitutions: [] }];
    const changed = resolveScenario({ ...models[alike[0]], inflowSets }, series, { inflows: 'Climate' });
    const sets = alike.map((index) => currentParameters(models[index]));
    const evaluator = createEvaluator(changed.model, changed.series, { ...options, checks: isWatched });
    runEveryMember(evaluator, sets, (run) => run).forEach((byMember, place) => {
      runs[alike[place]] = {
        scores: byMember.map(({ objectives }) => objectives),
        notices: byMember.map(({ notices }) => notices),
      };
    });
  }
  return runs;
}

/** Over the members that have a value in the unchanged climate, so that climates differ by climate alone. */
export function meanInClimate(values: readonly number[], unchanged: Float64Array): number {
  return mean(values.filter((_, member) => Number.isFinite(unchanged[member])));
}

export interface Spread {
  readonly mean: number;
  readonly reachedBy90: number;
  readonly worst: number;
  /** The members in which the objective has a value: the figures are of these alone. */
  readonly members: number;
  /** The share of those that meet its limit, if it has one. */
  readonly meetingLimit?: number;
}

export function spreadOverMembers(byMember: Float64Array, objective: ObjectiveInfo): Spread {
  const values = Array.from(byMember).filter(Number.isFinite);
  const by = (statistic: Settings['statistic']): number =>
    values.length === 0 ? NaN : overMembers(values, objective.direction, { statistic, percentile: 90 });
  const meets = values.map((value) => Number(shortfall(objectiveGoal(objective), value) === 0));
  const meetingLimit = objective.limit === undefined ? undefined : mean(meets);
  return { mean: by('mean'), reachedBy90: by('percentile'), worst: by('worst'), members: values.length, meetingLimit };
}
