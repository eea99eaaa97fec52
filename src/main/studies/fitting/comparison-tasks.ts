import { compareWithRecord, type Comparison, type ComparisonRequest } from '../../../core/studies/fitting/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { OfProject } from '../../workbench/runs/tasks.ts';

export const comparisonTasks = {
  'fitting.compare'({ model, series, request }: OfProject<ComparisonRequest>, context: TaskContext): Comparison {
    return compareWithRecord({ model: context.use(model), series: context.use(series) }, request, reporter(context));
  },
};
