import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError, refuseProblems, type Problem } from '../../../core/base/errors.ts';
import { DamagedError, fileSchema, safeFileName } from '../../../core/base/protocol.ts';
import {
  checkModel,
  emptyModel,
  modelSchema,
  withChanges,
  type Contents,
  type Model,
} from '../../../core/engine/model.ts';
import { checkByTrial } from '../../../core/engine/runs.ts';
import { readContents } from '../../../core/exchange/project.ts';
import { handler, job, noInput, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { saveCopy } from '../../store/copy.ts';
import { exampleSettings, listExamples, loadExample } from '../../store/examples.ts';
import { withFile } from '../../store/faults.ts';
import { createFile } from '../../store/file.ts';
import type { Project, ProjectSummary } from '../../store/project.ts';
import { readSettings } from '../../store/settings.ts';
import { watched } from '../../store/steps.ts';
import { findLogDamage, readProject } from '../../store/verify.ts';
import { refuseExisting } from '../../store/whole-file.ts';
import { defineSettings } from '../../../core/studies/study.ts';
import { rememberSettings } from '../results/saved.ts';

const editShape = { label: z.string(), mergeKey: z.string().optional(), origin: z.string().optional() };

export const pathSchema = z.string().min(1).max(4096);

export function projectName(path: string): string {
  return basename(path).replace(/\.headrace$/i, '');
}

export function unusedPath(folder: string, name: string): string {
  withFile(folder, () => mkdirSync(folder, { recursive: true }));
  const stem = safeFileName(name).slice(0, 80);
  for (let count = 1; ; count++) {
    const path = join(folder, `${stem}${count > 1 ? ` ${count}` : ''}.headrace`);
    if (!existsSync(path)) return path;
  }
}

function open(path: string, context: Context, forReading: boolean): Promise<Project> {
  return context.workspace.open(path, forReading, () => context.calls.stopAll(context.signal), context);
}

export async function openProject(path: string, context: Context, forReading = false): Promise<ProjectSummary> {
  return (await open(path, context, forReading)).summary();
}

const startSchema = z.object({
  example: z.string().optional(),
  from: fileSchema.optional(),
  /** Accept from a file a model that is well formed but cannot run yet. */
  unfinished: z.boolean().optional(),
});

function startingContents({ example, from, unfinished }: z.infer<typeof startSchema>, name: string): Contents {
  if (example !== undefined) return loadExample(example);
  if (!from) return { model: emptyModel(name), series: [] };
  const contents = readContents(from.bytes, from.name);
  if (!unfinished) refuseProblems(checkModel(contents.model, contents.series));
  return contents;
}

export const projectHandlers = {
  'project.examples': handler(noInput, listExamples),
  /** Without a path, the project goes into the user's Headrace folder under a name that is free. */
  'project.create': job(
    'Creating a project',
    startSchema.extend({ path: pathSchema.optional() }),
    async ({ path: given, ...start }, context) => {
      const { workspace } = context;
      const chosen = given && workspace.chosen(given);
      if (chosen) refuseExisting(chosen);
      const contents = startingContents(start, chosen ? projectName(chosen) : 'Project');
      const path = chosen || unusedPath(workspace.projects, contents.model.name);
      createFile(path, contents);
      const project = await open(path, context, false);
      for (const [kind, settings] of Object.entries(start.example ? exampleSettings(start.example) : {}))
        rememberSettings(project, defineSettings({ kind, schema: z.unknown() }), settings);
      return project.summary();
    },
  ),
  'project.open': job(
    'Opening a project',
    z.object({ path: pathSchema, forReading: z.boolean().optional() }),
    (input, context) => openProject(context.workspace.chosen(input.path), context, input.forReading),
  ),
  'project.close': job('Closing the project', noInput, async (_, context) => {
    await context.calls.stopAll(context.signal);
    await context.workspace.close(context);
  }),
  'project.current': handler(noInput, (_, { workspace }) => workspace.project?.summary()),
  'project.recent': handler(noInput, (_, { workspace }) =>
    readSettings(workspace.home).recent.map(({ path, opened }) => ({
      path,
      opened,
      name: projectName(path),
      missing: !existsSync(path),
    })),
  ),
  'project.export': job('Exporting', noInput, async (_, { project, workers }) => ({
    name: `${projectName(project.file.path)}.json`,
    bytes: await workers(1).run('data.writeText', { model: project.model, series: share(project.series) }),
  })),
  'project.saveCopy': job(
    'Saving a copy',
    z.object({ path: pathSchema, results: z.boolean() }),
    async (input, context) => {
      const path = context.workspace.chosen(input.path);
      await watched('Copying', saveCopy(context.project.file, path, input.results), context);
      return { path, bytes: statSync(path).size };
    },
  ),
  /** The whole file, then the model. What stops the file from opening is a problem too, not an error. */
  'project.check': job('Checking a project', z.object({ path: pathSchema }), async ({ path }, context) => {
    const chosen = context.workspace.chosen(path);
    try {
      const { model, series } = await watched('Checking the file', readProject(chosen, true), context);
      const message = await watched('Checking the log', findLogDamage(chosen), context);
      const ofLog: Problem[] = message === undefined ? [] : [{ where: 'Log', message }];
      return { problems: [...ofLog, ...checkByTrial(model, series)], damaged: false };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problems: Problem[] = [{ where: 'Project file', message: error.message }];
      return { problems, damaged: error instanceof DamagedError };
    }
  }),
  'project.undo': handler(noInput, (_, { project }) => project.undo()),
  'project.redo': handler(noInput, (_, { project }) => project.redo()),

  'model.get': handler(noInput, (_, { project }) => ({ model: project.model, revision: project.revision })),
  'model.set': handler(
    z.object({
      // The store checks it, and names what is wrong in the model's own terms.
      model: z.custom<Model>((value) => typeof value === 'object' && value !== null, 'Expected a model'),
      ...editShape,
    }),
    (edit, { project }) => project.edit(edit),
  ),
  'model.change': handler(
    z.object({
      changes: z.array(
        z.object({ part: modelSchema.keyof(), before: z.unknown().optional(), after: z.unknown().optional() }),
      ),
      ...editShape,
    }),
    ({ changes, ...edit }, { project }) =>
      project.edit({ ...edit, model: withChanges(project.model, changes, edit.label) }),
  ),
};
