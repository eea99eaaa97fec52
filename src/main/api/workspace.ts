import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { backUp, backUpBeforeUpgrade, needsBackup } from '../store/backups.ts';
import { openFile } from '../store/file.ts';
import { loadProject, type Project } from '../store/project.ts';
import { changeSettings, readSettings } from '../store/settings.ts';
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
  open(path: string, forReading: boolean, makeWay: () => Promise<void>): Promise<Project>;
  close(): void;
}

const RECENT_KEPT = 12;
const BACKUP_MILLISECONDS = 10 * 60_000;

export function createWorkspace(options: WorkspaceOptions, emit: Emit): Workspace {
  const { home, isChosen, remember } = options;
  let current: Project | undefined;

  let backupTimer: NodeJS.Timeout | undefined;

  /** A backup that fails must not stop the work that it is there to protect. */
  function backUpIfChanged(): void {
    try {
      if (current && !current.readOnly && needsBackup(home, current.file)) backUp(home, current.file);
    } catch (error) {
      log(home, `No backup was made: ${messageOf(error)}`);
    }
  }

  function replace(next?: Project): void {
    clearInterval(backupTimer);
    backUpIfChanged();
    current?.file.close();
    current = next;
    backUpIfChanged();
    if (next) backupTimer = setInterval(backUpIfChanged, BACKUP_MILLISECONDS).unref();
    emit('project.changed', { project: next?.summary(), model: true, series: true });
  }

  function load(path: string, forReading: boolean): Project {
    const file = openFile(path, {
      forReading,
      beforeMigration: (old) => backUpBeforeUpgrade(home, old),
      verify: verifyFile,
    });
    try {
      const project = loadProject(file, {
        edited: (change) => emit('project.changed', { ...change, project: project.summary() }),
        resultChanged: (change) => emit('results.changed', change),
      });
      return project;
    } catch (error) {
      file.close();
      throw error;
    }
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
    async open(path, forReading, makeWay) {
      const isOpen = existsSync(path) && current?.file.path === realpathSync(path);
      if (current && isOpen && !current.readOnly && !forReading) return current;
      const project = load(path, forReading);
      await makeWay();
      if (remember) {
        const entry = { path: project.file.path, opened: new Date().toISOString() };
        changeSettings(home, ({ recent }) => ({
          recent: [entry, ...recent.filter((other) => other.path !== entry.path)].slice(0, RECENT_KEPT),
        }));
      }
      replace(project);
      return project;
    },
    close() {
      if (current) replace();
    },
  };
}
