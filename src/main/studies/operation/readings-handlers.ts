import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { MILLISECONDS_PER_MINUTE, type Instant } from '../../../core/base/time.ts';
import type { Model } from '../../../core/engine/model.ts';
import {
  entrySchema,
  morningReadings,
  readingSheet,
  readTime,
  withSettled,
} from '../../../core/studies/operation/index.ts';
import { handler } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';

/** A project with no time zone keeps the time of the computer's own clock. */
function now({ timeZone }: Model): Instant {
  return Date.now() - (timeZone === undefined ? MILLISECONDS_PER_MINUTE * new Date().getTimezoneOffset() : 0);
}

const timeSchema = z.object({ time: z.string() });

export const readingsHandlers = {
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
