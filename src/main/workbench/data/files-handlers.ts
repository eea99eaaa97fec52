import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { fileSchema, type FileContent } from '../../../core/base/protocol.ts';
import { findByName, writeTick } from '../../../core/base/series.ts';
import { aboutNotes, outputTableSchema } from '../../../core/base/tables.ts';
import { isUnderADay, toDay } from '../../../core/base/time.ts';
import { choose, listSubjects, namesUsedBy } from '../../../core/engine/model.ts';
import {
  choicesSchema,
  describeFiles,
  enforceFileSizes,
  hintsSchema,
  OFFERED,
  seriesFormatSchema,
  tableFormatSchema,
  type Destination,
  type Hints,
} from '../../../core/exchange/formats.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';
import { outdatedForecasts } from './series-handlers.ts';

const readingSchema = z.object({
  file: fileSchema,
  moreFiles: z.array(fileSchema).default([]),
  hints: hintsSchema.default({}),
});
const importSchema = readingSchema.extend({ choices: choicesSchema.default({}) });

export function importDestination({ model, series }: Project): Omit<Destination, 'series'> {
  const derived = model.derivedSeries.map(({ name }) => name);
  const used = [...namesUsedBy(listSubjects(model), model.parameters, 'series')].filter(
    (name) => name !== '' && !derived.includes(name),
  );
  return {
    used: [...new Set(used.map((name) => findByName(series, name)?.name ?? name))],
    derived,
    periods: model.periods.map(({ name, start, end }) => ({ name, first: toDay(start), last: toDay(end) })),
    units: model.units,
    timeZone: model.timeZone,
  };
}

/** A project that runs at a step under a day keeps a file's own, unless it is told otherwise. */
function hintsFor({ model }: Project, { hints, choices }: z.infer<typeof importSchema>): Hints {
  const keepStep = hints.keepStep ?? (choices.asBefore ? undefined : isUnderADay(model.step));
  return { ...hints, keepStep, projectZone: model.timeZone };
}

/** Refuses files that are too large before they are copied to a worker. */
function checked<Input extends z.infer<typeof readingSchema>>({
  file,
  moreFiles,
  ...rest
}: Input): Omit<Input, 'file' | 'moreFiles'> & { files: FileContent[] } {
  const files = [file, ...moreFiles];
  enforceFileSizes(files.map(({ bytes }) => bytes));
  return { ...rest, files };
}

export const dataFileHandlers = {
  'data.formats': handler(noInput, () => OFFERED),

  'data.inspect': job('Reading a file', readingSchema, (input, { workers, progress }) =>
    workers(1).run('data.inspect', checked(input), progress),
  ),

  'data.paths': job('Reading a file', readingSchema, (input, { workers }) =>
    workers(1).run('data.paths', checked(input)),
  ),

  /** For each file, the stored series that it continues. */
  'data.recognise': handler(readingSchema, (input, { project, workers, progress }) =>
    workers(1).run(
      'data.recognise',
      { ...checked(input), hints: { projectZone: project.model.timeZone }, series: share(project.series) },
      progress,
    ),
  ),

  'data.preview': handler(importSchema, (input, { project, workers, progress }) =>
    workers(1).run(
      'data.preview',
      {
        ...checked(input),
        hints: { ...hintsFor(project, input), browsing: !input.choices.asBefore },
        destination: importDestination(project),
        series: share(project.series),
      },
      progress,
    ),
  ),

  'data.import': job(
    'Importing',
    importSchema.extend({ dryRun: z.boolean().optional() }),
    async (input, { project, workers, progress }) => {
      const before = project.series;
      const task = {
        ...checked(input),
        hints: hintsFor(project, input),
        destination: importDestination(project),
        series: share(project.series),
      };
      const { columns, warnings } = await workers(1).run('data.plan', task, progress);
      if (columns.length === 0) throw new InputError('No column is left to import.');
      const changed = columns.find(
        ({ target }) =>
          project.series.find(({ name }) => name === target) !== before.find(({ name }) => name === target),
      );
      if (changed) throw new InputError(`“${changed.target}” was changed while the file was read. Try again.`);
      const all = new Map(
        [...project.series, ...columns.map(({ series }) => series)].map((series) => [series.name, series]),
      );
      if (!input.dryRun)
        project.edit({
          label: `Import ${describeFiles(task.files.map(({ name }) => name))}`,
          series: [...all.values()],
        });
      return {
        series: columns.map(({ column, stored, replaces, merges = false, overlap }) => ({
          ...stored,
          column,
          replaced: replaces,
          merged: merges,
          overlap: overlap && {
            ...overlap,
            differences: overlap.differences.map(({ day, ...rest }) => ({
              date: writeTick(stored, day, project.model.timeZone),
              ...rest,
            })),
          },
        })),
        warnings: [...columns.flatMap(({ series }) => outdatedForecasts(project, series.name)), ...warnings],
      };
    },
  ),

  'data.exportSeries': job(
    'Exporting',
    z.object({
      names: z.array(z.string()).optional(),
      format: seriesFormatSchema,
      step: z.enum(['day', 'month']).optional(),
      units: z.enum(['si', 'us']).optional(),
      /** A workbook says what it is of in any case, on a sheet of its own. */
      about: z.boolean().optional(),
    }),
    async ({ names, format, step, units, about }, { project, workers }): Promise<FileContent> => {
      const series = names ? [...new Set(names.map((name) => choose(project.series, name, 'series')))] : project.series;
      const bytes = await workers(1).run('data.writeSeries', {
        series,
        timeZone: project.model.timeZone,
        format,
        step,
        units: units ?? project.model.units,
        notes:
          about || format === 'xlsx' ? aboutNotes({ title: 'Series', project: project.model.name, series }) : undefined,
      });
      return { name: `${series.length === 1 ? series[0].name : project.model.name}.${format}`, bytes };
    },
  ),

  'data.exportTable': job(
    'Exporting',
    z.object({ table: outputTableSchema, format: tableFormatSchema }),
    async (input, { workers }): Promise<FileContent> => ({
      name: `${input.table.name}.${input.format}`,
      bytes: await workers(1).run('data.writeTable', input),
    }),
  ),
};
