import type { Problem } from '../../../core/base/errors.ts';
import type { AnySeries } from '../../../core/base/series.ts';
import type { Model } from '../../../core/engine/model.ts';
import {
  assessRecord,
  attemptRun,
  checkByTrial,
  createEvaluator,
  detailRun,
  explain,
  periodHolding,
  playRun,
  resolveRequest,
  runOptions,
  scoreObjectives,
  scoreOnEveryMember,
  simulate,
  thinView,
  viewRun,
  type Attempt,
  type CheckedScore,
  type Evaluator,
  type Explanation,
  type Playback,
  type PolicyScore,
  type RecordedScores,
  type RunDetail,
  type RunRequest,
  type RunView,
  type SavedState,
} from '../../../core/engine/runs.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { runStepsTasks } from './steps-tasks.ts';

/** Daily studies share the series in days. */
export interface SharedProject<Kind extends AnySeries = AnySeries> {
  readonly model: Shared<Model>;
  readonly series: Shared<readonly Kind[]>;
}

export interface OfProject<Request> extends SharedProject {
  readonly request: Request;
}

type ExplainRequest = RunRequest & { date: string; reservoir?: string; member?: number; fromRecord?: boolean };

/** Policies scored between looks at whether the job is cancelled. */
const BETWEEN_LOOKS = 32;

const evaluators = new WeakMap<object, { key: string; evaluator: Evaluator }>();

/** Batches of one job find the model compiled. */
function evaluatorFor(model: Model, series: readonly AnySeries[], request: RunRequest, seriesId: number): Evaluator {
  const key = JSON.stringify([request, seriesId]);
  let kept = evaluators.get(model);
  if (kept?.key !== key) {
    const resolved = resolveRequest(model, series, request);
    const options = { ...runOptions(resolved, request), checks: true };
    evaluators.set(model, (kept = { key, evaluator: createEvaluator(resolved.model, resolved.series, options) }));
  }
  return kept.evaluator;
}

interface Warned {
  readonly warnings: readonly Problem[];
}

export const runsTasks = {
  ...runStepsTasks,

  /** After cancelling, the scores of the first policies. */
  'runs.score'(
    input: OfProject<RunRequest> & { policies: number[][] },
    { use, cancelled }: TaskContext,
  ): Warned & { scores: CheckedScore[] } {
    const evaluator = evaluatorFor(use(input.model), use(input.series), input.request, input.series.id);
    const scores: CheckedScore[] = [];
    while (scores.length < input.policies.length && !cancelled())
      scores.push(...scoreOnEveryMember(evaluator, input.policies.slice(scores.length, scores.length + BETWEEN_LOOKS)));
    return { scores, warnings: evaluator.warnings };
  },

  /** The current rules with all their checks. */
  'runs.simulate'(
    { model, series, request }: OfProject<RunRequest>,
    context: TaskContext,
  ): PolicyScore & Warned & { state?: SavedState } {
    const resolved = resolveRequest(context.use(model), context.use(series), request);
    const options = runOptions(resolved, request);
    const run = simulate(resolved.model, resolved.series, [], options, reporter(context));
    return {
      objectives: scoreObjectives(resolved.model, resolved.series, run.runs).map(({ value }) => value),
      balanceError: run.balanceError,
      memberCount: run.runs.length,
      warnings: run.warnings,
      state: run.state,
    };
  },

  'runs.detail'(
    { model, series, request }: OfProject<RunRequest & { element?: string }>,
    context: TaskContext,
  ): Attempt<RunDetail> {
    const detail = detailRun(context.use(model), context.use(series), request, reporter(context));
    return 'problems' in detail ? detail : { ...detail, view: thinView(detail.view) };
  },

  'runs.view'(
    { model, series, request }: OfProject<Parameters<typeof viewRun>[2]>,
    context: TaskContext,
  ): Attempt<RunView> {
    return viewRun(context.use(model), context.use(series), request, reporter(context));
  },

  'runs.playback'({ model, series, request }: OfProject<RunRequest>, context: TaskContext): Attempt<Playback> {
    return playRun(context.use(model), context.use(series), request, reporter(context));
  },

  'runs.check'({ model, series }: OfProject<undefined>, { use }: TaskContext): Problem[] {
    return checkByTrial(use(model), use(series));
  },

  'runs.explain'({ model, series, request }: OfProject<ExplainRequest>, { use }: TaskContext): Explanation {
    const isAnyPeriod = request.period === undefined && request.scenario === undefined;
    const period = isAnyPeriod ? periodHolding(use(model), request.date).name : request.period;
    const resolved = resolveRequest(use(model), use(series), { ...request, period });
    const options = { ...request, period: resolved.period.name };
    const explanation = explain(resolved.model, resolved.series, request.date, options);
    return { ...explanation, warnings: [...resolved.warnings, ...explanation.warnings] };
  },

  'runs.recorded'({ model, series, request }: OfProject<RunRequest>, { use }: TaskContext): Attempt<RecordedScores> {
    return attemptRun(use(model), use(series), request, (prepared, used) =>
      assessRecord(prepared.model, used, prepared.period),
    );
  },
};
