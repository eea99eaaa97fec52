import { z } from 'zod';
import { mean } from '../../../core/base/arrays.ts';
import { seriesSchema } from '../../../core/base/series.ts';
import { modelSchema } from '../../../core/engine/model.ts';
import {
  finishFit,
  fitSchema,
  fitSettingsSchema,
  fitStudy,
  operationRecordSchema,
  selectDesign,
  type RunTunings,
  type TrainingSet,
} from '../../../core/studies/fitting/index.ts';
import { handler, job, workerCountSchema, type Context } from '../../api/handler.ts';
import { allEnded, type Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import { createFile } from '../../store/file.ts';
import { refuseExisting } from '../../store/whole-file.ts';
import { openProject, pathSchema, unusedPath } from '../../workbench/project/handlers.ts';
import { freshProvenance, saveResult } from '../../workbench/results/saved.ts';

function runOnWorkers(set: TrainingSet, workers: Workers, progress: Context['progress']): RunTunings {
  let reached = 0;
  return (tunings, message, until) => {
    const from = reached;
    reached = until;
    const done = tunings.map(() => 0);
    return allEnded(
      tunings.map((tuning, index) =>
        workers.run('fitting.tune', { set: share(set), tuning }, ({ fraction = 0 }) => {
          done[index] = fraction;
          progress({ message, fraction: from + (until - from) * mean(done) });
        }),
      ),
    );
  };
}

export const fitHandlers = {
  /** It needs no project. `readFrom` names the series of the open project that the record was made of. That project then keeps the result, unless the fit was stopped. */
  'fitting.fit': job(
    'Fitting rules to a record',
    z.object({
      record: operationRecordSchema,
      settings: fitSettingsSchema.prefault({}),
      workers: workerCountSchema,
      readFrom: z.array(z.string()).optional(),
    }),
    async ({ record, settings, workers: count, readFrom }, context) => {
      const source = readFrom ? { model: context.project.model, series: context.project.series } : undefined;
      const workers = context.workers(count);
      const plan = await workers.run('fitting.plan', { record, settings });
      const selection = await selectDesign(
        plan.foldTraining,
        settings,
        runOnWorkers(plan.set, workers, context.progress),
      );
      // A cancelled call has no workers.
      const fitted = context.signal.aborted
        ? finishFit(plan, selection)
        : await workers.run('fitting.finish', { plan, selection });
      const result = { ...fitted.fit, recordSeries: readFrom ?? fitted.fit.recordSeries };
      const provenance =
        source && !context.project.readOnly && !selection.isStopped
          ? saveResult(context.project, fitStudy, result, source)
          : freshProvenance(source ?? fitted, fitStudy, result);
      return { ...fitted, provenance, warnings: fitted.fit.warnings };
    },
  ),

  /** Refuses a path that is taken, so that nobody waits for a fit that cannot be saved. */
  'fitting.checkPath': handler(z.object({ path: pathSchema }), ({ path }, { workspace }) =>
    refuseExisting(workspace.chosen(path)),
  ),

  /** Of what a fit gave. Without a path, the project goes into the user's Headrace folder under a name that is free. */
  'fitting.createProject': job(
    'Creating a project',
    z.object({ fit: fitSchema, model: modelSchema, series: z.array(seriesSchema), path: pathSchema.optional() }),
    async ({ fit, model, series, path: given }, context) => {
      const { workspace } = context;
      const path = given ? workspace.chosen(given) : unusedPath(workspace.projects, model.name);
      refuseExisting(path);
      createFile(path, { model, series });
      const summary = await openProject(path, context);
      const { project } = workspace;
      if (project) saveResult(project, fitStudy, fit, project);
      return summary;
    },
  ),
};
