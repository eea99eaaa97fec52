import Database from 'better-sqlite3';
import type { ProjectFile } from './file.ts';
import { writeWhole } from './whole-file.ts';

/** One compact file, consistent even while the project is being edited. Never overwrites. */
export function saveCopy({ database }: ProjectFile, path: string, withResults = true): void {
  writeWhole(path, 'new', (draft) => {
    database.prepare('VACUUM INTO ?').run(draft);
    if (withResults) return;
    const copy = new Database(draft);
    try {
      // Vacuuming also leaves no trace of the results in unused space.
      copy.exec('PRAGMA journal_mode = MEMORY; DELETE FROM results; VACUUM');
    } finally {
      copy.close();
    }
  });
}
