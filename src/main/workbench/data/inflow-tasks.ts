import { answerInflowRequest, type InflowAnswer, type InflowRequest } from '../../../core/exchange/operation.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { openOrigin, type Origin } from './operation-sources.ts';

export const computedInflowTasks = {
  'data.computeInflow'(
    { origin, request }: { origin: Origin; request: InflowRequest },
    context: TaskContext,
  ): InflowAnswer {
    const { sources, table, warnings } = openOrigin(origin, context);
    const answer = answerInflowRequest(sources, request, table);
    return { ...answer, warnings: [...warnings, ...answer.warnings] };
  },
};
