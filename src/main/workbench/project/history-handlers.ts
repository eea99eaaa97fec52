import { dirname } from 'node:path';
import { z } from 'zod';
import { describeProblem, InputError } from '../../../core/base/errors.ts';
import { checkModel, type Contents } from '../../../core/engine/model.ts';
import { differenceBetween, listOffers, selectionSchema, takeFrom } from '../../../core/exchange/project.ts';
import { handler, job, noInput, type Context } from '../../api/handler.ts';
import { copyBackup, listBackups, newestGoodBackup, type Backup } from '../../store/backups.ts';
import { watched } from '../../store/steps.ts';
import { readProject } from '../../store/verify.ts';
import { listVersions, readVersion, removeVersion, restoreVersion, saveVersion } from '../../store/versions.ts';
import { openProject, pathSchema, projectName, unusedPath } from './handlers.ts';

const named = z.object({ name: z.string() });
const ofProject = z.object({ path: pathSchema });

function readOther(path: string, context: Context): Promise<Contents> {
  return watched(`Reading ${projectName(path)}`, readProject(context.workspace.chosen(path)), context);
}

/** The one with that id, or else the newest that is whole. */
async function goodBackup(path: string, id: string | undefined, context: Context): Promise<Backup | undefined> {
  const { home } = context.workspace;
  if (id === undefined) return watched('Checking the backups', newestGoodBackup(home, path), context);
  const backup = listBackups(home, path).find((each) => each.id === id);
  if (backup) await watched('Checking the backup', readProject(backup.path), context);
  return backup;
}

export const historyHandlers = {
  'versions.list': handler(noInput, (_, { project }) => listVersions(project.file)),
  'versions.save': handler(named, ({ name }, { project }) => {
    if (!name.trim() || name.length > 200) throw new InputError('A version needs a name of 1 to 200 characters.');
    saveVersion(project, name.trim());
  }),
  'versions.restore': job('Restoring a version', named, ({ name }, context) =>
    watched('Reading the version', restoreVersion(context.project, name), context),
  ),
  'versions.remove': handler(named, ({ name }, { project }) => removeVersion(project.file, name)),
  /** A side with no name is the project as it is now. */
  'versions.compare': handler(
    z.object({ from: z.string().optional(), to: z.string().optional() }),
    async (input, context) => {
      const { project } = context;
      const side = (name?: string): Contents | Promise<Contents> =>
        name === undefined ? project : watched('Reading the version', readVersion(project, name), context);
      const [from, to] = [await side(input.from), await side(input.to)];
      return differenceBetween(from, to, project.model.units);
    },
  ),

  'other.offers': handler(ofProject, async ({ path }, context) => listOffers(await readOther(path, context))),
  /** Says what changes and what would no longer run. A preview changes nothing. */
  'other.take': handler(
    ofProject.extend({ selection: selectionSchema, preview: z.boolean().optional() }),
    async (input, context) => {
      const { project } = context;
      const { model, series, notes } = takeFrom(project, await readOther(input.path, context), input.selection);
      const differences = differenceBetween(project, { model, series });
      const known = new Set(checkModel(project.model, project.series).map(describeProblem));
      const problems = checkModel(model, series)
        .map(describeProblem)
        .filter((problem) => !known.has(problem));
      if (!input.preview && differences.length > 0)
        project.edit({ label: `Take from ${projectName(input.path)}`, model, series });
      return { differences, warnings: [...notes, ...problems] };
    },
  ),

  'backups.list': handler(ofProject, ({ path }, { workspace }) => listBackups(workspace.home, workspace.chosen(path))),
  'backups.newestGood': job('Looking for a backup', ofProject, ({ path }, context) =>
    goodBackup(context.workspace.chosen(path), undefined, context),
  ),
  /** Copies a backup to a new file, beside the project unless told where, and opens that. The project is not touched. */
  'backups.recover': job(
    'Opening a backup',
    ofProject.extend({ id: z.string().optional(), to: pathSchema.optional() }),
    async (input, context) => {
      const { chosen } = context.workspace;
      const path = chosen(input.path);
      const backup = await goodBackup(path, input.id, context);
      if (!backup) throw new InputError(`This computer has no ${input.id ? 'such' : 'good'} backup of ${path}.`);
      const copy = input.to ? chosen(input.to) : unusedPath(dirname(path), `${projectName(path)} recovered`);
      await watched('Copying the backup', copyBackup(backup, copy, path), context);
      return openProject(copy, context);
    },
  ),
};
