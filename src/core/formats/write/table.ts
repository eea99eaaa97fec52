import { writerOf, type TableFormat } from '../registry.ts';
import type { OutputTable } from './output.ts';

export type { TableFormat } from '../registry.ts';
export type { OutputTable } from './output.ts';

export async function writeTable(table: OutputTable, format: TableFormat): Promise<Uint8Array> {
  const writer = writerOf(format);
  if (!('tables' in writer)) throw new Error(`Internal error: ${format} holds no tables`);
  return writer.tables([table]);
}
