import Database from 'better-sqlite3';

/** "HDRC", in the file's header. */
export const APPLICATION_ID = 0x48445243;

export type Migration = (database: Database.Database) => void;

export const LOG_TABLE =
  'CREATE TABLE log (id INTEGER PRIMARY KEY, saved TEXT NOT NULL, heading TEXT NOT NULL, checksum TEXT NOT NULL, data_checksum TEXT NOT NULL, data BLOB NOT NULL) STRICT';

/** Format 2 also adds optional fields to what the other tables hold. A file without the log's table has an empty log. */
const addsTheLog: Migration = (database) => void database.exec(LOG_TABLE);

export function hasLogTable(database: Database.Database): boolean {
  return database.prepare('SELECT 1 FROM sqlite_schema WHERE sql = ?').get(LOG_TABLE) !== undefined;
}

/**
 * Entry N takes a file from format N to N + 1. A released entry is never edited, not even its white space: files
 * are recognised by the text of their tables. With each new one, add a fixture (scripts/write-fixture.ts).
 */
export const MIGRATIONS: readonly Migration[] = [
  (database) =>
    database.exec(`
CREATE TABLE states (id INTEGER PRIMARY KEY, name TEXT NOT NULL, saved TEXT NOT NULL, revision INTEGER NOT NULL, model TEXT NOT NULL, series TEXT NOT NULL, checksum TEXT NOT NULL) STRICT;
CREATE TABLE series (checksum TEXT PRIMARY KEY, data BLOB NOT NULL) STRICT;
CREATE TABLE results (kind TEXT NOT NULL, key TEXT NOT NULL, saved TEXT NOT NULL, revision INTEGER NOT NULL, checksum TEXT NOT NULL, data BLOB NOT NULL, PRIMARY KEY (kind, key)) STRICT;`),
  addsTheLog,
];

export function readFormatNumber(database: Database.Database): number {
  return Number(database.pragma('user_version', { simple: true }));
}

/** Whether the file can be read as it stands, though its format may be older. */
export function isReadableUnmigrated(database: Database.Database, migrations: readonly Migration[]): boolean {
  return migrations.slice(readFormatNumber(database)).every((migration) => migration === addsTheLog);
}

/** All the way or not at all. */
export function migrate(database: Database.Database, migrations: readonly Migration[]): void {
  database.transaction(() => {
    for (const migration of migrations.slice(readFormatNumber(database))) migration(database);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}

function definitions(database: Database.Database): string {
  const query = `SELECT type, name, sql FROM sqlite_schema WHERE type <> 'table' OR name NOT IN ('sqlite_stat1', 'sqlite_stat4') ORDER BY name, type`;
  return JSON.stringify(database.prepare(query).all());
}

/** Whether the file defines exactly what its format does: no trigger, view, index or column of anyone else's. */
export function hasOnlyOurTables(database: Database.Database, migrations: readonly Migration[]): boolean {
  const pristine = new Database(':memory:');
  try {
    migrate(pristine, migrations.slice(0, readFormatNumber(database)));
    if (!hasLogTable(database)) pristine.exec('DROP TABLE IF EXISTS log');
    return definitions(pristine) === definitions(database);
  } finally {
    pristine.close();
  }
}
