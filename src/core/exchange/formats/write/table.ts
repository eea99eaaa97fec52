import type { OutputTable, Sink, TableSource } from '../../../base/tables.ts';
import { findWriter, type SeriesFormat, type TableFormat } from '../registry.ts';

export type { TableFormat } from '../registry.ts';
export type { OutputTable } from '../../../base/tables.ts';

/** Gives the file to `sink` piece by piece, and holds one batch of rows at a time. */
export function streamTables(tables: readonly TableSource[], format: SeriesFormat, sink: Sink): void {
  const writer = findWriter(format);
  if (!('tables' in writer)) throw new Error(`Internal error: ${format} holds no tables`);
  writer.tables(tables, sink);
}

export async function writeTables(tables: readonly OutputTable[], format: SeriesFormat): Promise<Uint8Array> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const sources = tables.map(({ rows, ...table }) => ({ ...table, rowCount: rows.length, batches: [rows] }));
  streamTables(sources, format, (bytes) => pieces.push(new Uint8Array(bytes)));
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export function writeTable(table: OutputTable, format: TableFormat): Promise<Uint8Array> {
  return writeTables([table], format);
}
