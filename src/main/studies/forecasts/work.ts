import { z } from 'zod';
import { findByName, seriesSchema } from '../../../core/base/series.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import { createRecord, warnOfRecord, type DailyRecord } from '../../../core/inflows/learned.ts';
import type { Learnt } from '../../../core/studies/learned.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import type { StudyDefinition } from '../../../core/studies/study.ts';
import { workerCountSchema, type Context } from '../../api/handler.ts';
import { defaultWorkerCount, type Workers } from '../../jobs/pool.ts';
import type { Project } from '../../store/project.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import { warnOfDailyMeans } from '../../../core/studies/daily.ts';

export const targetSchema = z.object({ target: z.string().min(1) });
export const seriesNameSchema = z.string().trim().min(1).max(200).optional();

export const subjectSchema = targetSchema.extend({
  /** The columns of a data file, to work on instead of the open project. */
  series: z.array(seriesSchema).optional(),
  drivers: z.array(z.string()).optional(),
  models: z.array(z.string()).optional(),
  workers: workerCountSchema,
});

type Save = <Result extends Learnt>(
  study: StudyDefinition<Result, Learnt>,
  result: NoInfer<Result>,
) => ResultProvenance | undefined;

/** Saves what is learnt from the project as it is now. Nothing is kept of work on a data file. */
export function saverFor(project: Project | undefined): Save {
  if (!project) return () => undefined;
  const { model, series } = project;
  return (study, result) => saveResult(project, study, result, { model, series }, [result.origin.channels[0].name]);
}

export function openSubject(
  input: z.infer<typeof subjectSchema>,
  context: Pick<Context, 'project'>,
): { record: DailyRecord; project?: Project; save: Save; warnings: string[] } {
  const series = input.series ?? dailySeries(context.project);
  const record = createRecord(series, input);
  const project = input.series ? undefined : context.project;
  const read = record.channels.flatMap(({ name }) => findByName(project?.series ?? [], name) ?? []);
  const warnings = [...warnOfDailyMeans(read), ...warnOfRecord(series, input, record)];
  return { record, project, save: saverFor(project), warnings };
}

/** Each worker takes some 70 MB, and beyond this many a comparison would pass 1 GB. */
const MOST_USUAL_WORKERS = 6;

export function trainingWorkers(context: Pick<Context, 'workers'>, count?: number): Workers {
  return context.workers(count ?? Math.min(defaultWorkerCount(), MOST_USUAL_WORKERS));
}
