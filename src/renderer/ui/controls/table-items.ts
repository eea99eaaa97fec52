import { fileTable, type Table } from '../../../core/base/tables.ts';
import type { TableFormat } from '../../../core/exchange/formats.ts';
import { api } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import type { Described } from '../export/subject.ts';
import { useFormats } from '../stores/formats.ts';
import type { MenuItem } from './MenuButton.vue';

/** A menu's item for each format in which a table can be written. */
export function tableItems(save: (format: TableFormat) => unknown, group?: string): MenuItem[] {
  return useFormats().known.tables.map(({ id, name }) => ({ label: name, group, run: () => save(id) }));
}

export async function saveTable(table: Table, described: Described, format: TableFormat): Promise<void> {
  const { fileName, notes, differencesFrom, display } = described;
  const written = fileTable(table, display, differencesFrom);
  const allNotes = [...notes, ...(table.note ? [['Note', table.note] as const] : []), ...(written.notes ?? [])];
  const { bytes } = await api.call('data.exportTable', { table: { ...written, notes: allNotes }, format });
  await saveFile({ name: `${fileName}.${format}`, bytes });
}
