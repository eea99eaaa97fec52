import { z } from 'zod';
import { outlineSeries } from '../../../core/base/series.ts';
import { parseIsoTime } from '../../../core/base/time.ts';
import { nameSchema } from '../../../core/engine/model.ts';
import { runRequestSchema } from '../../../core/engine/runs.ts';
import { handler, noInput } from '../../api/handler.ts';
import { ofProject } from './of-project.ts';
import { simulateHandlers } from './simulate.ts';

const dateOrTimeSchema = z
  .string()
  .refine((text) => parseIsoTime(text) !== undefined, 'Expected a date, YYYY-MM-DD, or a time, YYYY-MM-DDTHH:MM');
const viewSchema = runRequestSchema.extend({ element: nameSchema.optional() });

export const runsHandlers = {
  ...simulateHandlers,
  'runs.detail': handler(viewSchema, (request, context) =>
    context.workers().run('runs.detail', ofProject(context, request), context.progress),
  ),
  'runs.series': handler(noInput, (_, { project }) =>
    project.series.map((series) => outlineSeries(series, project.model.timeZone)),
  ),
  'runs.check': handler(noInput, (_, context) => context.interactive.run('runs.check', ofProject(context, undefined))),
  'runs.view': handler(
    viewSchema.extend({ zoom: z.tuple([z.number(), z.number()]).readonly().optional() }),
    (request, context) => context.interactive.run('runs.view', ofProject(context, request), context.progress),
  ),
  'runs.playback': handler(runRequestSchema, (request, context) =>
    context.interactive.run('runs.playback', ofProject(context, request), context.progress),
  ),
  'runs.explain': handler(
    runRequestSchema.extend({
      date: dateOrTimeSchema,
      reservoir: nameSchema.optional(),
      member: z.int().min(1).optional(),
      fromRecord: z.boolean().optional(),
    }),
    (request, context) => context.interactive.run('runs.explain', ofProject(context, request)),
  ),
  'runs.recorded': handler(runRequestSchema, (request, context) =>
    context.interactive.run('runs.recorded', ofProject(context, request)),
  ),
};
