import type { Contents } from '../../../core/engine/model.ts';
import {
  planLevelFrequency,
  resolvePolicy,
  routeSampled,
  summariseLevels,
  type LevelFrequency,
  type LevelPlan,
  type LevelRequest,
  type RoutedFloods,
} from '../../../core/studies/floods/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { OfProject, SharedProject } from '../../workbench/runs/tasks.ts';

interface Planned extends SharedProject {
  readonly plan: Shared<LevelPlan>;
}

function useProject({ model, series }: SharedProject, context: TaskContext): Contents {
  return { model: context.use(model), series: context.use(series) };
}

export const levelTasks = {
  'floods.planLevels'(input: OfProject<LevelRequest>, context: TaskContext): LevelPlan {
    return planLevelFrequency(useProject(input, context), input.request, reporter(context));
  },

  /** `floods` are places in the plan, all of one season. */
  'floods.routeSampled'(input: Planned & { policy: number; floods: number[] }, context: TaskContext): RoutedFloods {
    const plan = context.use(input.plan);
    const { policy, starts } = plan.policies[input.policy];
    const floods = input.floods.map((flood) => plan.floods[flood]);
    return routeSampled(
      resolvePolicy(useProject(input, context), plan.request, policy),
      plan,
      starts,
      floods,
      plan.step,
    );
  },

  'floods.summariseLevels'(input: Planned & { routed: RoutedFloods[] }, context: TaskContext): LevelFrequency {
    const plan = context.use(input.plan);
    return summariseLevels(resolvePolicy(useProject(input, context), plan.request).model, plan, input.routed);
  },
};
