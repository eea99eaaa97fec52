import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { emptyModel, type Model } from '../../../core/project/contents.ts';
import { withFile } from '../../store/faults.ts';
import { createFile } from '../../store/file.ts';
import type { ProjectSummary } from '../../store/project.ts';
import { readSettings } from '../../store/settings.ts';
import { handler, noInput, type Context } from '../handler.ts';

export const pathSchema = z.string().min(1).max(4096);

export function projectName(path: string): string {
  return basename(path).replace(/\.headrace$/i, '');
}

export function unusedPath(folder: string, name: string): string {
  withFile(folder, () => mkdirSync(folder, { recursive: true }));
  const stem = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, ' ').trim() || 'Project';
  for (let count = 1; ; count++) {
    const path = join(folder, `${stem}${count > 1 ? ` ${count}` : ''}.headrace`);
    if (!existsSync(path)) return path;
  }
}

export async function openProject(path: string, context: Context, forReading = false): Promise<ProjectSummary> {
  const project = await context.workspace.open(path, forReading, () => context.calls.stopAll(context.signal));
  return project.summary();
}

export const projectHandlers = {
  'project.create': handler(
    z.object({ path: pathSchema.optional(), example: z.string().optional() }),
    (input, context) => {
      const { workspace } = context;
      const path = input.path ? workspace.chosen(input.path) : unusedPath(workspace.projects, 'Project');
      createFile(path, { model: emptyModel(projectName(path)), series: [] });
      return openProject(path, context);
    },
  ),
  'project.open': handler(z.object({ path: pathSchema, forReading: z.boolean().optional() }), (input, context) =>
    openProject(context.workspace.chosen(input.path), context, input.forReading),
  ),
  'project.close': handler(noInput, async (_, { workspace, calls, signal }) => {
    await calls.stopAll(signal);
    workspace.close();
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
  'project.undo': handler(noInput, (_, { project }) => project.undo()),
  'project.redo': handler(noInput, (_, { project }) => project.redo()),

  'model.get': handler(noInput, (_, { project }) => ({ model: project.model, revision: project.revision })),
  'model.set': handler(
    z.object({
      // The store checks it, and names what is wrong in the model's own terms.
      model: z.custom<Model>((value) => typeof value === 'object' && value !== null, 'Expected a model'),
      label: z.string(),
      mergeKey: z.string().optional(),
      origin: z.string().optional(),
    }),
    (edit, { project }) => project.edit(edit),
  ),
};
