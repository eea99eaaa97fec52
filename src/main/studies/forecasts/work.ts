import { z } from 'zod';
import { seriesSchema } from '../../../core/base/series.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import { createRecord, warnOfRecord, type DailyRecord } from '../../../core/inflows/learned.ts';
import { workerCountSchema, type Context } from '../../api/handler.ts';
import { defaultWorkerCount, type Workers } from '../../jobs/pool.ts';
import type { Project } from '../../store/project.ts';

export const targetSchema = z.object({ target: z.string().min(1) });
export const seriesNameSchema = z.string().trim().min(1).max(200).optional();

export const subjectSchema = targetSchema.extend({
  /** The columns of a data file, to work on instead of the open project. */
  series: z.array(seriesSchema).optional(),
  drivers: z.array(z.string()).optional(),
  models: z.array(z.string()).optional(),
  workers: workerCountSchema,
});

export function openSubject(
  input: z.infer<typeof subjectSchema>,
  context: Pick<Context, 'project'>,
): { record: DailyRecord; project?: Project; warnings: string[] } {
  const series = input.series ?? dailySeries(context.project);
  const record = createRecord(series, input);
  return { record, project: input.series ? undefined : context.project, warnings: warnOfRecord(series, input, record) };
}

/** Each worker takes some 70 MB, and beyond this many a comparison would pass 1 GB. */
const MOST_USUAL_WORKERS = 6;

export function trainingWorkers(context: Pick<Context, 'workers'>, count?: number): Workers {
  return context.workers(count ?? Math.min(defaultWorkerCount(), MOST_USUAL_WORKERS));
}
