import type { Database } from 'better-sqlite3';
import { openDraft, readFrom, type ProjectFile } from './file.ts';
import { hasLogTable, readFormatNumber } from './format.ts';
import { atOnce, inTurn, type Steps } from './steps.ts';
import { writeWholeInSteps } from './whole-file.ts';

/** Each row by its number and all its fields but the blobs, for which their checksums stand. */
function listRows(database: Database, table: string): Map<string, { id: number; size: number }> {
  const columns = database.pragma(`table_info(${table})`) as { name: string; type: string }[];
  const fields = columns.filter(({ type }) => type !== 'BLOB').map(({ name }) => name);
  const size = columns.map(({ name }) => `octet_length(${name})`).join(' + ');
  const query = `SELECT json_array(rowid, ${fields.join()}) AS key, rowid AS id, ${size} AS size FROM ${table}`;
  const rows = database.prepare<[], { key: string; id: number; size: number }>(query).all();
  return new Map(rows.map(({ key, ...row }) => [key, row]));
}

/** Brings the copy's tables up to date, a row at a time. */
function catchUp(file: ProjectFile, copy: Database, tables: readonly string[]): Steps {
  const pieces = tables.flatMap((table) => {
    const [wanted, held] = [readFrom(file, () => listRows(file.database, table)), listRows(copy, table)];
    const remove = copy.prepare(`DELETE FROM ${table} WHERE rowid = ?`);
    for (const [key, { id }] of held) if (!wanted.has(key)) remove.run(id);
    const select = file.database.prepare<[number], unknown[]>(`SELECT rowid, * FROM ${table} WHERE rowid = ?`).raw();
    const names = select.columns().map(({ name }, index) => (index === 0 ? 'rowid' : name));
    const insert = copy.prepare(
      `INSERT OR REPLACE INTO ${table} (${names.join()}) VALUES (${names.map(() => '?').join()})`,
    );
    const missing = [...wanted].filter(([key]) => !held.has(key));
    return missing.map(([, { id, size }]) => ({
      size,
      run() {
        const row = readFrom(file, () => select.get(id));
        if (row) insert.run(row);
      },
    }));
  });
  return inTurn(pieces);
}

/** One compact file, of the project as it stands when the copy ends. Never overwrites. `finish` may add to it. */
export function saveCopy(
  file: ProjectFile,
  path: string,
  withResults = true,
  finish?: (copy: Database) => Steps,
): Steps {
  return writeWholeInSteps(path, 'new', function* (draft) {
    const copy = openDraft(draft, readFormatNumber(file.database));
    try {
      const all = copy.prepare<[], string>(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all();
      const leftOut = [!withResults && 'results', !readFrom(file, () => hasLogTable(file.database)) && 'log'];
      const tables = all.filter((table) => !leftOut.includes(table));
      copy.exec('BEGIN');
      yield* catchUp(file, copy, tables);
      // Whatever was edited meanwhile, in one consistent view.
      file.database.transaction(() => atOnce(catchUp(file, copy, tables)))();
      if (finish) yield* finish(copy);
      copy.exec('COMMIT');
    } finally {
      copy.close();
    }
  });
}
