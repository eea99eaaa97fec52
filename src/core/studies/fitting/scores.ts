/** Runs the finished project as any user would, and scores it beside two plain benchmarks. */
import type { Series } from '../../base/series.ts';
import { isoDate } from '../../base/time.ts';
import { variableOf, type Model } from '../../engine/model.ts';
import { simulate } from '../../engine/runs.ts';
import { completePairs, kge, nse } from '../../numerics/learning.ts';
import { monthlyMeans, type History } from './history.ts';
import { fitObjectiveId } from './objectives.ts';
import { FIT_PERIODS, type FitPeriod, type FitScores, type PeriodScores } from './result.ts';

export type Course = Record<'release' | 'storage', Float64Array>;

export function runPeriod(
  model: Model,
  series: readonly Series[],
  reservoir: string,
  history: History,
  period: FitPeriod,
): { scores: PeriodScores; course: Course } {
  const { columns, training, timeline } = history;
  const [from, to] = history.periods[period];
  const signals = [variableOf(reservoir, 'outflow'), variableOf(reservoir, 'storage')];
  const [{ objectives, found }] = simulate(model, series, signals, { period: FIT_PERIODS[period] }).runs;
  const byRole = (score: (role: keyof Course, measure: 'nse' | 'kge') => number): FitScores => ({
    release: { nse: score('release', 'nse'), kge: score('release', 'kge') },
    storage: { nse: score('storage', 'nse'), kge: score('storage', 'kge') },
  });
  const benchmark = (course: Course): FitScores =>
    byRole((role, measure) => ({ nse, kge })[measure](completePairs(columns[role].subarray(from, to), course[role])));
  const months = columns.months.subarray(from, to);
  function seasonalMean(role: keyof Course): Float64Array {
    const means = monthlyMeans(training[role], training.months);
    return months.map((month) => means[month]);
  }
  const scores = {
    ...byRole(
      (role, measure) => objectives[model.objectives.findIndex(({ id }) => id === fitObjectiveId(role, measure))],
    ),
    start: isoDate(timeline.edges[from]),
    end: isoDate(timeline.edges[to] - 1),
    benchmarks: {
      passInflow: benchmark({
        release: columns.inflow.subarray(from, to),
        storage: months.map(() => columns.startStorage[from]),
      }),
      seasonalMean: benchmark({ release: seasonalMean('release'), storage: seasonalMean('storage') }),
    },
  };
  return { scores, course: { release: found[0], storage: found[1] } };
}
