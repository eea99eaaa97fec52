import { InputError, type Problem } from '../../../core/base/errors.ts';
import type { AnySeries } from '../../../core/base/series.ts';
import { choosePeriod, type Model, type Operation, type Signal } from '../../../core/engine/model.ts';
import { currentParameters, scoreRecorded, simulate } from '../../../core/engine/runs.ts';
import {
  compareFronts,
  costRows,
  describeNotices,
  differsFromRecord,
  measureInfluence,
  planStudy,
  resolveSetting,
  decisionVariables,
  type Comparison,
  type Effect,
  type Front,
  type Settings,
  type Study,
} from '../../../core/engine/search.ts';
import { createScorer, seriesFor, type Scorer } from '../../../core/inflows/synthetic.ts';
import { measureConvergence, type Indicators, type Snapshot } from '../../../core/numerics/optimisers.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../runs/tasks.ts';
import { positionsAt } from '../../../core/base/time.ts';

/** Shared once for a search, so that each worker compiles it once. */
interface Plan {
  readonly model: Model;
  readonly settings: Settings;
  readonly operation: Operation;
}

export interface Planned {
  readonly plan: Shared<Plan>;
  readonly series: Shared<readonly AnySeries[]>;
}

/** A policy to measure a front against, with its scores by objective id. */
export interface MarkScores {
  readonly values: Map<string, number>;
  readonly testValues: Map<string, number>;
  /** Why it has none. */
  readonly problem?: string;
}

type Scores = Pick<Front, 'objectives' | 'values'>;

/** Only the last plan's are kept: one with a large ensemble takes hundreds of megabytes. */
let compiled: { plan: Plan; scorers: Scorer[] } | undefined;

function scorerForPeriod(input: Planned, test: boolean, context: TaskContext): Scorer {
  const [plan, series] = [context.use(input.plan), context.use(input.series)];
  const { model, settings, operation } = plan;
  if (compiled?.plan !== plan) compiled = { plan, scorers: [] };
  const create = (): Scorer =>
    createScorer(model, series, settings, operation, seriesFor(model, series, settings, test));
  return (compiled.scorers[Number(test)] ??= create());
}

export const searchTasks = {
  'search.plan'(input: SharedProject & { settings: Settings; saved?: Operation }, context: TaskContext): Study {
    return planStudy(context.use(input.model), context.use(input.series), input.settings, input.saved);
  },

  /** Parameter sets one after another, and their objectives likewise: flat arrays cross threads fastest. */
  'search.evaluate'(
    input: Planned & { sets: Float64Array; count: number; test: boolean },
    context: TaskContext,
  ): Float64Array {
    const width = input.sets.length / input.count;
    const sets = Array.from({ length: input.count }, (_, set) => input.sets.subarray(set * width, (set + 1) * width));
    const scores = scorerForPeriod(input, input.test, context).score(sets, () => context.stopIfCancelled());
    const flat = new Float64Array(scores.length * scores[0].length);
    scores.forEach((values, set) => flat.set(values, set * values.length));
    return flat;
  },

  /** What the runs of a front's policies warn of. */
  'search.watch'(input: Planned & { policies: number[][]; test: boolean }, context: TaskContext): string[] {
    const notices = scorerForPeriod(input, input.test, context).watch(input.policies, () => context.stopIfCancelled());
    return describeNotices(notices, ['policy', 'policies']);
  },

  'search.convergence'({ histories, front }: { histories: Snapshot[][]; front: Scores }): Indicators[][] {
    return measureConvergence(histories, costRows(front));
  },

  'search.compare'({ fronts }: { fronts: [Front, Front] }): Comparison {
    return compareFronts(...fronts);
  },

  'search.influence'(input: Planned & { policies: number[][] }, context: TaskContext): Effect[][] {
    const { model, settings, operation } = context.use(input.plan);
    const variables = decisionVariables(resolveSetting(model, context.use(input.series), settings, operation).model);
    const { score } = scorerForPeriod(input, false, context);
    const tuned = variables.slice(0, operation.parameters.length);
    return measureInfluence(tuned, input.policies, (sets) => score(sets, () => context.stopIfCancelled()));
  },

  /** The scores of each operation, and then those of recorded operation. */
  'search.marks'(
    input: SharedProject & { settings: Settings; operations: Operation[] },
    context: TaskContext,
  ): MarkScores[] {
    const [model, series, { settings }] = [context.use(input.model), context.use(input.series), input];
    const periods = (settings.testPeriod ? [false, true] : [false]).map((test) =>
      seriesFor(model, series, settings, test),
    );
    const scoreMark = (
      score: (period: (typeof periods)[number], index: number) => [string[], number[]],
    ): MarkScores => {
      try {
        const [values, testValues = new Map<string, number>()] = periods
          .map(score)
          .map(([ids, scores]) => new Map(ids.map((id, index) => [id, scores[index]])));
        return { values, testValues };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { values: new Map(), testValues: new Map(), problem: error.message };
      }
    };
    const simulated = input.operations.map((operation) =>
      scoreMark((period) => {
        const { ids, score } = createScorer(model, series, settings, operation, period);
        return [ids, score([currentParameters(operation)], () => context.stopIfCancelled())[0]];
      }),
    );
    const recorded = scoreMark(({ period }, index) => {
      // What was recorded says nothing about synthetic years.
      if (model.observations.length === 0 || (index === 0 && settings.syntheticMembers)) return [[], []];
      if (differsFromRecord(model, settings.scenario))
        throw new InputError('The record is of another system or other inflows than this scenario.');
      return [model.objectives.map(({ id }) => id), scoreRecorded(model, series, period).map(({ value }) => value)];
    });
    return [...simulated, recorded];
  },

  /** One policy step by step on the project's own series, on the first member if they are an ensemble. */
  'search.trace'(
    input: SharedProject & { settings: Settings; operation: Operation; period?: string; signals: Signal[] },
    context: TaskContext,
  ): { edges: Float64Array; traces: Float64Array[]; members: number; warnings: readonly Problem[] } {
    const { settings, operation, signals } = input;
    const resolved = resolveSetting(context.use(input.model), context.use(input.series), settings, operation);
    const period = input.period === undefined ? resolved.period : choosePeriod(resolved.model, input.period);
    const options = { period, noise: settings.noise };
    const { timeline, runs, warnings } = simulate(resolved.model, resolved.series, signals, options, reporter(context));
    return {
      edges: positionsAt(timeline.instants, timeline.timeZone),
      traces: runs[0].found,
      members: runs.length,
      warnings: [...resolved.warnings, ...warnings],
    };
  },
};
