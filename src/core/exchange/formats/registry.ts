import { z } from 'zod';
import { required } from '../../base/errors.ts';
import type { Format } from './format.ts';
import * as kinds from './kinds/index.ts';

const KINDS = Object.values(kinds).sort((a, b) => (a.name < b.name ? -1 : 1));

export const FORMATS: readonly Format[] = KINDS;

type Writer = Extract<(typeof KINDS)[number], { writer: unknown }>['writer'];
export type SeriesFormat = Writer['ending'];
export type TableFormat = Extract<Writer, { tables: unknown }>['ending'];
export type RunFormat = TableFormat | Extract<Writer, { run: unknown }>['ending'];

function offers<Id>(suits: (writer: object) => boolean): { id: Id; name: string }[] {
  return FORMATS.flatMap(({ name, writer }) => (writer && suits(writer) ? [{ id: writer.ending as Id, name }] : []));
}

/** The names of the formats that are read, and the formats in which tables, runs and series can be written. */
export const OFFERED = {
  read: [...new Set(FORMATS.flatMap(({ name, reader }) => (reader ? [name] : [])))],
  tables: offers<TableFormat>((writer) => 'tables' in writer),
  runs: offers<RunFormat>((writer) => 'tables' in writer || 'run' in writer),
  series: offers<SeriesFormat>(() => true),
};

export const tableFormatSchema = z.enum(OFFERED.tables.map(({ id }) => id));
export const runFormatSchema = z.enum(OFFERED.runs.map(({ id }) => id));
export const seriesFormatSchema = z.enum(OFFERED.series.map(({ id }) => id));

export function findWriter(id: SeriesFormat): NonNullable<Format['writer']> {
  return required(FORMATS.find(({ writer }) => writer?.ending === id)?.writer, `format ${id}`);
}
