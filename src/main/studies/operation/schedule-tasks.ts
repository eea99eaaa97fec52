import { formatQuantity } from '../../../core/base/units.ts';
import { loadSolver } from '../../../core/numerics/linear-programming.ts';
import {
  planSchedule,
  productivities,
  setUpSchedule,
  type Schedule,
  type ScheduleRequest,
  type Valuation,
} from '../../../core/studies/operation/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

type OfRequest = SharedProject & { readonly request: ScheduleRequest };

export const scheduleTasks = {
  /** Refuses what cannot be planned, before the water is valued. */
  'dispatch.checkSchedule'({ model, series, request }: OfRequest, context: TaskContext) {
    const { basin, stretch, ends } = setUpSchedule(context.use(model), context.use(series), request);
    const endsOnValue = productivities(basin).some((energy, lake) => energy > 0 && ends[lake] === undefined);
    return { firstDay: stretch.timeline.first, endsOnValue };
  },
  async 'dispatch.schedule'(input: OfRequest & Valuation, context: TaskContext<Schedule>) {
    const { model, series, request, ...valuation } = input;
    const setup = setUpSchedule(context.use(model), context.use(series), request);
    return planSchedule(
      await loadSolver(),
      setup,
      { ...request, ...valuation },
      {
        isStopped: () => context.cancelled(),
        onSearch(fraction, gap) {
          const message =
            gap === undefined
              ? 'Looking for a first plan…'
              : `Improving the plan. The gap is ${formatQuantity(gap, 'fraction', 'si', 2)}.`;
          context.progress({ fraction, message });
        },
        onPlan: (partial) => context.progress({ partial }),
      },
    );
  },
};
