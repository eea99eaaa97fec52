import { dirname } from 'node:path';
import { z } from 'zod';
import { describeProblem, InputError } from '../../../core/errors.ts';
import { checkModel } from '../../../core/model/check.ts';
import { differenceBetween } from '../../../core/project/difference.ts';
import { offersOf, selectionSchema, takeFrom } from '../../../core/project/take.ts';
import { listBackups, newestGoodBackup } from '../../store/backups.ts';
import { saveCopy } from '../../store/copy.ts';
import { inspectProject } from '../../store/verify.ts';
import { listVersions, readVersion, removeVersion, restoreVersion, saveVersion } from '../../store/versions.ts';
import { handler, noInput } from '../handler.ts';
import { openProject, pathSchema, projectName, unusedPath } from './project.ts';

const named = z.object({ name: z.string() });
const ofProject = z.object({ path: pathSchema });

export const historyHandlers = {
  'versions.list': handler(noInput, (_, { project }) => listVersions(project.file)),
  'versions.save': handler(named, ({ name }, { project }) => {
    if (!name.trim() || name.length > 200) throw new InputError('A version needs a name of 1 to 200 characters.');
    saveVersion(project, name.trim());
  }),
  'versions.restore': handler(named, ({ name }, { project }) => restoreVersion(project, name)),
  'versions.remove': handler(named, ({ name }, { project }) => removeVersion(project.file, name)),
  /** A side with no name is the project as it is now. */
  'versions.compare': handler(
    z.object({ from: z.string().optional(), to: z.string().optional() }),
    (input, { project }) => {
      const [from, to] = [input.from, input.to].map((name) =>
        name === undefined ? project : readVersion(project.file, name),
      );
      return differenceBetween(from, to, project.model.units);
    },
  ),

  'other.offers': handler(ofProject, ({ path }, { workspace }) => inspectProject(workspace.chosen(path), offersOf)),
  /** Says what changes and what would no longer run. A preview changes nothing. */
  'other.take': handler(
    ofProject.extend({ selection: selectionSchema, preview: z.boolean().optional() }),
    (input, context) => {
      const { project, workspace } = context;
      const { model, series, notes } = inspectProject(workspace.chosen(input.path), (other) =>
        takeFrom(project, other, input.selection),
      );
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
  'backups.newestGood': handler(ofProject, ({ path }, { workspace }) =>
    newestGoodBackup(workspace.home, workspace.chosen(path)),
  ),
  /** Copies a backup to a new file, beside the project unless told where, and opens that. The project is not touched. */
  'backups.recover': handler(
    ofProject.extend({ id: z.string().optional(), to: pathSchema.optional() }),
    (input, context) => {
      const { home, chosen } = context.workspace;
      const path = chosen(input.path);
      const backup = input.id
        ? listBackups(home, path).find(({ id }) => id === input.id)
        : newestGoodBackup(home, path);
      if (!backup) throw new InputError(`This computer has no ${input.id ? 'such' : 'good'} backup of ${path}.`);
      const copy = input.to ? chosen(input.to) : unusedPath(dirname(path), `${projectName(path)} recovered`);
      inspectProject(backup.path, (_, file) => saveCopy(file, copy));
      return openProject(copy, context);
    },
  ),
};
