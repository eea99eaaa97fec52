import {
  finishFit,
  planFit,
  tuneDesign,
  type FitPlan,
  type FitSettings,
  type FittedProject,
  type OperationRecord,
  type Selection,
  type TrainingSet,
  type Tuned,
  type Tuning,
} from '../../../core/studies/fitting/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';

export const fitTasks = {
  'fitting.plan'({ record, settings }: { record: OperationRecord; settings: FitSettings }): FitPlan {
    return planFit(record, settings);
  },

  'fitting.tune'({ set, tuning }: { set: Shared<TrainingSet>; tuning: Tuning }, context: TaskContext): Tuned {
    return tuneDesign(context.use(set), tuning, reporter(context));
  },

  'fitting.finish'({ plan, selection }: { plan: FitPlan; selection: Selection }): FittedProject {
    return finishFit(plan, selection);
  },
};
