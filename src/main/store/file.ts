import Database from 'better-sqlite3';
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { parseModel, type Contents } from '../../core/engine/model.ts';
import { errorCode, damaged, notAProject, withFile } from './faults.ts';
import {
  APPLICATION_ID,
  readFormatNumber,
  hasOnlyOurTables,
  isReadableUnmigrated,
  migrate,
  MIGRATIONS,
  type Migration,
} from './format.ts';
import { holdToLimit } from './limits.ts';
import { lockProject, type Unlock } from './lock.ts';
import { CURRENT, writeState } from './states.ts';
import { writeWhole } from './whole-file.ts';

export interface ProjectFile {
  readonly path: string;
  readonly database: Database.Database;
  /** Why it cannot be edited, as a sentence. */
  readonly readOnly?: string;
  /** The format that it had when it was opened. */
  readonly formatFound?: number;
  close(): void;
}

export interface OpenOptions {
  /** Take no lock and write nothing. */
  readonly forReading?: boolean;
  /** Called once the file is known to be sound, before anything is written to it. */
  readonly beforeMigration?: (file: ProjectFile) => void;
  /** Called on the migrated file. If it throws, the migration is rolled back. */
  readonly verify?: (file: ProjectFile) => void;
  readonly migrations?: readonly Migration[];
}

const BUSY_MILLISECONDS = 3000;

function isWritable(path: string): boolean {
  try {
    for (const place of [path, dirname(path)]) accessSync(place, constants.W_OK);
    // An administrator may write to anything, but a file marked read-only was marked for a reason.
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function refuseUnsound(database: Database.Database, path: string, migrations: readonly Migration[]): void {
  if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw notAProject(path);
  const format = readFormatNumber(database);
  if (format > migrations.length) {
    throw new InputError(
      `${path} was saved by a newer version of Headrace (format ${format}; this one reads up to ${migrations.length}). Update Headrace to open it.`,
    );
  }
  if (format < 1 || !hasOnlyOurTables(database, migrations)) {
    throw damaged(path, 'it has tables, views or triggers that Headrace did not write, or lacks some that it did');
  }
  if (statSync(path).size < sizeInBytes(database) || database.pragma('integrity_check(1)', { simple: true }) !== 'ok') {
    throw damaged(path, 'part of it is missing or overwritten');
  }
}

function sizeInBytes(database: Database.Database): number {
  const read = (name: string): number => Number(database.pragma(name, { simple: true }));
  return read('page_count') * read('page_size');
}

function anotherProgramIsWriting(database: Database.Database): boolean {
  try {
    database.exec('PRAGMA busy_timeout = 0; BEGIN IMMEDIATE; ROLLBACK');
    return false;
  } catch (error) {
    if (errorCode(error).startsWith('SQLITE_BUSY')) return true;
    throw error;
  } finally {
    database.pragma(`busy_timeout = ${BUSY_MILLISECONDS}`);
  }
}

/** A file of an older format that may not be changed is migrated in memory. */
function migratedCopy(database: Database.Database, migrations: readonly Migration[]): Database.Database {
  const copy = new Database(database.serialize());
  database.close();
  migrate(copy, migrations);
  return copy;
}

function realFile(chosenPath: string): string {
  const status = statSync(chosenPath, { throwIfNoEntry: false });
  if (!status) throw new InputError(`${chosenPath} does not exist.`);
  if (!status.isFile()) throw new InputError(`${chosenPath} is not a file.`);
  if (status.size === 0) throw damaged(chosenPath, 'it is empty');
  holdToLimit('file', status.size);
  accessSync(chosenPath, constants.R_OK);
  return realpathSync(chosenPath);
}

/** Opens a file that nobody has vouched for. One that is refused keeps every byte. */
export function openFile(chosenPath: string, options: OpenOptions = {}): ProjectFile {
  const { forReading, beforeMigration, verify, migrations = MIGRATIONS } = options;
  return withFile(chosenPath, () => {
    const path = realFile(chosenPath);
    const writable = isWritable(path);
    // Even a reader needs write access to roll back what a killed process left half done.
    let database = new Database(path, { readonly: !writable, fileMustExist: true, timeout: BUSY_MILLISECONDS });
    let unlock: Unlock | undefined;
    const close = (): void => {
      database.close();
      unlock?.();
      unlock = undefined;
    };
    function whyReadOnly(): string | undefined {
      if (forReading) return `${path} was opened for reading only.`;
      if (!writable) return `${path} is read-only, or in a read-only folder.`;
      try {
        unlock = lockProject(path);
      } catch (error) {
        return `${path} is open for reading, because ${path}-lock cannot be used (${messageOf(error)}).`;
      }
      if (!unlock) return `${path} is open in another Headrace window or command.`;
      if (!anotherProgramIsWriting(database)) return undefined;
      unlock();
      unlock = undefined;
      return `${path} is locked by another program.`;
    }
    try {
      database.exec('PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA synchronous = EXTRA');
      database.transaction(() => refuseUnsound(database, path, migrations))();
      const [readOnly, formatFound] = [whyReadOnly(), readFormatNumber(database)];
      if (readOnly && !isReadableUnmigrated(database, migrations)) database = migratedCopy(database, migrations);
      const file = { path, database, readOnly, formatFound, close };
      if (!readOnly && readFormatNumber(database) < migrations.length) {
        beforeMigration?.(file);
        database.transaction(() => {
          migrate(database, migrations);
          verify?.(file);
        })();
      }
      // A process killed as it began to write leaves an empty journal, which SQLite removes on this change of mode.
      if (!readOnly) database.exec('PRAGMA journal_mode = PERSIST; PRAGMA journal_mode = DELETE');
      return file;
    } catch (error) {
      close();
      // Our own statements are sound, so it is the file that SQLite cannot make sense of.
      throw errorCode(error) === 'SQLITE_ERROR' ? damaged(path, messageOf(error)) : error;
    }
  });
}

/** The empty tables of a format, in a file that is thrown away if anything fails and so needs no journal. */
export function openDraft(draft: string, format = MIGRATIONS.length): Database.Database {
  const database = new Database(draft);
  try {
    database.exec('PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF');
    migrate(database, MIGRATIONS.slice(0, format));
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Never overwrites, and leaves nothing behind if it fails. */
export function createFile(path: string, { model, series }: Contents): void {
  writeWhole(path, 'new', (draft) => {
    const database = openDraft(draft);
    try {
      database.transaction(() =>
        writeState(database, CURRENT, '', { model: parseModel(model), series, revision: 0 }),
      )();
    } finally {
      database.close();
    }
  });
}

/** One transaction, on the disk when this returns. */
export function writeTo<Result>({ path, database, readOnly }: ProjectFile, work: () => Result): Result {
  if (readOnly) throw new InputError(`${readOnly} It cannot be changed here: save a copy to work on.`);
  const transaction = database.transaction(() => {
    const result = work();
    holdToLimit('file', sizeInBytes(database));
    return result;
  });
  return withFile(path, () => transaction.immediate());
}

/** One consistent view, even while another process edits. */
export function readFrom<Result>({ path, database }: ProjectFile, work: () => Result): Result {
  return withFile(path, database.transaction(work));
}
