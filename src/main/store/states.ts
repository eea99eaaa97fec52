import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { sum } from '../../core/base/arrays.ts';
import { messageOf } from '../../core/base/errors.ts';
import { decode, encode, parseOrRefuse } from '../../core/base/protocol.ts';
import type { AnySeries } from '../../core/base/series.ts';
import { parseModel, parseSeries, refuseRepeatedNames, type Contents, type Model } from '../../core/engine/model.ts';
import { checksum } from './checksum.ts';
import { errorCode, damaged } from './faults.ts';
import { holdToLimit } from './limits.ts';

/** The row of `states` that is being edited. The others are named versions. */
export const CURRENT = 0;

export interface State extends Contents {
  readonly revision: number;
}

interface Source {
  readonly path: string;
  readonly database: Database;
}

interface Row {
  revision: number;
  model: string;
  series: string;
  checksum: string;
}

/** A series is stored once under its checksum, however many versions hold it. */
const stored = new WeakMap<AnySeries, { key: string; size: number }>();

const MISMATCH = 'a series does not match its checksum';

function readSeries(database: Database, key: string): AnySeries | undefined {
  const data = database.prepare<[string], Buffer>('SELECT data FROM series WHERE checksum = ?').pluck().get(key);
  if (!data) return undefined;
  if (checksum(data) !== key) throw new Error(MISMATCH);
  const series = parseSeries(decode(data));
  stored.set(series, { key, size: data.length });
  return series;
}

/** Whatever is wrong with what a file holds is damage. What the disk or SQLite reports has a code, and passes. */
function orDamaged<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw errorCode(error) ? error : damaged(path, messageOf(error).replace(/\.$/, ''));
  }
}

function readRow(database: Database, id: number): { model: Model; keys: string[]; revision: number } {
  const row = database.prepare<[number], Row>('SELECT * FROM states WHERE id = ?').get(id);
  if (!row) throw new Error('it holds no model');
  if (checksum(row.model + row.series) !== row.checksum) throw new Error('a model does not match its checksum');
  const keys = parseOrRefuse(z.array(z.string()), JSON.parse(row.series), 'The list of series');
  holdToLimit('series', keys.length);
  return { model: parseModel(JSON.parse(row.model)), keys, revision: row.revision };
}

/** Another process may have dropped it since it was listed. */
export function readSeriesIfHeld({ path, database }: Source, key: string): AnySeries | undefined {
  return orDamaged(path, () => readSeries(database, key));
}

/** The size of each series of a state, by its checksum, except those that are `known`. The model is checked too. */
export function seriesOfState(
  { path, database }: Source,
  id: number,
  known: readonly AnySeries[] = [],
): Map<string, number> {
  return orDamaged(path, () => {
    const sizeInBytes = database
      .prepare<[string], number>('SELECT length(data) FROM series WHERE checksum = ?')
      .pluck();
    const sizes = new Map(readRow(database, id).keys.map((key) => [key, sizeInBytes.get(key) ?? NaN]));
    const total = sum([...sizes.values()]);
    if (Number.isNaN(total)) throw new Error(MISMATCH);
    holdToLimit('allSeries', total);
    for (const series of known) sizes.delete(stored.get(series)?.key ?? '');
    return sizes;
  });
}

/** Series that are `known` are not read again. */
export function readState({ path, database }: Source, id: number, known: readonly AnySeries[]): State {
  return orDamaged(path, () => {
    const { keys, ...rest } = readRow(database, id);
    const byKey = new Map(known.map((series) => [stored.get(series)?.key, series]));
    const series = keys.map((key) => {
      const item = byKey.get(key) ?? readSeries(database, key);
      if (!item) throw new Error(MISMATCH);
      return item;
    });
    refuseRepeatedNames(series);
    return { ...rest, series };
  });
}

function writeSeries(database: Database, series: AnySeries): { key: string; size: number } {
  const known = stored.get(series);
  if (known && database.prepare('SELECT 1 FROM series WHERE checksum = ?').get(known.key)) return known;
  const data = encode(parseSeries(series));
  holdToLimit('oneSeries', data.length);
  const entry = { key: checksum(data), size: data.length };
  database.prepare('INSERT OR IGNORE INTO series VALUES (?, ?)').run(entry.key, data);
  stored.set(series, entry);
  return entry;
}

export function dropUnusedSeries(database: Database): void {
  database.exec('DELETE FROM series WHERE checksum NOT IN (SELECT value FROM states, json_each(states.series))');
}

/** To be called inside a transaction. */
export function writeState(database: Database, id: number, name: string, state: State): void {
  holdToLimit('series', state.series.length);
  refuseRepeatedNames(state.series);
  const model = JSON.stringify(state.model);
  holdToLimit('model', Buffer.byteLength(model));
  const entries = state.series.map((series) => writeSeries(database, series));
  holdToLimit('allSeries', sum(entries.map(({ size }) => size)));
  const keys = JSON.stringify(entries.map(({ key }) => key));
  const before = database.prepare('SELECT series FROM states WHERE id = ?').pluck().get(id);
  database
    .prepare('INSERT OR REPLACE INTO states VALUES (?, ?, ?, ?, ?, ?, ?)')
    .run(id, name, new Date().toISOString(), state.revision, model, keys, checksum(model + keys));
  if (before !== keys) dropUnusedSeries(database);
}
