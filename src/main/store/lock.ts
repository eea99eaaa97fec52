import Database from 'better-sqlite3';
import { rmSync, statSync } from 'node:fs';
import { errorCode } from './faults.ts';

export type Unlock = () => void;

/**
 * The right to edit a project: an operating-system lock on an empty file beside it, which SQLite takes portably
 * and which ends with the process however that ends. Undefined if someone else holds it.
 */
export function lockProject(path: string): Unlock | undefined {
  const lockPath = `${path}-lock`;
  const identity = (): bigint | undefined => statSync(lockPath, { bigint: true, throwIfNoEntry: false })?.ino;
  const holder = new Database(lockPath, { timeout: 0 });
  const opened = identity();
  try {
    holder.pragma('journal_mode = MEMORY');
    holder.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    holder.close();
    if (errorCode(error).startsWith('SQLITE_BUSY')) return undefined;
    throw error;
  }
  if (opened === undefined || identity() !== opened) {
    // The last holder removed the file between our opening and locking it.
    holder.close();
    return lockProject(path);
  }
  return () => {
    // Removed while still held, where the system allows, so that nobody locks a file that is about to go.
    if (process.platform === 'win32') holder.close();
    try {
      rmSync(lockPath, { force: true });
    } catch {
      // Someone has already taken it over, and will remove it.
    }
    holder.close();
  };
}
