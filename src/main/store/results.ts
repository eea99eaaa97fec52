import type { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { decode, encode, parseOrRefuse } from '../../core/base/protocol.ts';
import { checksum } from './checksum.ts';
import { damaged } from './faults.ts';
import { readFrom, writeTo, type ProjectFile } from './file.ts';
import { holdToLimit } from './limits.ts';

/** A kind of saved result. Its schema must go on accepting whatever any released version wrote. */
export interface ResultKind<Value> {
  readonly name: string;
  readonly schema: z.ZodType<Value>;
}

interface ResultEntry {
  readonly key: string;
  /** ISO time. */
  readonly saved: string;
  /** Of the project, when the result was saved. */
  readonly revision: number;
}

/**
 * Computed documents, by kind and key. They are not part of undo or of versions. A project that is only being read
 * holds new ones in memory, until it is closed.
 */
export interface Results {
  get<Value>(kind: ResultKind<Value>, key: string): Value | undefined;
  put<Value>(kind: ResultKind<Value>, key: string, value: Value): void;
  /** Oldest first. */
  list(kind: ResultKind<unknown>): ResultEntry[];
  remove(kind: ResultKind<unknown>, key: string): void;
}

const kinds = new Map<string, ResultKind<unknown>>();

/** Call it at the top of a module, so that `check` knows the kind. */
export function resultKind<Value>(name: string, schema: z.ZodType<Value>): ResultKind<Value> {
  const kind = { name, schema };
  kinds.set(name, kind);
  return kind;
}

interface Row {
  kind: string;
  key: string;
  checksum: string;
  data: Buffer;
}

function verify(path: string, row: Row): void {
  if (checksum(row.data) !== row.checksum) throw damaged(path, `the result “${row.key}” does not match its checksum`);
}

function parse<Value>({ name, schema }: ResultKind<Value>, { key, data }: { key: string; data: Uint8Array }): Value {
  const what = `Saved result “${key}” (${name})`;
  let value: unknown;
  try {
    value = decode(data);
  } catch {
    throw new InputError(`${what} cannot be read.`);
  }
  return parseOrRefuse(schema, value, what);
}

/** For each result, a check of its checksum and, if `thorough`, of its contents. */
export function resultChecks(file: ProjectFile, thorough: boolean): { size: number; run(): void }[] {
  const { path, database } = file;
  const select = database.prepare<[number], Row>('SELECT * FROM results WHERE rowid = ?');
  const rows = database.prepare<[], { id: number; size: number }>(
    'SELECT rowid AS id, length(data) AS size FROM results',
  );
  return rows.all().map(({ id, size }) => ({
    size,
    run() {
      const row = readFrom(file, () => select.get(id));
      if (!row) return;
      verify(path, row);
      const kind = kinds.get(row.kind);
      if (thorough && kind) parse(kind, row);
    },
  }));
}

export function openResults(
  file: ProjectFile,
  revision: () => number,
  onChange: (change: { kind: string; key: string }) => void,
): Results {
  const { database } = file;
  const unsaved = new Map<string, Map<string, ResultEntry & { data: Uint8Array }>>();
  return {
    get(kind, key) {
      const held = unsaved.get(kind.name)?.get(key);
      if (held) return parse(kind, held);
      const row = readFrom(file, () =>
        database.prepare<[string, string], Row>('SELECT * FROM results WHERE kind = ? AND key = ?').get(kind.name, key),
      );
      if (!row) return undefined;
      verify(file.path, row);
      return parse(kind, row);
    },
    put(kind, key, value) {
      // Better to fail now than to save what could not be read back.
      kind.schema.parse(value);
      const data = encode(value);
      holdToLimit('result', data.length);
      const entry = { key, saved: new Date().toISOString(), revision: revision(), data };
      if (file.readOnly) unsaved.set(kind.name, new Map(unsaved.get(kind.name)).set(key, entry));
      else
        writeTo(file, () => {
          database
            .prepare('INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?)')
            .run(kind.name, key, entry.saved, entry.revision, checksum(data), data);
          holdToLimit('results', Number(database.prepare('SELECT count(*) FROM results').pluck().get()));
        });
      onChange({ kind: kind.name, key });
    },
    list(kind) {
      const query = 'SELECT key, saved, revision FROM results WHERE kind = ? ORDER BY rowid';
      const saved = readFrom(file, () => database.prepare<[string], ResultEntry>(query).all(kind.name));
      const held = unsaved.get(kind.name);
      return [...saved.filter(({ key }) => !held?.has(key)), ...(held?.values() ?? [])];
    },
    remove(kind, key) {
      writeTo(file, () => database.prepare('DELETE FROM results WHERE kind = ? AND key = ?').run(kind.name, key));
      onChange({ kind: kind.name, key });
    },
  };
}
