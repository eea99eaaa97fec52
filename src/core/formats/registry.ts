import { z } from 'zod';
import { required } from '../errors.ts';
import type { Format } from './format.ts';
import { csv } from './kinds/csv.ts';
import { piXml } from './kinds/pi-xml.ts';
import { waterMl } from './kinds/waterml.ts';
import { xlsx } from './kinds/xlsx.ts';

/** In the order of the menus. A file is offered to them from the last to the first, which takes whatever is left. */
const KINDS = [csv, xlsx, piXml, waterMl];

export const FORMATS: readonly Format[] = KINDS;

type Writer = Extract<(typeof KINDS)[number], { writer: unknown }>['writer'];
export type SeriesFormat = Writer['ending'];
export type TableFormat = Extract<Writer, { tables: unknown }>['ending'];

function offers<Id>(suits: (writer: object) => boolean): { id: Id; name: string }[] {
  return FORMATS.flatMap(({ name, writer }) => (writer && suits(writer) ? [{ id: writer.ending as Id, name }] : []));
}

/** The names of the formats that are read, and the formats in which tables and series can be written. */
export const OFFERED = {
  read: FORMATS.flatMap(({ name, reader }) => (reader ? [name] : [])),
  tables: offers<TableFormat>((writer) => 'tables' in writer),
  series: offers<SeriesFormat>(() => true),
};

export const tableFormatSchema = z.enum(OFFERED.tables.map(({ id }) => id));
export const seriesFormatSchema = z.enum(OFFERED.series.map(({ id }) => id));

export function writerOf(id: SeriesFormat): NonNullable<Format['writer']> {
  return required(FORMATS.find(({ writer }) => writer?.ending === id)?.writer, `format ${id}`);
}
