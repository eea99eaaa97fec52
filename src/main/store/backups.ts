import Database from 'better-sqlite3';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { backupFolder, claimFolder, isClaimed, noteOrigin } from './backup-folder.ts';
import { saveCopy } from './copy.ts';
import { openFile, type ProjectFile } from './file.ts';
import { readFormatNumber } from './format.ts';
import { carryLogOver } from './logbook.ts';
import { atOnce, type Steps } from './steps.ts';
import { readProject } from './verify.ts';

export interface Backup {
  readonly id: string;
  readonly path: string;
  /** ISO time. */
  readonly saved: string;
  readonly bytes: number;
  /** Taken before an upgrade of the file's format, and never rotated out. */
  readonly beforeUpgrade: boolean;
}

const NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3})Z(-format-\d+)?\.headrace$/;

/** The newest backup of each of so many moments, days and months, which are prefixes of its time. */
const KEPT = [
  { count: 5, prefix: Infinity },
  { count: 7, prefix: 'YYYY-MM-DD'.length },
  { count: 6, prefix: 'YYYY-MM'.length },
];

/** Newest first. */
export function listBackups(home: string, project: string): Backup[] {
  const folder = backupFolder(home, project);
  const names = existsSync(folder) ? readdirSync(folder).sort().reverse() : [];
  return names.flatMap((id) => {
    const [, hour, minute, second, fraction, format] = NAME.exec(id) ?? [];
    if (!hour) return [];
    const path = join(folder, id);
    const saved = `${hour}:${minute}:${second}.${fraction}Z`;
    return { id, path, saved, bytes: statSync(path).size, beforeUpgrade: format !== undefined };
  });
}

export function* newestGoodBackup(home: string, project: string): Steps<Backup | undefined> {
  for (const backup of listBackups(home, project)) {
    try {
      yield* readProject(backup.path);
      return backup;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** Even one that is cut short, or otherwise refused as a project. */
function openForSalvage(project: string): Database.Database | undefined {
  let database: Database.Database | undefined;
  try {
    database = new Database(project, { readonly: true, fileMustExist: true }).unsafeMode();
    // With a writable schema, SQLite reads a file that is shorter than its header says.
    return database.exec('PRAGMA writable_schema = ON; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON');
  } catch {
    database?.close();
    return undefined;
  }
}

/** The copy also gets what has been logged in `project` since, as far as that can still be read. */
export function* copyBackup({ path }: Backup, to: string, project: string): Steps {
  const file = openFile(path, { forReading: true });
  const later = openForSalvage(project);
  try {
    yield* saveCopy(file, to, true, later && ((copy) => carryLogOver(later, copy)));
  } finally {
    later?.close();
    file.close();
  }
}

function* write(home: string, file: ProjectFile, suffix: string, now: Date): Steps {
  const folder = claimFolder(home, file.path);
  // What a killed process left half written. Only the holder of the project's lock comes here.
  for (const name of readdirSync(folder)) if (name.includes('.part')) rmSync(join(folder, name), { force: true });
  yield* saveCopy(file, join(folder, `${now.toISOString().replace(/[:.]/g, '-')}${suffix}.headrace`));
  noteOrigin(home, file.path);
}

export function backUpBeforeUpgrade(home: string, file: ProjectFile): void {
  atOnce(write(home, file, `-format-${readFormatNumber(file.database)}`, new Date()));
}

export function* backUp(home: string, file: ProjectFile, now = new Date()): Steps {
  yield* write(home, file, '', now);
  const rotating = listBackups(home, file.path).filter(({ beforeUpgrade }) => !beforeUpgrade);
  const kept = KEPT.flatMap(({ count, prefix }) =>
    [...Map.groupBy(rotating, ({ saved }) => saved.slice(0, prefix)).values()]
      .slice(0, count)
      .map(([newest]) => newest),
  );
  for (const backup of rotating) if (!kept.includes(backup)) rmSync(backup.path, { force: true });
}

/** Whether the file has been written, moved, or replaced by another, since its newest backup. */
export function needsBackup(home: string, { path }: ProjectFile): boolean {
  const [newest] = listBackups(home, path);
  return !newest || !isClaimed(home, path) || statSync(path).ctimeMs >= Date.parse(newest.saved) + 1;
}
