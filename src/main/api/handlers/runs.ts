import { z } from 'zod';
import { dateSchema, nameSchema } from '../../../core/model/values.ts';
import { runRequestSchema } from '../../../core/runs/request.ts';
import { summariseSeries } from '../../../core/runs/series-summary.ts';
import { share } from '../../jobs/shared.ts';
import type { OfProject } from '../../jobs/tasks/runs.ts';
import { handler, noInput, type Context } from '../handler.ts';

export function ofProject<Request>({ project }: Pick<Context, 'project'>, request: Request): OfProject<Request> {
  return { model: share(project.model), series: share(project.series), request };
}

export const runsHandlers = {
  'runs.series': handler(noInput, (_, { project }) => project.series.map(summariseSeries)),
  'runs.check': handler(noInput, (_, context) => context.interactive.run('runs.check', ofProject(context, undefined))),
  'runs.view': handler(runRequestSchema.extend({ element: nameSchema.optional() }), (request, context) =>
    context.interactive.run('runs.view', ofProject(context, request)),
  ),
  'runs.explain': handler(
    runRequestSchema.extend({ date: dateSchema, reservoir: nameSchema.optional(), member: z.int().min(1).optional() }),
    (request, context) => context.interactive.run('runs.explain', ofProject(context, request)),
  ),
  'runs.recorded': handler(runRequestSchema, (request, context) =>
    context.interactive.run('runs.recorded', ofProject(context, request)),
  ),
};
