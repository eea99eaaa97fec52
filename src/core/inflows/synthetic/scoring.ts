/** Scores policies on a period, on the project's own series or on synthetic ones. */
import { mean } from '../../base/arrays.ts';
import { InputError, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { toDay } from '../../base/time.ts';
import { namesOf, type Model, type Operation, type Period, type Resolved } from '../../engine/model.ts';
import { createEvaluator, type Evaluator } from '../../engine/runs.ts';
import { createFloodLimit, resolveSetting, seriesToFit, seriesUsedBy, type Settings } from '../../engine/search.ts';
import type { Direction } from '../../numerics/optimisers.ts';
import { quantile } from '../../numerics/statistics.ts';
import { fitGenerator } from './fit.ts';
import { generateSeries, type Drawing } from './generate.ts';
import type { GeneratorStatistics } from './statistics.ts';

/** Drawn before the period, for lags and moving means to reach back into. */
const LEAD_DAYS = 366;
/** Every search sees the same synthetic members, whatever its own seeds, so that their fronts can be compared. */
const ENSEMBLE_SEED = 1;

/** `series`, with synthetic members in place of each that the generator knows. */
export function withSynthetic(
  series: readonly AnySeries[],
  statistics: GeneratorStatistics,
  period: Period,
  drawing: Omit<Drawing, 'first' | 'last'>,
): AnySeries[] {
  const dates = { first: toDay(period.start) - LEAD_DAYS, last: toDay(period.end) };
  const drawn = generateSeries(statistics, { ...dates, ...drawing });
  return series.map((each) => {
    const made = drawn.find(({ name }) => name === each.name);
    // A forecast stays known as one, so that it follows the inflows into another climate.
    return made ? { ...made, source: each.source, forecasts: each.forecasts && [] } : each;
  });
}

export function fitProject(resolved: Resolved, others: readonly Model[] = []): GeneratorStatistics {
  return fitGenerator(seriesToFit(resolved, others));
}

export function overMembers(
  values: number[],
  direction: Direction,
  { statistic, percentile }: Pick<Settings, 'statistic' | 'percentile'>,
): number {
  if (values.length === 1) return values[0];
  if (statistic === 'mean') return mean(values);
  const share = statistic === 'worst' ? 1 : percentile / 100;
  return quantile(values, direction === 'minimise' ? share : 1 - share);
}

const RUNS_BETWEEN_CHECKS = 64;

/** By set and member. Members share the kernel's lanes where there are too few sets to fill them. */
export function runEveryMember<Found>(
  { members, score }: Evaluator,
  parameterSets: readonly ArrayLike<number>[],
  keep: (score: ReturnType<Evaluator['score']>[number]) => Found,
  between?: () => void,
): Found[][] {
  const runs = members.flatMap((member) => parameterSets.map((parameters) => ({ parameters, member })));
  const found: Found[] = [];
  for (let first = 0; first < runs.length; first += RUNS_BETWEEN_CHECKS) {
    between?.();
    for (const each of score(runs.slice(first, first + RUNS_BETWEEN_CHECKS))) found.push(keep(each));
  }
  return parameterSets.map((_, set) => members.map((_, place) => found[place * parameterSets.length + set]));
}

export interface Scorer {
  readonly ids: string[];
  /** Every objective of each set of the operation's parameters. `between` is called every few dozen runs. */
  score(parameterSets: readonly ArrayLike<number>[], between?: () => void): number[][];
  /** What the runs of each set warn of, on any member. */
  watch(parameterSets: readonly ArrayLike<number>[], between?: () => void): Problem[][];
}

interface Scene extends Resolved {
  /** The series that are synthetic members, if any are. */
  readonly drawn?: readonly string[];
}

/** The searched period is synthetic if the settings say so. The test period never is. */
export function seriesFor(project: Model, stored: readonly AnySeries[], settings: Settings, test: boolean): Scene {
  const resolved = resolveSetting(
    project,
    stored,
    test ? { ...settings, period: settings.testPeriod ?? '' } : settings,
  );
  if (test || settings.syntheticMembers === undefined) return resolved;
  const drawing = { seed: ENSEMBLE_SEED, members: settings.syntheticMembers };
  const statistics = fitProject(resolved);
  const series = withSynthetic(resolved.series, statistics, resolved.period, drawing);
  return { ...resolved, series, drawn: namesOf(statistics.sites) };
}

export function createScorer(
  project: Model,
  stored: readonly AnySeries[],
  settings: Settings,
  operation: Operation,
  { series, period, drawn }: Scene,
): Scorer {
  // The operation's parameters come first; any that it does not know keep their values.
  const { model } = resolveSetting(project, stored, settings, operation);
  const recorded = drawn && seriesUsedBy(model, series).find(({ name }) => !drawn.includes(name));
  if (recorded) {
    throw new InputError(
      `The synthetic members hold only the series that the current rules read, and these rules read “${recorded.name}”.`,
    );
  }
  const others = model.parameters.slice(operation.parameters.length).map(({ value }) => value);
  const completed = (sets: readonly ArrayLike<number>[]): readonly ArrayLike<number>[] =>
    others.length === 0 ? sets : sets.map((set) => [...Array.from(set), ...others]);
  const options = { period, noise: settings.noise };
  const evaluator = createEvaluator(model, series, options);
  const { objectives } = evaluator;
  const flood = createFloodLimit(project, stored, settings, operation);
  return {
    ids: [...objectives, ...(flood?.objectives ?? [])].map(({ id }) => id),
    score(parameterSets, between) {
      const sets = completed(parameterSets);
      const inFlood = flood?.score(sets);
      return runEveryMember(evaluator, sets, (run) => run.objectives, between).map((byMember, set) => [
        ...objectives.map(({ direction }, objective) => {
          const values = byMember.map((scores) => scores[objective]);
          return overMembers(values, direction, settings);
        }),
        ...(inFlood?.[set] ?? []),
      ]);
    },
    watch(parameterSets, between) {
      const checking = createEvaluator(model, series, { ...options, checks: true });
      return runEveryMember(checking, completed(parameterSets), ({ notices }) => notices, between).map((byMember) =>
        byMember.flat(),
      );
    },
  };
}
