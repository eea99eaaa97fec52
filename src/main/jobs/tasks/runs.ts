import type { Problem } from '../../../core/errors.ts';
import { explain, type Explanation } from '../../../core/explanation/explain.ts';
import { checkModel } from '../../../core/model/check.ts';
import type { Model } from '../../../core/model/model.ts';
import { scoreRecorded, type RecordedScore } from '../../../core/runs/recorded.ts';
import { resolveRequest, type RunRequest } from '../../../core/runs/request.ts';
import { attemptRun, viewRun, type Attempt, type RunView } from '../../../core/runs/view.ts';
import type { Series } from '../../../core/series/series.ts';
import type { Shared } from '../shared.ts';
import type { TaskContext } from '../task.ts';

export interface OfProject<Request> {
  readonly model: Shared<Model>;
  readonly series: Shared<readonly Series[]>;
  readonly request: Request;
}

export type ExplainRequest = RunRequest & { date: string; reservoir?: string; member?: number };

export const runsTasks = {
  'runs.view'(
    { model, series, request }: OfProject<RunRequest & { element?: string }>,
    { use }: TaskContext,
  ): Attempt<RunView> {
    return viewRun(use(model), use(series), request);
  },

  'runs.check'({ model, series }: OfProject<undefined>, { use }: TaskContext): Problem[] {
    return checkModel(use(model), use(series));
  },

  'runs.explain'({ model, series, request }: OfProject<ExplainRequest>, { use }: TaskContext): Explanation {
    const resolved = resolveRequest(use(model), use(series), request);
    const isAnyPeriod = request.period === undefined && request.scenario === undefined;
    const options = { ...request, period: isAnyPeriod ? undefined : resolved.period.name };
    return explain(resolved.model, resolved.series, request.date, options);
  },

  'runs.recorded'({ model, series, request }: OfProject<RunRequest>, { use }: TaskContext): Attempt<RecordedScore[]> {
    return attemptRun(use(model), use(series), request, (prepared, used) =>
      scoreRecorded(prepared.model, used, prepared.period),
    );
  },
};
