import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { MILLISECONDS_PER_MINUTE, type Instant } from '../../../core/base/time.ts';
import type { Model } from '../../../core/engine/model.ts';
import {
  entrySchema,
  morningReadings,
  readingSheet,
  readTime,
  usualMorning,
  withSettled,
} from '../../../core/studies/operation/index.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { today } from '../../api/today.ts';
import { share } from '../../jobs/shared.ts';
import { importDestination } from '../../workbench/data/files-handlers.ts';
import { scanFolder } from './arrived-files.ts';

/** A project with no time zone keeps the time of the computer's own clock. */
function now({ timeZone }: Model): Instant {
  return Date.now() - (timeZone === undefined ? MILLISECONDS_PER_MINUTE * new Date().getTimezoneOffset() : 0);
}

const timeSchema = z.object({ time: z.string() });

const folderSchema = z.object({
  /** In place of the project's. Accepting makes it the project's. */
  folder: z.string().min(1).optional(),
  accept: z.boolean().default(false),
  /** The `signatures` of the summary that is accepted, so that no later file goes in unseen. */
  only: z.array(z.string()).optional(),
  questioned: z.enum(['confirm', 'omit']).optional(),
  revises: z.boolean().optional(),
});

export const readingsHandlers = {
  'readings.usualMorning': handler(noInput, (_, { project }) => ({
    date: usualMorning(project, now(project.model)),
    today: today(),
  })),

  'readings.folder': job('Reading the folder', folderSchema, async ({ folder, accept, only, ...choices }, context) => {
    const { project } = context;
    const { model, series, revision } = project;
    const path = folder ?? model.readingsFolder?.path;
    if (path === undefined) throw new InputError('The project names no folder for its readings.');
    const scan = scanFolder(project.summary().path, path, model.readingsFolder?.read ?? []);
    const fresh = scan.fresh.filter(({ signature }) => only?.includes(signature) ?? true);
    const task = {
      model: share(model),
      series: share(series),
      files: fresh,
      destination: importDestination(project),
      choices,
    };
    const {
      series: changed,
      observations,
      ...summary
    } = await context.workers(1).run('readings.arrivals', task, context.progress);
    // A file that was not understood is tried again, since its kind may have been imported by then.
    const signatures = fresh.flatMap(({ signature }, at) => (summary.files[at].outcome === 'left' ? [] : signature));
    const isStored = accept && summary.questions.length === 0;
    if (isStored) {
      if (project.revision !== revision)
        throw new InputError('The project was changed while the folder was read. Read it again.');
      const named = { ...model, readingsFolder: { path, read: [...scan.stillThere, ...signatures] } };
      project.edit({
        label: 'Accept the new files',
        ...withSettled({ model: named, series }, { series: changed, observations }),
      });
    }
    return {
      ...summary,
      files: [...summary.files, ...scan.unread],
      signatures,
      isStored,
      changed: changed.map(({ name }) => name),
      warnings: [...scan.warnings, ...summary.warnings],
    };
  }),

  /** What the record holds for a date or a time. */
  'readings.morning': handler(timeSchema, ({ time }, { project }) => morningReadings(project, time)),
  /** The rows of the form. */
  'readings.rows': handler(timeSchema, ({ time }, { project }) => ({
    time,
    rows: readingSheet(project, readTime(project.model, time)),
  })),

  /** All of them or, while there is a question, none. */
  'readings.enter': handler(
    entrySchema.extend({ dryRun: z.boolean().optional() }),
    async ({ dryRun, ...entry }, { project, interactive }) => {
      const { model, series, revision } = project;
      const task = { model: share(model), series: share(series), entry, now: now(model) };
      const { questions, morning, unrecorded, warnings, ...settled } = await interactive.run('readings.enter', task);
      const isStored = questions.length === 0 && !dryRun;
      if (isStored && project.revision !== revision)
        throw new InputError('The project was changed while the readings were checked. Enter them again.');
      if (isStored && settled.series.length > 0)
        project.edit({ label: `Enter the readings of ${morning.time}`, ...withSettled({ model, series }, settled) });
      const changed = settled.series.map(({ name }) => name);
      return { time: morning.time, isStored, questions, readings: morning.readings, unrecorded, changed, warnings };
    },
  ),
};
