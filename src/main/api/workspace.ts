import { resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { openFile } from '../store/file.ts';
import { loadProject, type Project } from '../store/project.ts';
import { changeSettings, readSettings } from '../store/settings.ts';
import type { Emit } from './events.ts';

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

export function createWorkspace(options: WorkspaceOptions, emit: Emit): Workspace {
  const { home, isChosen, remember } = options;
  let current: Project | undefined;

  function replace(next?: Project): void {
    current?.file.close();
    current = next;
    emit('project.changed', { project: next?.summary(), model: true, series: true });
  }

  function load(path: string, forReading: boolean): Project {
    const file = openFile(path, { forReading });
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
      if (!isChosen || isChosen(path) || readSettings(home).recent.some((entry) => entry.path === path)) return path;
      throw new InputError(`${path} is not a project file that you chose.`);
    },
    async open(path, forReading, makeWay) {
      if (current?.file.path === path && !current.readOnly && !forReading) return current;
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
