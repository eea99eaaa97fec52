import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { CancelledError } from '../../core/base/protocol.ts';
import { backUp, backUpBeforeUpgrade, needsBackup } from '../store/backups.ts';
import { openFile, type ProjectFile } from '../store/file.ts';
import { loadProject, type Project } from '../store/project.ts';
import { changeSettings, readSettings } from '../store/settings.ts';
import { atOnce, watched, type Watcher } from '../store/steps.ts';
import { verifyFile } from '../store/verify.ts';
import type { Emit } from './events.ts';
import { log } from './log.ts';

export interface WorkspaceOptions {
  /** The folder for settings, backups and the log. */
  readonly home: string;
  /** The folder for projects that the user gave no place. */
  readonly projects: string;
  /** Whether the user chose this path. Without it, as on the command line, every path is theirs. */
  readonly isChosen?: (path: string) => boolean;
  /** Whether opened projects join the recent ones. */
  readonly remember?: boolean;
}

/** Which project is open, and which files may be touched. */
export interface Workspace extends WorkspaceOptions {
  readonly project?: Project;
  /** The absolute path, if the user chose it now or earlier. */
  chosen(path: string): string;
  /** If the file is refused, the project that was open stays open. `makeWay` ends the work on that one. */
  open(path: string, forReading: boolean, makeWay: () => Promise<void>, watcher: Watcher): Promise<Project>;
  /** Cancelling only spares the wait for the backup. */
  close(watcher?: Watcher): Promise<void>;
}

const RECENT_KEPT = 12;
const BACKUP_MILLISECONDS = 10 * 60_000;

export function createWorkspace(options: WorkspaceOptions, emit: Emit, onLoad: (project: Project) => void): Workspace {
  const { home, isChosen, remember } = options;
  let current: Project | undefined;
  let opening = false;
  let backupTimer: NodeJS.Timeout | undefined;
  /** Backups, and the closing of a file after its last one, take turns. */
  let queue = Promise.resolve();

  /** A backup that fails must not stop the work that it is there to protect. */
  function backUpIfChanged(file: ProjectFile, watcher: Watcher): Promise<void> {
    return (queue = queue.then(async () => {
      try {
        if (!file.readOnly && needsBackup(home, file)) await watched('Backing up', backUp(home, file), watcher);
      } catch (error) {
        if (!(error instanceof CancelledError)) log(home, `No backup was made: ${messageOf(error)}`);
      }
    }));
  }

  async function replace(next: Project | undefined, watcher: Watcher): Promise<void> {
    const before = current?.file;
    current = next;
    clearInterval(backupTimer);
    if (next) backupTimer = setInterval(() => backUpIfChanged(next.file, {}), BACKUP_MILLISECONDS).unref();
    emit('project.changed', { project: next?.summary(), model: true, series: true });
    if (before) await (queue = backUpIfChanged(before, watcher).then(() => before.close()));
    // The window has been told, and need not wait. A command does, so that the backup is of the file as it came.
    if (next && next === current) await backUpIfChanged(next.file, watcher);
  }

  async function load(path: string, forReading: boolean, watcher: Watcher): Promise<Project> {
    await queue;
    const file = openFile(path, {
      forReading,
      beforeMigration: (old) => backUpBeforeUpgrade(home, old),
      verify: (migrated) => atOnce(verifyFile(migrated)),
    });
    try {
      const project = loadProject(file, await watched('Checking the file', verifyFile(file), watcher), {
        edited: (change) => emit('project.changed', { ...change, project: project.summary() }),
        resultChanged: (change) => emit('results.changed', change),
        logged: (change) => emit('log.changed', change),
      });
      onLoad(project);
      return project;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  function addToRecent(path: string): void {
    const entry = { path, opened: new Date().toISOString() };
    changeSettings(home, ({ recent }) => ({
      recent: [entry, ...recent.filter((other) => other.path !== path)].slice(0, RECENT_KEPT),
    }));
  }

  return {
    ...options,
    get project() {
      return current;
    },
    chosen(given) {
      const path = resolve(given);
      if (!isChosen || isChosen(path) || path === current?.file.path) return path;
      if (readSettings(home).recent.some((entry) => entry.path === path)) return path;
      throw new InputError(`${path} is not a project file that you chose.`);
    },
    async open(path, forReading, makeWay, watcher) {
      const isOpen = existsSync(path) && current?.file.path === realpathSync(path);
      if (current && isOpen && !current.readOnly && !forReading) return current;
      if (opening) throw new InputError('Another project is being opened. Wait for it, or cancel it.');
      opening = true;
      let project: Project;
      try {
        project = await load(path, forReading, watcher);
        await makeWay();
      } finally {
        opening = false;
      }
      if (remember) addToRecent(project.file.path);
      await replace(project, watcher);
      return project;
    },
    close: (watcher = {}) => (current ? replace(undefined, watcher) : queue),
  };
}
