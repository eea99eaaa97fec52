import { z } from 'zod';
import { range } from '../../../core/base/arrays.ts';
import {
  batchFloods,
  levelFrequencyStudy,
  levelRequestSchema,
  type RoutedFloods,
} from '../../../core/studies/floods/index.ts';
import { job, workerCountSchema } from '../../api/handler.ts';
import { allEnded } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import { saveResult } from '../../workbench/results/saved.ts';

export const levelHandlers = {
  'floods.levels': job(
    'Routing sampled floods',
    z.object({ request: levelRequestSchema, workers: workerCountSchema }),
    async ({ request, workers: count }, context) => {
      const { model, series } = context.project;
      const [workers, shared] = [context.workers(count), { model: share(model), series: share(series) }];
      context.progress({ message: 'Fitting the record, and running each policy through it' });
      const plan = await workers.run('floods.planLevels', { ...shared, request });
      const [planned, batches] = [{ ...shared, plan: share(plan) }, batchFloods(plan)];
      let done = 0;
      async function routePolicy(policy: number): Promise<RoutedFloods> {
        const routed: RoutedFloods = {
          levels: plan.floods.map(() => NaN),
          overtops: plan.floods.map(() => false),
          warnings: [],
        };
        await allEnded(
          batches.map(async (floods) => {
            const { levels, overtops, warnings } = await workers.run('floods.routeSampled', {
              ...planned,
              policy,
              floods,
            });
            floods.forEach(
              (flood, at) => ([routed.levels[flood], routed.overtops[flood]] = [levels[at], overtops[at]]),
            );
            routed.warnings.push(...warnings);
            context.progress({ fraction: ++done / (batches.length * plan.policies.length), message: 'Routing floods' });
          }),
        );
        // Batches end in any order.
        routed.warnings.sort();
        return routed;
      }
      const routed = await allEnded(range(plan.policies.length).map(routePolicy));
      const result = await workers.run('floods.summariseLevels', { ...planned, routed });
      const key = [result.reservoir, result.scenario];
      return {
        ...result,
        provenance: saveResult(context.project, levelFrequencyStudy, result, { model, series }, key),
      };
    },
  ),
};
