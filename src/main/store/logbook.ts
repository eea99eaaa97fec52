/** The operator's log: records that are only ever added. Undo, versions and results have no part in it. */
import type { Database } from 'better-sqlite3';
import { InputError } from '../../core/base/errors.ts';
import { checksum } from './checksum.ts';
import { readFrom, writeTo, type ProjectFile } from './file.ts';
import { hasLogTable, LOG_TABLE } from './format.ts';
import { holdToLimit } from './limits.ts';
import { pack, unpack } from './packing.ts';
import { inTurn, type Steps } from './steps.ts';

interface LogRecord {
  /** From 1, with no gaps. */
  readonly id: number;
  /** ISO time. */
  readonly saved: string;
  /** What a list needs, as plain JSON. */
  readonly heading: unknown;
}

export interface Logbook {
  /** On the disk when it returns. A record that equals the last one is not added again. */
  append(heading: object, body?: object): { id: number; isRepeat: boolean };
  /** Oldest first. No body is read. `damaged` holds the numbers of those that are missing or fail their checksum. */
  list(): { records: LogRecord[]; damaged: number[] };
  readBody(id: number): unknown;
}

interface HeadingRow {
  id: number;
  saved: string;
  heading: string;
  /** Of the other fields but `data`, for which `data_checksum` stands. */
  checksum: string;
  data_checksum: string;
}

type Row = HeadingRow & { data: Uint8Array };

/** `data` is the last column, so SQLite reads these without it. */
const HEADING_COLUMNS = 'id, saved, heading, checksum, data_checksum';
const INSERT = 'INSERT OR REPLACE INTO log VALUES (@id, @saved, @heading, @checksum, @data_checksum, @data)';

const headingChecksum = ({ id, saved, heading, data_checksum: body }: Omit<HeadingRow, 'checksum'>): string =>
  checksum(`${id}\n${saved}\n${body}\n${heading}`);

const isWhole = (row: Row | undefined): row is Row =>
  row !== undefined && headingChecksum(row) === row.checksum && checksum(row.data) === row.data_checksum;

function selectHeadings(database: Database): HeadingRow[] {
  const query = `SELECT ${HEADING_COLUMNS} FROM log ORDER BY id`;
  return hasLogTable(database) ? database.prepare<[], HeadingRow>(query).all() : [];
}

function selectRow(database: Database, id: number): Row | undefined {
  return database.prepare<[number], Row>('SELECT * FROM log WHERE id = ?').get(id);
}

function listRecords(file: ProjectFile): ReturnType<Logbook['list']> {
  const rows = readFrom(file, () => selectHeadings(file.database));
  const [records, damaged]: [LogRecord[], number[]] = [[], []];
  let next = 1;
  for (const row of rows) {
    const { id, saved, heading } = row;
    try {
      if (headingChecksum(row) !== row.checksum) throw new Error('Another checksum');
      holdToLimit('logRecords', id);
      records.push({ id, saved, heading: JSON.parse(heading) });
      while (next < id) damaged.push(next++);
      next = id + 1;
    } catch {
      // Its own number may be what is damaged.
      damaged.push(next++);
    }
  }
  return { records, damaged };
}

function readBody(file: ProjectFile, id: number): unknown {
  const row = readFrom(file, () => selectRow(file.database, id));
  try {
    if (!isWhole(row)) throw new Error('Another checksum');
    return unpack(row.data);
  } catch {
    throw new InputError(describeDamage([id]));
  }
}

const MOST_NAMED = 10;

export function describeDamage(ids: readonly number[]): string {
  const more = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '';
  const subject = ids.length > 1 ? `Numbers ${ids.slice(0, MOST_NAMED).join(', ')}${more}` : `Number ${ids[0]}`;
  return `${subject} of the log ${ids.length > 1 ? 'are' : 'is'} damaged or missing. The others are not affected, and a backup may hold what is lost.`;
}

export function openLogbook(file: ProjectFile, onAppend: (change: { id: number }) => void): Logbook {
  const { database } = file;
  return {
    append(given, body) {
      const [heading, data] = [JSON.stringify(given), pack(body)];
      holdToLimit('logRecord', Buffer.byteLength(heading));
      const fields = { saved: new Date().toISOString(), heading, data_checksum: checksum(data) };
      const outcome = writeTo(file, () => {
        if (!hasLogTable(database)) database.exec(LOG_TABLE);
        const last = database.prepare<[], Row>('SELECT * FROM log ORDER BY id DESC LIMIT 1').get();
        if (isWhole(last) && last.heading === heading && last.data_checksum === fields.data_checksum)
          return { id: last.id, isRepeat: true };
        const id = (last?.id ?? 0) + 1;
        holdToLimit('logRecords', id);
        database.prepare(INSERT).run({ ...fields, id, checksum: headingChecksum({ ...fields, id }), data });
        return { id, isRepeat: false };
      });
      if (!outcome.isRepeat) onAppend({ id: outcome.id });
      return outcome;
    },
    list: () => listRecords(file),
    readBody: (id) => readBody(file, id),
  };
}

/** The numbers of the damaged records, each read in full. Opening a project reads none, so that one hides no other. */
export function* verifyLog(file: ProjectFile): Steps<number[]> {
  const { records, damaged } = listRecords(file);
  yield* inTurn(
    records.map(({ id }) => ({
      size: 1,
      run() {
        try {
          readBody(file, id);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          damaged.push(id);
        }
      },
    })),
  );
  return damaged.sort((first, second) => first - second);
}

/** Past the end of a backup's log, so many unreadable numbers in a row are taken for the end of the project's. */
const LONGEST_GAP = 100;

/** A file that is refused as a project may still have readable pages. */
function wholeRowIfReadable(database: Database, id: number): Row | undefined {
  try {
    const row = hasLogTable(database) ? selectRow(database, id) : undefined;
    return isWhole(row) ? row : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives the copy of a backup every whole record of the project that it lacks, or holds damaged.
 * It gives none if the two logs differ in a whole record, since the path then holds another project.
 */
export function* carryLogOver(project: Database, copy: Database): Steps {
  if (!hasLogTable(copy)) return;
  const lacking: number[] = [];
  for (let id = 1, last = selectHeadings(copy).length; id <= last + LONGEST_GAP; id++) {
    yield 1;
    const [own, held] = [project, copy].map((database) => wholeRowIfReadable(database, id));
    if (own && held && own.checksum !== held.checksum) return;
    if (own && !held) lacking.push(id);
    if (own) last = Math.max(last, id);
  }
  for (const id of lacking) {
    yield 1;
    const row = wholeRowIfReadable(project, id);
    if (row) copy.prepare(INSERT).run(row);
  }
}
