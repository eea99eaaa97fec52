import type { Model } from '../../../core/engine/model.ts';
import type { Attempt, RunView } from '../../../core/engine/runs.ts';
import type { ReportSection } from '../../../core/exchange/reports.ts';
import {
  comparisonReport,
  reportScenario,
  runForComparison,
  thinnedOverlay,
  type ComparedScenario,
  type OverlayRequest,
  type ScenarioReport,
} from '../../../core/studies/scenarios/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { OfProject } from '../../workbench/runs/tasks.ts';

export const scenarioTasks = {
  'runs.report'({ model, series, request }: OfProject<string>, context: TaskContext): Attempt<ScenarioReport> {
    return reportScenario(context.use(model), context.use(series), request, reporter(context));
  },

  'scenarios.overlay'({ model, series, request }: OfProject<OverlayRequest>, context: TaskContext): RunView[] {
    return thinnedOverlay(context.use(model), context.use(series), request, reporter(context));
  },

  'data.compare'({ model, series, request }: OfProject<string>, context: TaskContext): ComparedScenario {
    return runForComparison(context.use(model), context.use(series), request);
  },

  'data.report'(input: { model: Model; compared: ComparedScenario[]; more: ReportSection[]; date: string }): string {
    return comparisonReport(input.model, input.compared, input.more, input.date);
  },
};
