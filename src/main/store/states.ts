import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { InputError, messageOf } from '../../core/errors.ts';
import { parseModel, parseSeries, refuseRepeatedNames, type Contents } from '../../core/project/contents.ts';
import { decode, encode } from '../../core/protocol/codec.ts';
import type { Series } from '../../core/series/series.ts';
import { checksum } from './checksum.ts';
import { codeOf, damaged } from './faults.ts';
import { holdToLimit } from './limits.ts';

/** The row of `states` that is being edited. The others are named versions. */
export const CURRENT = 0;

export interface State extends Contents {
  readonly revision: number;
}

interface Row {
  revision: number;
  model: string;
  series: string;
  checksum: string;
}

/** A series is stored once under its checksum, however many versions hold it. */
const stored = new WeakMap<Series, { key: string; size: number }>();

function readSeries(database: Database, key: string): Series {
  const data = database.prepare<[string], Buffer>('SELECT data FROM series WHERE checksum = ?').pluck().get(key);
  if (!data || checksum(data) !== key) throw new Error('a series does not match its checksum');
  const series = parseSeries(decode(data));
  stored.set(series, { key, size: data.length });
  return series;
}

/** `known` holds series that have been read already, by checksum. */
export function readState(database: Database, id: number, known = new Map<string, Series>()): State {
  const row = database.prepare<[number], Row>('SELECT * FROM states WHERE id = ?').get(id);
  if (!row && id !== CURRENT) throw new InputError('That version no longer exists.');
  try {
    if (!row) throw new Error('it holds no model');
    if (checksum(row.model + row.series) !== row.checksum) throw new Error('a model does not match its checksum');
    const keys = z.array(z.string()).parse(JSON.parse(row.series));
    holdToLimit('series', keys.length);
    let size = 0;
    const series = keys.map((key) => {
      const item = known.get(key) ?? readSeries(database, key);
      known.set(key, item);
      holdToLimit('allSeries', (size += stored.get(item)?.size ?? 0));
      return item;
    });
    refuseRepeatedNames(series);
    return { model: parseModel(JSON.parse(row.model)), series, revision: row.revision };
  } catch (error) {
    throw codeOf(error) ? error : damaged(database.name, messageOf(error).replace(/\.$/, ''));
  }
}

function writeSeries(database: Database, series: Series): { key: string; size: number } {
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
  holdToLimit(
    'allSeries',
    entries.reduce((total, { size }) => total + size, 0),
  );
  const keys = JSON.stringify(entries.map(({ key }) => key));
  const before = database.prepare('SELECT series FROM states WHERE id = ?').pluck().get(id);
  database
    .prepare('INSERT OR REPLACE INTO states VALUES (?, ?, ?, ?, ?, ?, ?)')
    .run(id, name, new Date().toISOString(), state.revision, model, keys, checksum(model + keys));
  if (before !== keys) dropUnusedSeries(database);
}
